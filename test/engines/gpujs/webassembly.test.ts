import { describe, expect, it } from "vitest";
import { openEngine } from "../../../src/engines/open-engine";
import { jobFor, useEngine } from "../use-engine";
import { expectSameTrials, TWIN_CASES, TWIN_KEY, TWIN_SEED } from "./twins";

describe("gpujs in WebAssembly", () => {
  const gpujs = useEngine(() => openEngine("gpujs"));
  const webgpu = useEngine(() => openEngine("webgpu"));

  it("says that it runs on the CPU", () => {
    expect(gpujs.engine.info).toEqual({
      name: "gpujs",
      device: expect.stringMatching(/^WebAssembly, \d+ thread/),
      hardware: false,
    });
  });

  it.each(TWIN_CASES)("draws the trials of the webgpu engine for %j at %d dB", async (scenario, sinrDb) => {
    const job = jobFor(scenario, sinrDb > 0 ? 70_000 : 10_000, { seed: TWIN_SEED });
    const link = { sinrDb, key: TWIN_KEY };
    const expectedM = await webgpu.engine.timingErrorsM(job, [link]);
    expectSameTrials(await gpujs.engine.timingErrorsM(job, [link]), expectedM, job.model);
  });
});
