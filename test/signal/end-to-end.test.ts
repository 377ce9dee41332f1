import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openEngine } from "../../src/engines/open-engine";
import { sampleTimingErrorsM } from "../../src/study/timing";
import { expectSameDistribution } from "../support/sampling";
import { waveformErrorsM } from "./waveform-link";

const WAVEFORM_TRIALS = 4000;
const ENGINE_TRIALS = 50_000;

describe("a PRS waveform through a fading channel and a correlator", () => {
  let engine: Awaited<ReturnType<typeof openEngine>>;
  beforeAll(async () => {
    engine = await openEngine("webgpu");
  });
  afterAll(() => engine.close());

  const sent = (link) => waveformErrorsM({ ...link, trials: WAVEFORM_TRIALS, seed: 1 });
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

  it.each([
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
  ])(
    "has its errors and misses at low SINR for %s, and not those of a nearby link",
    async (_, link, nearby) => {
      const errorsM = sent(link);
      expectSameDistribution(errorsM, await simulated(link));
      const nearbyErrorsM = await simulated({ ...link, ...nearby });
      expect(() => expectSameDistribution(errorsM, nearbyErrorsM)).toThrow("to be less than");
    },
  );
});
