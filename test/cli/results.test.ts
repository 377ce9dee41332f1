import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { otdoa, otdoaJson, succeeds, useFolder } from "../support/cli";

const folder = useFolder();
const TOWN = resolve("examples/made-up-town.csv");
const COARSE = ["--step", "200", "--trials", "500"];

describe("otdoa timing", () => {
  it("gives percentiles inside their confidence intervals", async () => {
    const result = await otdoaJson("timing --channel etu --bandwidth 20 --sinr 25 --trials 20000".split(" "));
    expect(result).toMatchObject({
      engine: "webgpu",
      trials: 20_000,
      missRate: 0,
      scenario: { channel: "ETU", rb: 100 },
    });
    expect(result.trialsPerSecond).toBeGreaterThan(0);
    expect(Object.keys(result.percentilesM)).toEqual(["50", "67", "95"]);
    for (const [percentile, [lowM, highM]] of Object.entries<number[]>(result.intervalsM)) {
      expect(result.percentilesM[percentile]).toBeGreaterThan(lowM);
      expect(result.percentilesM[percentile]).toBeLessThan(highM);
    }
  });

  it("takes a negative SINR, and calls percentiles among the misses null or unbounded", async () => {
    const args = "timing --sinr -15 --trials 2000 --engine reference".split(" ");
    expect(await otdoaJson(args)).toMatchObject({
      sinrDb: -15,
      engine: "reference",
      percentilesM: { 67: null },
    });
    expect(await succeeds(otdoa(args))).toMatch(/^67% +unbounded$/m);
  });
});

describe("otdoa point", () => {
  it("takes a negative position, and lists its links strongest first", async () => {
    const { links, errorM } = await otdoaJson("point --at -620,90 --trials 2000".split(" "));
    const sinrsDb = links.map((link) => link.sinrDb);
    expect(sinrsDb).toHaveLength(5);
    expect(sinrsDb).toEqual(sinrsDb.toSorted((a, b) => b - a));
    expect(links[0]).toMatchObject({
      xM: expect.closeTo(-649.5, 0),
      yM: expect.closeTo(375),
      sigmaM: expect.any(Number),
    });
    expect(errorM).toBeGreaterThan(0);
  });

  it("says so where there is no fix", async () => {
    const args = "point --at 900000,0 --trials 200 --engine reference".split(" ");
    expect((await otdoaJson(args)).errorM).toBeNull();
    expect(await succeeds(otdoa(args))).toMatch(/^Position error +no fix$/m);
  });

  it("finds the same place by latitude and longitude", async () => {
    const args = ["point", "--sites", TOWN, "--metric", "noise-bound", "--engine", "reference"];
    const { latDeg, lonDeg } = await otdoaJson([...args, "--at", "300,-200"]);
    const { atM } = await otdoaJson([...args, "--lat-lon", `${latDeg},${lonDeg}`]);
    expect(atM).toEqual({ xM: expect.closeTo(300), yM: expect.closeTo(-200) });
  });
});

describe("otdoa map", () => {
  it("gives Fig. 7(e) of the paper, with its notice on standard error", async () => {
    const { stdout, stderr } = await otdoa("map --channel ETU --rb 100 --json".split(" "));
    const summary = JSON.parse(stdout);
    expect(summary).toMatchObject({
      points: 32_361,
      sites: 19,
      cells: 57,
      availability: 1,
      engine: "webgpu",
    });
    expect(summary.errorM.median).toBeGreaterThan(5.7);
    expect(summary.errorM.median).toBeLessThan(6.2);
    expect(stderr).toContain(summary.engineInfo.notice ?? "");
  });

  it("writes each file in the format of its ending, with its record in or beside it", async () => {
    const outputs = ["a.csv", "a.JSON", "a.png", "a.svg"].flatMap((name) => ["--out", name]);
    await succeeds(
      otdoa(["map", "--area", "-400,-200,400,200", ...COARSE, "--seed", "7", ...outputs], folder),
    );
    expect(folder.list()).toEqual([
      "a.JSON",
      "a.csv",
      "a.csv.meta.json",
      "a.png",
      "a.png.meta.json",
      "a.svg",
    ]);
    const lines = folder.read("a.csv").trim().split("\n");
    expect(lines).toHaveLength(1 + 5 * 3);
    expect(lines[0]).toMatch(/^x_m,y_m,error_m/);
    expect(lines[1]).toMatch(/^-400,-200,\d/);
    expect(folder.read("a.png").slice(1, 4)).toBe("PNG");
    expect(folder.read("a.svg")).toContain("seed 7");
    expect(JSON.parse(folder.read("a.png.meta.json"))).toMatchObject({ seed: 7, engine: "webgpu" });
  });

  it("computes a saved result again, to the digit", async () => {
    await succeeds(otdoa(["map", "--sites", TOWN, "--rb", "25", ...COARSE, "--out", "first.csv"], folder));
    await succeeds(otdoa(["map", "first.csv.meta.json", "--out", "again.csv"], folder));
    expect(folder.read("again.csv")).toBe(folder.read("first.csv"));
  });

  it("says what it made of a site file, and the share that meets each rule", async () => {
    folder.write("cells.csv", "x_m,y_m,band\n0,0,3\n900,0,3\n0,900,3\n900,900,3\n400,400,20\n");
    const args = ["map", "--sites", "cells.csv", "--filter", "band=3", ...COARSE, "--target", "30"];
    const { siteFile, sites, rules } = await otdoaJson(args, folder);
    expect(sites).toBe(4);
    const table = await succeeds(otdoa(args, folder));
    expect(siteFile.leftOut).not.toEqual([]);
    for (const line of [...siteFile.used, ...siteFile.assumed, ...siteFile.leftOut])
      expect(table).toContain(line);
    for (const { share, label } of rules) expect(table).toContain(`${(100 * share).toFixed(1)}%  ${label}`);
  });
});

describe("with no Vulkan driver and no browser", () => {
  const env = {
    CHROME_PATH: "/absent/chrome",
    VK_ICD_FILENAMES: "/absent/icd.json",
    VK_DRIVER_FILES: "/absent/icd.json",
  };
  // Metal and Direct3D are there whatever these variables say.
  const onLinux = it.runIf(process.platform === "linux");

  onLinux("maps on the CPU, and says so", async () => {
    const { stdout, stderr } = await otdoa("map --channel ETU --rb 100 --step 50 --json".split(" "), { env });
    const { engine, errorM } = JSON.parse(stdout);
    expect(engine).toBe("gpujs");
    expect(stderr).toContain("WebGPU");
    expect(errorM.median).toBeGreaterThan(5.7);
    expect(errorM.median).toBeLessThan(6.2);
  });

  onLinux("fails if WebGPU was asked for by name", async () => {
    const { status, stdout, stderr } = await otdoa("map --engine webgpu --out a.csv".split(" "), {
      ...folder,
      env,
    });
    expect({ status, stdout, files: folder.list() }).toEqual({ status: 1, stdout: "", files: [] });
    expect(stderr).toMatch(/^otdoa: .*WebGPU/m);
  });
});
