import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { parseRun } from "../../src/study/benchmark/run-file";
import { expectRefusal, otdoa, otdoaJson, succeeds, useFolder } from "../support/cli";

const folder = useFolder();
const SAVED = resolve("test/fixtures/version-1/bench.json");
const saved = JSON.parse(readFileSync(SAVED, "utf8"));

describe("otdoa bench", () => {
  it("measures every engine and the device, and saves what it prints", async () => {
    const run = await otdoaJson("bench --quick --name here --out run.json --out run.svg".split(" "), folder);
    expect(parseRun(JSON.parse(folder.read("run.json")))).toEqual(run);
    expect(run.engines.map(({ name }) => name)).toEqual(["webgpu", "gpujs", "reference"]);
    expect(run.engines[0].bySinr.map(({ sinrDb }) => sinrDb)).toEqual([-15, 5, 25]);
    expect(run.webgpu.byWorkgroupSize.map(({ workgroupSize }) => workgroupSize)).toEqual([8, 64]);
    expect(run.webgpu.timeSplit.kernelMs.min).toBeGreaterThan(0);
    // The coefficients alone are 12 × 8 products and sums, for R's two parts.
    expect(run.webgpu.arithmetic.flopPerTrial).toBeGreaterThan(4 * 12 * 8);
    expect(folder.read("run.svg")).toContain("Share of the arithmetic peak");
  });

  it("overlays saved runs whole, and keeps their names as text", async () => {
    folder.write("other.json", { ...saved, name: "<b>&", webgpu: null });
    const { runs } = await otdoaJson(["bench", SAVED, "other.json", "--out", "both.svg"], folder);
    expect(runs[0]).toEqual(saved);
    expect(folder.read("both.svg")).toContain("&#60;b&#62;&#38;");
    expect(await succeeds(otdoa(["bench", SAVED, "other.json"], folder))).toMatch(
      /Trials per second +two cores +<b>&/,
    );
  });

  it.each([
    [{ format: "other" }, "not a saved benchmark run"],
    [{ formatVersion: 2 }, "formatVersion: 2 is newer"],
    [{ engines: [{ ...saved.engines[0], trialsPerSecond: -1 }] }, "engines[0].trialsPerSecond: -1"],
  ])("refuses damaged run %#, and names the cause", async (damage, message) => {
    folder.write("run.json", { ...saved, ...damage });
    expectRefusal(await otdoa(["bench", "run.json"], folder), message);
  });
});
