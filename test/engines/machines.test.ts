import { afterEach, describe, expect, it, vi } from "vitest";
import { openAutoEngine } from "../../src/engines/auto-engine";
import { openEngine } from "../../src/engines/open-engine";
import { openGpuSource } from "../../src/engines/webgpu/browser-source";
import { dawnFailure } from "../../src/engines/webgpu/dawn-failure";
import { openWebGpuEngine } from "../../src/engines/webgpu/webgpu-engine";
import { computeMap } from "../../src/study/map/compute-map";
import { jobFor } from "./use-engine";

const SCENARIO = { channel: "ETU", interference: "cancellation", metric: "fix", stepM: 400, trials: 20 };

/** The real engine, with a look at what one of the device's methods is given, which may change it. */
const watching = (method, look, tuning) => () =>
  openWebGpuEngine({
    tuning,
    onDevice(device) {
      const call = device[method].bind(device);
      device[method] = (wanted) => call(look(wanted) ?? wanted);
    },
  });

it("gives no kernel a pipeline constant, since Safari refuses those that go unused", async () => {
  const constants = {};
  const engine = await watching("createComputePipelineAsync", ({ label, compute }) => {
    constants[label] = { ...constants[label], ...compute.constants };
  })();
  await computeMap({ ...SCENARIO, method: "per-point" }, { engine });
  await engine.close();
  expect(constants).toEqual({ head: {}, stage: {}, scan: {}, quantiles: {}, fix: {} });
});

it("allocates less than 1 MiB for 100 trials with the tuning of a GPU", async () => {
  const sizes = [];
  const tuning = { workgroupSize: 64, trialsPerThread: 4, batchTrials: 2 ** 23, copyMatrices: false };
  const engine = await watching("createBuffer", ({ size }) => void sizes.push(size), tuning)();
  await engine.timingHistograms(jobFor({ channel: "ETU", rb: 100 }, 100), [{ sinrDb: 25, key: 0 }]);
  await engine.close();
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(2 ** 20);
});

describe("a kernel that does not compile", () => {
  const broken = watching("createShaderModule", (wanted) =>
    wanted.label === "quantiles" ? { ...wanted, code: "not a shader" } : wanted,
  );
  const scenario = { method: "per-point", stepM: 400, trials: 20 };

  it("makes auto go on with the next engine, and say so", async () => {
    const engine = await openAutoEngine([broken, () => openEngine("reference")]);
    expect(engine.info.name).toBe("webgpu");
    const map = await computeMap(scenario, { engine });
    await engine.close();
    expect(map.engine).toMatchObject({
      name: "reference",
      notice: expect.stringMatching(/quantiles kernel did not compile/),
    });
    expect(map.errorM).toEqual((await computeMap(scenario, { engine: "reference" })).errorM);
  });

  it("is a failure for an engine that was asked for by name", async () => {
    const engine = await broken();
    await expect(computeMap(scenario, { engine })).rejects.toMatchObject({ name: "EngineError" });
    await engine.close();
  });
});

describe("advice", () => {
  afterEach(() => vi.unstubAllGlobals());

  it.each([
    ["Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0", "about:support"],
    ["Mozilla/5.0 AppleWebKit/537.36 Chrome/140.0.0.0 Safari/537.36 Edg/140.0.0.0", "edge://gpu"],
    ["Mozilla/5.0 AppleWebKit/537.36 Chrome/140.0.0.0 Safari/537.36", "chrome://gpu"],
    ["Mozilla/5.0 (Macintosh) AppleWebKit/605.1.15 Version/26.0 Safari/605.1.15", "Lockdown Mode"],
  ])("suits %s", async (userAgent, advice) => {
    vi.stubGlobal("navigator", { userAgent, gpu: { requestAdapter: async () => null } });
    await expect(openGpuSource().requestAdapter()).rejects.toThrow(advice);
  });

  it("lets auto go on where the browser throws for an adapter, as Firefox 140 does", async () => {
    vi.stubGlobal("navigator", {
      gpu: { requestAdapter: () => Promise.reject(new Error("Not yet available.")) },
    });
    const engine = await openAutoEngine([
      () => openGpuSource().requestAdapter(),
      () => openEngine("reference"),
    ]);
    expect(engine.info.notice).toMatch(/^This browser refused WebGPU \(Not yet available\)/);
  });

  it.each([
    ["linux", "ERR_DLOPEN_FAILED", "version `GLIBC_2.34' not found", /GLIBC_2.34' not found.*RHEL 8/],
    ["darwin", "ERR_DLOPEN_FAILED", "Symbol not found", /Symbol not found.*macOS 15/],
    ["win32", "ERR_DLOPEN_FAILED", "The specified module could not be found.", /Visual C\+\+/],
    ["freebsd", "MODULE_NOT_FOUND", "Cannot find module dawn.node", /not built for freebsd on x64/],
    ["linux", "ERR_MODULE_NOT_FOUND", "Cannot find package 'webgpu'", /not installed/],
  ])("says why Dawn does not load on %s with %s", (platform, code, message, expected) => {
    expect(dawnFailure(Object.assign(new Error(message), { code }), platform, "x64")).toMatch(expected);
  });
});
