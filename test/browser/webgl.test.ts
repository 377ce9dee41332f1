import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openEngine } from "../../src/engines/open-engine";
import { expectSameTrials, TWIN_CASES, TWIN_KEY, TWIN_SEED } from "../engines/gpujs/twins";
import { jobFor, useEngine } from "../engines/use-engine";
import { launchChromium } from "../support/chromium";

describe("gpujs in a browser, minified", () => {
  const webgpu = useEngine(() => openEngine("webgpu"));
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    const entry = join(import.meta.dirname, "../../src/engines/gpujs/gpujs-engine.ts");
    const [{ output }] = await build({
      configFile: false,
      logLevel: "error",
      build: { write: false, lib: { entry, name: "gpujs", formats: ["iife"] } },
    });
    browser = await launchChromium({ webgpu: false });
    page = await browser.newPage();
    await page.addScriptTag({ content: output[0].code });
    await page.evaluate(() => {
      const { getContext } = OffscreenCanvas.prototype;
      OffscreenCanvas.prototype.getContext = function (...settings) {
        window.lastContext = getContext.apply(this, settings);
        return window.lastContext;
      };
      window.engine = window.gpujs.openGpuJsEngine({ softwareWebGl: true });
    });
  });
  afterAll(() => browser?.close());

  async function expectTwin(scenario, sinrDb) {
    const job = jobFor(scenario, 2000, { seed: TWIN_SEED });
    const link = { sinrDb, key: TWIN_KEY };
    const { errorsM, info } = await page.evaluate(
      async ([job, link]) => ({
        errorsM: [...(await window.engine.timingErrorsM(job, [link]))],
        info: window.engine.info,
      }),
      [job, link],
    );
    expectSameTrials(errorsM, await webgpu.engine.timingErrorsM(job, [link]), job.model);
    return info;
  }

  it.each(TWIN_CASES)("draws the trials of webgpu in WebGL2, for %j at %d dB", async (scenario, sinrDb) => {
    expect(await expectTwin(scenario, sinrDb)).toEqual({
      name: "gpujs",
      device: expect.stringMatching(/^WebGL2 on .*SwiftShader/),
      hardware: false,
    });
  });

  it("goes on in WebAssembly when the context is lost", async () => {
    await page.evaluate(() => window.lastContext.getExtension("WEBGL_lose_context").loseContext());
    expect(await expectTwin(...TWIN_CASES[0])).toMatchObject({
      device: "WebAssembly, 1 thread",
      notice: expect.stringContaining("WebGL2 failed"),
    });
  });

  it("prefers WebAssembly to WebGL2 that is drawn in software", async () => {
    expect(await page.evaluate(() => window.gpujs.openGpuJsEngine().info.device)).toMatch(/^WebAssembly/);
  });
});
