import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { choose, expectNear, expectSurface, finished, numberIn, PATIENTLY, stageColour } from "./actions";
import { useApp } from "./app";

const app = useApp();

/** Every three.js geometry, texture and material that is drawn holds these WebGL objects until it is disposed. */
function countWebGlObjects() {
  const { prototype } = WebGL2RenderingContext;
  globalThis.live = {};
  for (const kind of ["Buffer", "Texture", "VertexArray", "Program"]) {
    for (const [verb, change] of [
      ["create", 1],
      ["delete", -1],
    ] as const) {
      const original = prototype[verb + kind];
      prototype[verb + kind] = function (...args) {
        globalThis.live[kind] = (globalThis.live[kind] ?? 0) + change;
        return original.apply(this, args);
      };
    }
  }
}

function countGpuBuffers() {
  const { createBuffer } = GPUDevice.prototype;
  const { destroy } = GPUBuffer.prototype;
  globalThis.buffers = { created: 0, live: new Set() };
  GPUDevice.prototype.createBuffer = function (descriptor) {
    const buffer = createBuffer.call(this, descriptor);
    globalThis.buffers.created++;
    globalThis.buffers.live.add(buffer);
    return buffer;
  };
  GPUBuffer.prototype.destroy = function () {
    globalThis.buffers.live.delete(this);
    destroy.call(this);
  };
}

/** Each change has a new seed, so none is answered from a cache. Some are left time to reach the GPU and the screen. */
function changeQuickly(page: Page, firstSeed: number, count: number) {
  return page.evaluate(
    async ([first, changes]) => {
      for (let change = 0; change < changes; change++) {
        const rb = [6, 15, 25, 50, 75, 100][change % 6];
        const tab = change % 50 === 20 ? "compare" : "map";
        location.replace(`#v=1&rb=${rb}&seed=${first + change}&trials=500&stepM=40&tab=${tab}`);
        await new Promise((resolve) => setTimeout(resolve, change % 10 === 0 ? 250 : 5));
      }
    },
    [firstSeed, count],
  );
}

describe("under strain", () => {
  it("200 quick changes end on the right map, with no more GPU buffers or three.js objects", async () => {
    const page = await app.open("#v=1&trials=500&stepM=40", { initScript: countWebGlObjects });
    await finished(page);
    const [worker] = page.workers();
    await worker.evaluate(countGpuBuffers);
    const settleOn = async (hash: string) => {
      await page.evaluate((next) => location.replace(next), hash);
      await finished(page);
      await expectSurface(page);
      const buffers = await worker.evaluate(() => ({
        ...globalThis.buffers,
        live: globalThis.buffers.live.size,
      }));
      return { buffers, webGl: await page.evaluate(() => globalThis.live) };
    };
    // The engine keeps what it has compiled for each bandwidth, which is no leak.
    await settleOn("#v=1&trials=500&stepM=40&tab=compare");
    const before = await settleOn("#v=1&channel=ETU&rb=100&seed=2");

    await changeQuickly(page, 100, 199);
    const after = await settleOn("#v=1&channel=ETU&rb=100");
    expectNear(await numberIn(page, "#least-error"), 5.7, 0.04);
    expect(await page.innerText("#map-facts")).toContain("32,361 points");
    expect(before.buffers.created).toBeGreaterThan(0);
    expect(after.buffers.live).toBeLessThanOrEqual(before.buffers.live);
    expect(before.webGl.Buffer).toBeGreaterThan(0);
    expect(after.webGl).toEqual(before.webGl);
  });

  it("a lost WebGL context is replaced, and the surface comes back", async () => {
    const page = await app.open("#v=1&metric=noise-bound&stepM=50");
    await expectSurface(page);
    const lost = await page.evaluateHandle(() => {
      const context = document.querySelector<HTMLCanvasElement>("canvas.surfaces").getContext("webgl2");
      context.getExtension("WEBGL_lose_context").loseContext();
      return context;
    });
    await expect.poll(() => lost.evaluate(({ canvas }) => canvas.isConnected), PATIENTLY).toBe(false);
    await expectSurface(page);
  });

  it("a failing GPU gives a message and no map, and the next try works", async () => {
    const page = await app.open("#v=1&trials=500&stepM=50");
    await finished(page);
    const [worker] = page.workers();
    await worker.evaluate(() => {
      const { submit } = GPUQueue.prototype;
      globalThis.mend = () => Object.assign(GPUQueue.prototype, { submit });
      // Submitting the same commands twice is a real validation error.
      GPUQueue.prototype.submit = function (commands) {
        submit.call(this, [...commands, ...commands]);
      };
    });
    await choose(page, "rb", "5 MHz (25 RB)");
    await page.locator('#run[data-status="failed"]').waitFor();
    expect(await page.innerText("#messages")).toMatch(/could not be computed/);
    expect(await page.locator("#median-error").count()).toBe(0);
    await expect.poll(() => stageColour(page), PATIENTLY).toBeLessThan(0.001);
    await worker.evaluate(() => globalThis.mend());
    await page.getByRole("button", { name: "Try again" }).click();
    await finished(page);
    await expectSurface(page);
  });
});
