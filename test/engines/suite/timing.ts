import { expect, it } from "vitest";
import { jakesCorrelation } from "../../../src/channel/jakes";
import { channelProfile, meanDelayM } from "../../../src/channel/profiles";
import { dbFromPower, LIGHT_M_PER_NS } from "../../../src/common/units";
import { delayBoundM } from "../../../src/ranging/delay-bound";
import { sampleTimingErrorsM } from "../../../src/study/timing";
import { TIMING_ROW_TRIALS, TIMING_ROWS } from "../../support/expected";
import {
  expectCdf,
  expectPercentile,
  expectSameDistribution,
  expectShare,
  missRate,
  SIGMAS,
} from "../../support/sampling";
import { jobFor } from "../use-engine";

export function itMatchesExpectedRows(options, trialsFor) {
  it.each(TIMING_ROWS)("gives $channel at $rb RB and $sinrDb dB with $estimator", async (row) => {
    const { channel, rb, estimator } = row;
    const errorsM = await sampleTimingErrorsM(
      { channel, rb, estimator, trials: trialsFor(row) },
      row.sinrDb,
      options,
    );
    expectShare(missRate(errorsM), row.missRate, errorsM.length, TIMING_ROW_TRIALS);
    for (const [percentile, expectedM] of Object.entries(row.percentilesM)) {
      if (expectedM === null) expect(missRate(errorsM)).toBeGreaterThan(1 - percentile / 100);
      else
        expectPercentile(errorsM, +percentile, expectedM, {
          otherTrials: TIMING_ROW_TRIALS,
          roundingM: 0.005,
        });
    }
  });
}

const ONE_TAP = [{ delayNs: 0, powerDb: 0 }];

export function itMatchesTheory(options, trials) {
  const errorsOf = (scenario, sinrDb) => sampleTimingErrorsM({ trials, ...scenario }, sinrDb, options);

  it("follows the closed form for unresolved taps at high SINR", async () => {
    const { delaysNs, powers } = channelProfile({ channel: "EPA" });
    const meanM = meanDelayM(channelProfile({ channel: "EPA" }));
    const varianceM2 = delaysNs.reduce(
      (sum, delayNs, tap) => sum + powers[tap] * (delayNs * LIGHT_M_PER_NS - meanM) ** 2,
      0,
    );
    // The form is the limit of a narrow band. A tenth of EPA's delays is that limit, where EPA itself is 0.5% off.
    const narrow = delaysNs.map((delayNs, tap) => ({
      delayNs: delayNs / 10,
      powerDb: dbFromPower(powers[tap]),
    }));
    const errorsM = (await errorsOf({ channel: narrow }, 80)).map((errorM) => 10 * errorM);
    expectCdf(errorsM, (x) => 0.5 + (x - meanM) / (2 * Math.sqrt((x - meanM) ** 2 + varianceM2)));
  });

  it.each([
    [{ rb: 6 }, 25],
    [{ rb: 100 }, 70],
    [{ rb: 15, estimator: "max-peak" }, 60],
    [{ rb: 6, subframes: 2 }, 50],
  ])("meets the delay bound in AWGN, without bias, for %j at %d dB", async (settings, sinrDb) => {
    const scenario = { channel: "AWGN", ...settings };
    const boundM = delayBoundM(jobFor(scenario, trials).model, sinrDb);
    const errorsM = await errorsOf(scenario, sinrDb);
    const moment = (order) => errorsM.reduce((sum, errorM) => sum + (errorM / boundM) ** order, 0) / trials;
    expect(Math.abs(moment(1))).toBeLessThan(SIGMAS / Math.sqrt(trials));
    expect(Math.abs(moment(2) - 1)).toBeLessThan(SIGMAS * Math.sqrt(2 / trials));
  });

  it("gains 9 dB from the 8 symbols of a static subframe", async () => {
    const scenario = { channel: ONE_TAP, rb: 15, dopplerHz: 0 };
    const symbol = await errorsOf(scenario, -9);
    const subframe = await errorsOf({ ...scenario, subframes: 1, seed: 2 }, -9 - dbFromPower(8));
    expectShare(missRate(subframe), missRate(symbol), trials, trials);
    expectSameDistribution(subframe, symbol);
  });

  it("loses what J0 predicts over six subframes at 300 Hz", async () => {
    const scenario = { channel: ONE_TAP, rb: 6, subframes: 6 };
    const timesS = jobFor(scenario, trials).model.symbolTimesS;
    const pairs = timesS.flatMap((a) => timesS.map((b) => jakesCorrelation(300, Math.abs(a - b))));
    const lossDb = dbFromPower(pairs.reduce((sum, correlation) => sum + correlation) / pairs.length);
    expect(lossDb).toBeLessThan(-7);
    const fading = await errorsOf({ ...scenario, dopplerHz: 300 }, -15);
    const still = await errorsOf({ ...scenario, dopplerHz: 0, seed: 2 }, -15 + lossDb);
    expectShare(missRate(fading), missRate(still), trials, trials);
  });
}

/** Weak early taps and many strong late ones: nothing is decided in the head, and there are many gains. */
const LATE_TAPS = Array.from({ length: 40 }, (_, tap) => ({
  delayNs: 400 + 110 * tap,
  powerDb: tap < 5 ? -25 : -(tap % 7),
}));

export function itMatchesTheReference(options) {
  it.each([
    ["EVA at high SINR", { channel: "EVA", rb: 25 }, 50, 40_000],
    ["ETU near the threshold", { channel: "ETU", rb: 25 }, -8, 20_000],
    ["noise alone, with a low threshold", { channel: "ETU", rb: 50, thresholdDb: 6 }, -60, 10_000],
    ["max-peak in noise", { channel: "ETU", rb: 6, estimator: "max-peak" }, -16, 20_000],
    ["max-peak among many taps", { channel: LATE_TAPS, rb: 15, estimator: "max-peak" }, 10, 8000],
    ["many late taps", { channel: LATE_TAPS, rb: 25 }, 0, 10_000],
    ["AWGN near the threshold", { channel: "AWGN", rb: 15, estimator: "max-peak" }, -15, 8000],
    ["fading subframes", { channel: "ETU", rb: 6, subframes: 2, cyclicPrefix: "extended" }, -12, 10_000],
  ])("has the same distribution for %s", async (_, scenario, sinrDb, referenceTrials) => {
    const expected = await sampleTimingErrorsM({ ...scenario, trials: referenceTrials }, sinrDb, {
      engine: "reference",
    });
    const errorsM = await sampleTimingErrorsM({ ...scenario, trials: 2 * referenceTrials }, sinrDb, options);
    expectSameDistribution(errorsM, expected);
    expectShare(missRate(errorsM), missRate(expected), errorsM.length, referenceTrials);
  });
}
