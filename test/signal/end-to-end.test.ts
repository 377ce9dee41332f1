import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openEngine } from "../../src/engines/open-engine";
import { sampleTimingErrorsM } from "../../src/study/timing";
import { expectSameDistribution } from "../support/sampling";
import { waveformErrorsM } from "./waveform-link";

const WAVEFORM_TRIALS = { lte: 4000, nr: 2000 };
const ENGINE_TRIALS = 12_000;

describe("a PRS waveform through a fading channel and a correlator", () => {
  let engine: Awaited<ReturnType<typeof openEngine>>;
  beforeAll(async () => {
    engine = await openEngine("webgpu");
  });
  afterAll(() => engine.close());

  const sent = (link) => waveformErrorsM({ ...link, trials: WAVEFORM_TRIALS[link.radio ?? "lte"], seed: 1 });
  const simulated = ({ sinrDb, ...scenario }) =>
    sampleTimingErrorsM({ ...scenario, trials: ENGINE_TRIALS }, sinrDb, { engine });

  const ONE_SYMBOL = { rb: 6, subframes: 0, dopplerHz: 0, estimator: "first-peak" };
  const SUBFRAME = { ...ONE_SYMBOL, subframes: 1 };

  it.each([
    ["one symbol", { ...ONE_SYMBOL, channel: "EPA", rb: 15, sinrDb: 25 }],
    ["a subframe at 300 Hz", { ...SUBFRAME, channel: "ETU", dopplerHz: 300, sinrDb: 25 }],
  ])("has the webgpu engine's errors at high SINR over %s", async (_, link) => {
    expectSameDistribution(sent(link), await simulated(link));
  });

  const BLIND = { estimator: "leading-peak", thresholdDb: 12 };
  const NR = { ...BLIND, radio: "nr", rb: 24 };
  const BLOCKED = { propagation: "umi", carrierMHz: 3500, channel: "clusters", excessDelay: "off" };

  it.each([
    [
      "LTE's leading peak",
      { ...ONE_SYMBOL, ...BLIND, channel: "ETU", sinrDb: 10, peakRangeDb: 2 },
      { peakRangeDb: 10 },
    ],
    [
      "LTE's false alarms",
      { ...SUBFRAME, ...BLIND, channel: "EPA", sinrDb: -12, thresholdDb: 5, searchNs: 2500 },
      { searchNs: 4000 },
    ],
    [
      "an NR resource",
      { ...NR, scsKHz: 15, comb: 4, symbols: 4, channel: "TDLC300", sinrDb: -13 },
      { sinrDb: -11 },
    ],
    [
      "NR with a fixed first tap",
      { ...NR, scsKHz: 60, comb: 2, symbols: 2, channel: "TDL-D", delaySpreadNs: 50, sinrDb: -15 },
      { symbols: 1 },
    ],
    [
      "one NR symbol of a wide comb",
      {
        ...NR,
        scsKHz: 120,
        comb: 12,
        symbols: 1,
        channel: "TDL-A",
        delaySpreadNs: 10,
        estimator: "max-peak",
        sinrDb: -18,
      },
      { comb: 6 },
    ],
    [
      "NR in clusters",
      { ...NR, ...BLOCKED, scsKHz: 15, comb: 2, symbols: 1, sinrDb: 5 },
      { carrierMHz: 60_000 },
    ],
    ["one symbol", { ...ONE_SYMBOL, channel: "ETU", sinrDb: -6 }, { sinrDb: -5 }],
    [
      "the largest peak",
      { ...ONE_SYMBOL, channel: "EVA", estimator: "max-peak", sinrDb: -10 },
      { sinrDb: -8 },
    ],
    [
      "a subframe at 700 Hz",
      { ...SUBFRAME, channel: "EVA", dopplerHz: 700, sinrDb: -14 },
      { dopplerHz: 500 },
    ],
  ])("has its errors and misses for %s, and not those of a nearby link", async (_, link, nearby) => {
    const errorsM = sent(link);
    expectSameDistribution(errorsM, await simulated(link));
    const nearbyErrorsM = await simulated({ ...link, ...nearby });
    expect(() => expectSameDistribution(errorsM, nearbyErrorsM)).toThrow("to be less than");
  });
});
