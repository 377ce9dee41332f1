// npm run bench -- [--repeats N] [--sites BRIGHTON.csv] [part]…
// Measures the speed targets and prints them as Markdown. Exits with 1 if one is not met. See docs/performance.md.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { findPython } from "./baseline.js";
import { app } from "./parts/app.js";
import { fixes } from "./parts/fixes.js";
import { forecasts } from "./parts/forecasts.js";
import { grid } from "./parts/grid.js";
import { host } from "./parts/host.js";
import { gpujs, links, wideBand } from "./parts/links.js";
import { memory, perPoint, scaling, start } from "./parts/maps.js";
import { network } from "./parts/network.js";
import { paper } from "./parts/paper.js";
import { places } from "./parts/places.js";
import { plan } from "./parts/plan.js";
import { buildProduct } from "./product.js";
import { isMet, reportMarkdown } from "./report.js";

const PARTS = {
  links,
  grid,
  "wide-band": wideBand,
  gpujs,
  fixes,
  host,
  start,
  "per-point": perPoint,
  scaling,
  memory,
  network,
  forecasts,
  places,
  plan,
  paper,
  app,
};
const WITH_BASELINE = ["links", "grid", "wide-band", "gpujs", "fixes", "start"];
const DEFAULT_REPEATS = "3";

function readArguments() {
  const { values, positionals } = parseArgs({
    options: { repeats: { type: "string", default: DEFAULT_REPEATS }, sites: { type: "string" } },
    allowPositionals: true,
  });
  const known = Object.keys(PARTS);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`"${unknown}" is not a part. Use any of ${known.join(", ")}.`);
  if (!/^[1-9]\d?$/.test(values.repeats))
    throw new Error(`--repeats: "${values.repeats}" is not valid. Use a whole number from 1 to 99.`);
  const names = positionals.length > 0 ? [...new Set(positionals)] : known;
  return { names, repeats: Number(values.repeats), sitesPath: values.sites && resolve(values.sites) };
}

async function main() {
  const { names, repeats, sitesPath } = readArguments();
  const python = names.some((name) => WITH_BASELINE.includes(name)) ? await findPython() : undefined;
  console.error("Building…");
  const product = await buildProduct();
  const { engineInfo } = (await product.otdoa("timing --sinr 25 --trials 1000")).result;
  const repeat = async (measure) => {
    const samples = [];
    while (samples.length < repeats) samples.push(await measure());
    return samples;
  };
  const rows = [];
  for (const name of names) {
    console.error(`Measuring ${name}…`);
    try {
      for await (const row of PARTS[name]({ product, python, repeat, sitesPath })) rows.push(row);
    } catch (error) {
      rows.push({ what: `The ${name} part`, failure: error.message });
    }
  }
  console.log(reportMarkdown(rows, { engineInfo, python, repeats }));
  return rows.every(isMet) ? 0 : 1;
}

process.exitCode = await main().catch((error) => {
  console.error(`bench: ${error.message}`);
  return 2;
});
