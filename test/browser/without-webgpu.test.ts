import { describe, expect, it } from "vitest";
import { expectNear, expectSurface, finished, numberIn } from "./actions";
import { useApp } from "./app";

const app = useApp({ webgpu: false });

describe("without WebGPU", () => {
  it("the map is right, and the page says which engine made it and how to get WebGPU", async () => {
    const page = await app.open("#v=1&channel=ETU&rb=100");
    await finished(page);
    expect(await page.innerText("#engine")).toMatch(/^gpujs: .*WebGPU/s);
    expectNear(await numberIn(page, "#least-error"), 5.7, 0.04);
    await expectSurface(page);

    await page.getByLabel("Engine").selectOption("webgpu");
    await page.locator('#run[data-status="failed"]').waitFor();
    expect(await page.innerText("#messages")).toMatch(/could not be computed.*WebGPU/s);
    expect(await page.locator("#least-error").count()).toBe(0);
  });
});
