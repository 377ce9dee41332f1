// node examples/town-to-geotiff.js: a made-up town's cells in, town.tif out, ready for a GIS.
import { readFile, writeFile } from "node:fs/promises";
import { computeMap, exportMap, readSites } from "otdoa-lab";

const { sites, origin, report } = readSites(await readFile(new URL("made-up-town.csv", import.meta.url)));
console.log([...report.used, ...report.assumed, ...report.leftOut].join("\n"));

const map = await computeMap(
  { sites, origin, rb: 50, stepM: 50 },
  {
    signal: AbortSignal.timeout(120_000),
    onProgress: ({ fraction }) => process.stderr.write(`${Math.round(100 * fraction)}%\r`),
  },
);
for (const { name, chunks } of await exportMap(map, "town.tif")) {
  await writeFile(name, chunks);
  console.log(`Wrote ${name}`);
}
