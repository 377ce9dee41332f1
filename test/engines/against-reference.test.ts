import { expect, it } from "vitest";
import { openEngine } from "../../src/engines/open-engine";
import { sampleTimingErrorsM } from "../../src/study/timing";
import { expectSameDistribution, expectShare, missRate } from "../support/sampling";
import { expectSameTrials, TWIN_SEED } from "./gpujs/twins";
import { jobFor, useEngine } from "./use-engine";

const [webgpu, gpujs] = ["webgpu", "gpujs"].map((name) => useEngine(() => openEngine(name)));

/** Weak early taps and many strong late ones: little is decided in the head, and there are many gains. */
const LATE_TAPS = Array.from({ length: 40 }, (_, tap) => ({
  delayNs: 400 + 110 * tap,
  powerDb: tap < 5 ? -25 : -(tap % 7),
}));
const LEADING = { estimator: "leading-peak" };
const NARROW_NR = { radio: "nr", rb: 24, scsKHz: 120, comb: 12, symbols: 1 };

it.each([
  ["EVA at high SINR", { channel: "EVA", rb: 25 }, 50, 20_000],
  ["ETU near the threshold", { channel: "ETU", rb: 25 }, -8, 10_000],
  ["noise alone, with a low threshold", { channel: "ETU", rb: 50, thresholdDb: 6 }, -60, 4000],
  ["max-peak in noise, over a whole period", { channel: "ETU", rb: 6, estimator: "max-peak" }, -16, 20_000],
  ["max-peak among many taps", { channel: LATE_TAPS, rb: 15, estimator: "max-peak" }, 10, 4000],
  ["many late taps, in the stages", { channel: LATE_TAPS, rb: 25 }, 30, 5000],
  ["fading subframes", { channel: "ETU", rb: 6, subframes: 2, cyclicPrefix: "extended" }, -12, 5000],
  ["a peak range that lets sidelobes in", { ...LEADING, channel: "ETU", rb: 15, peakRangeDb: 22 }, 20, 5000],
  ["no peak range", { ...LEADING, channel: "ETU", rb: 6, peakRangeDb: 0 }, 10, 5000],
  ["a short search", { ...LEADING, channel: "ETU", rb: 25, searchNs: 150 }, 0, 5000],
  ["a search within one block", { ...LEADING, channel: "ETU", rb: 6, searchNs: 400 }, 10, 5000],
  ["a short window of clusters", { ...LEADING, propagation: "uma", channel: "clusters", rb: 6 }, 5, 4000],
  ["a blind search of fading subframes", { ...LEADING, channel: "ETU", rb: 6, subframes: 4 }, -5, 4000],
  ["taps that run past half a period", { ...LEADING, ...NARROW_NR, channel: "ETU" }, 5, 5000],
  ["a Rician first tap", { channel: "TDL-D", rb: 15, delaySpreadNs: 300 }, -10, 5000],
  ["first-peak amid clusters", { propagation: "umi", channel: "clusters", rb: 25 }, -5, 4000],
])("has the reference engine's distribution for %s", async (_, scenario, sinrDb, referenceTrials) => {
  const run = (trials, options) =>
    sampleTimingErrorsM({ ...scenario, trials, seed: TWIN_SEED }, sinrDb, options);
  const expected = await run(referenceTrials, { engine: "reference" });
  const errorsM = await run(4 * referenceTrials, webgpu);
  expect(missRate(expected)).toBeLessThan(0.7);
  expectSameDistribution(errorsM, expected);
  expectShare(missRate(errorsM), missRate(expected), errorsM.length, referenceTrials);

  // Each engine draws its own excess delays.
  const twinM = await run(4 * referenceTrials, gpujs);
  if (scenario.propagation) expectSameDistribution(twinM, expected);
  else expectSameTrials(twinM, errorsM, jobFor(scenario, 1).model);
});
