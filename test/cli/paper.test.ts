import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { expectRefusal, otdoa, otdoaJson, useFolder } from "../support/cli";
import { expectShare } from "../support/sampling";

const FIGURES = (
  "fig1 fig2a fig2b fig3a fig3b fig3c fig3d fig3e fig3f sec4-non-coordinated sec4-cancellation sec4-coordinated " +
  "eq12-power eq12-correlation fig4 fig5a fig5b fig5c fig6a fig6b fig6c fig7a fig7b fig7c fig7d fig7e fig7f"
).split(" ");

describe("the report", () => {
  const root = mkdtempSync(join(tmpdir(), "otdoa-"));
  const out = join(root, "new", "report");
  const read = (name) => readFileSync(join(out, name), "utf8");
  const rows = (name) =>
    read(`${name}.csv`)
      .trimEnd()
      .split("\n")
      .slice(1)
      .map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  const series = (name, label) =>
    rows(name)
      .filter(([own]) => own === label)
      .map(([, x, y]) => [Number(x), Number(y)]);
  const valueAt = (name, xM, yM) => Number(rows(name).find(([x, y]) => x === `${xM}` && y === `${yM}`)[2]);
  let result: Awaited<ReturnType<typeof otdoa>>;

  beforeAll(async () => {
    result = await otdoaJson(["paper", "--out", out, "--engine", "webgpu", "--seed", "7"]);
  }, 600_000);
  afterAll(() => rmSync(root, { recursive: true }));

  it("has each figure as SVG and CSV, and all of them inside index.html", () => {
    const names = [
      ...FIGURES.flatMap((name) => [`${name}.svg`, `${name}.csv`]),
      "comparison.csv",
      "index.html",
    ];
    expect(readdirSync(out).sort()).toEqual(names.toSorted());
    expect(result).toMatchObject({ engine: "webgpu", seed: 7, files: names.map((name) => join(out, name)) });
    const page = read("index.html");
    for (const name of FIGURES) {
      expect(page.includes(read(`${name}.svg`)), name).toBe(true);
      expect(read(`${name}.svg`).includes("webgpu engine · seed 7"), name).toBe(true);
    }
    const outside = [...page.matchAll(/(?:href|src)="(?!data:|#)([^"]*)"/g)].map(([, target]) => target);
    expect(outside.toSorted()).toEqual(names.slice(0, -1).toSorted());
    expect(page.replace(/data:image[^"]*/g, "").match(/NaN|undefined|Infinity/g)).toBeNull();
  });

  it("shows which of the paper's numbers agree, and why the others do not", () => {
    const differing = result.comparisons.filter(({ agrees }) => !agrees);
    expect(differing.map(({ source }) => source)).toEqual([
      "Fig. 7a",
      "Fig. 7b",
      "Fig. 7c",
      "Fig. 7d",
      "Sec. 6",
    ]);
    expect(differing[0].note).toMatch(/19\.1 m at 67% and 44\.5 m at 95%.*about 17 m and 40 m/);
    for (const { note } of differing) expect(read("index.html").includes(note)).toBe(true);
    expect(rows("comparison")).toHaveLength(result.comparisons.length);
  });

  // The expected values here and below are those of an independent float64 implementation.
  it.each([
    ["Mean delay, EVA", [47.1], 0.002],
    ["Lowest position error, EPA, 6 RB, 67%", [17], 0.03],
    ["Lowest position error, EPA, 6 RB, 95%", [40], 0.06],
    ["Lowest position error, EPA, 100 RB, 67%", [5.7], 0.04],
    ["Lowest position error, EPA, 100 RB, 95%", [17], 0.08],
    ["Errors over 99% of the map, ETU, 100 RB, 67%", [5.7, 6.2], 0.04],
    ["Errors over 99% of the map, ETU, 100 RB, 95%", [13, 13.9], 0.06],
  ])("computes: %s", (name, expectedM, tolerance) => {
    const { computed } = result.comparisons.find(({ quantity }) => quantity === name);
    for (const [index, valueM] of expectedM.entries())
      expect(Math.abs(computed[index] / valueM - 1)).toBeLessThan(tolerance);
  });

  it("maps the SINR of the right site in each network, and the bound that follows", () => {
    const sinrsDb = [..."abcdef"].map((letter) => valueAt(`fig3${letter}`, 300, 200));
    expect(sinrsDb).toEqual(
      [3.96, -12.54, 3.96, -6.465, 51.185, 39.877].map((value) => expect.closeTo(value, 2)),
    );
    const boundsM = FIGURES.filter((name) => name.startsWith("sec4")).map((name) => valueAt(name, 300, 200));
    expect(boundsM).toEqual([44.06645, 22.42882, 0.10674].map((value) => expect.closeTo(value, 3)));
  });

  it("gives the autocorrelation its first null at c / B", () => {
    const magnitudeAt = (lagM) => series("fig4", "50 RB (10 MHz)").find(([x]) => x === lagM)[1];
    expect([0, 16.5, 33.5].map(magnitudeAt)).toEqual([1, expect.closeTo(0.64, 1), expect.closeTo(0, 1)]);
  });

  it("has histograms and CDFs with the right share of trials within known errors", () => {
    const histogram = series("fig5a", "100 RB (20 MHz) before smoothing");
    const withinHistogram = histogram.reduce(
      (sum, [errorM, percent]) => sum + (Math.abs(errorM) < 19.57 ? percent : 0),
      0,
    );
    expectShare(withinHistogram / 100, 0.67, 20_000, 200_000);
    const [, withinCdf] = series("fig6c", "6 RB (1.4 MHz)").findLast(([errorM]) => errorM <= 77.55);
    expectShare(withinCdf / 100, 0.67, 20_000, 200_000);
  });
});

describe("otdoa paper", () => {
  const folder = useFolder();

  it("refuses a folder that cannot be made, and a wrong seed, before any work", async () => {
    folder.write("taken", "a file");
    expectRefusal(await otdoa(["paper", "--out", "taken/report"], folder), "Cannot write taken/report");
    expectRefusal(
      await otdoa(["paper", "--out", "report", "--seed", "-1"], folder),
      "--seed: -1 is not valid",
    );
    expect(folder.list()).toEqual(["taken"]);
  });
});
