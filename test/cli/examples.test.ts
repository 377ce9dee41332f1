import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { BIN, onPosix, otdoaJson, start, succeeds, useFolder } from "../support/cli";

const folder = useFolder();
const example = (name: string) => resolve("examples", name);
const run = (script: string) => succeeds(start(process.execPath, [example(script)], folder).ended);

const SCENARIOS = readdirSync("examples").filter((name) => name.endsWith(".json") && name !== "sweep.json");

it.each(SCENARIOS)("%s gives a map with fixes", async (name) => {
  const { availability } = await otdoaJson(["map", example(name), "--step", "200", "--trials", "500"]);
  expect(availability).toBeGreaterThan(0.5);
});

it("compare-bandwidths.js shows the error falling with bandwidth", async () => {
  const errorsM = [...(await run("compare-bandwidths.js")).matchAll(/error (\S+) m/g)].map((match) =>
    Number(match[1]),
  );
  expect(errorsM).toHaveLength(3);
  expect(errorsM).toEqual(errorsM.toSorted((a, b) => b - a));
});

it("town-to-geotiff.js writes a GeoTIFF", async () => {
  expect(await run("town-to-geotiff.js")).toContain("Wrote town.tif");
  expect(folder.read("town.tif")).toMatch(/^(II|MM)/);
});

onPosix("sweep.sbatch runs one shard of sweep.json for each array task", async () => {
  for (const task of ["1", "2"]) {
    const env = { OTDOA: BIN, SLURM_ARRAY_TASK_ID: task, SLURM_ARRAY_TASK_MAX: "2" };
    const args = [example("sweep.sbatch"), example("sweep.json"), "out", "--metric", "noise-bound"];
    expect(await succeeds(start("sh", args, { ...folder, env }).ended)).toContain(
      `Shard ${task}/2 of 6 maps: 3 computed`,
    );
  }
  expect((await otdoaJson(["merge", "out"], folder)).maps).toBe(6);
});
