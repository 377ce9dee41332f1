// node bench/measure-host.js LIBRARY_URL
// Computes the default `per-point` map on Dawn's null backend, which runs no shader, and prints the trials per second.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const WARM_UPS = 1;
const [library] = process.argv.slice(2);

// The package takes `create` from its addon when it is first imported, so the addon's is replaced before.
const require = createRequire(library);
const arch = process.platform === "darwin" ? "universal" : process.arch;
const addon = require(
  join(dirname(require.resolve("webgpu")), "dist", `${process.platform}-${arch}`, "dawn.node"),
);
const { create } = addon;
addon.create = () => create(["backend=null"]);

const { computeMap, openEngine } = await import(library);
const engine = await openEngine("webgpu");
if (!/null/i.test(engine.info.device))
  throw new Error(`Dawn gave ${engine.info.device}, not its null backend.`);

let trialsPerSecond = 0;
for (let run = 0; run <= WARM_UPS; run++) {
  let trials = 0;
  const startMs = performance.now();
  await computeMap({ method: "per-point" }, { engine, onProgress: (progress) => ({ trials } = progress) });
  trialsPerSecond = (1000 * trials) / (performance.now() - startMs);
}
await engine.close();
process.stdout.write(JSON.stringify({ trialsPerSecond }), () => process.exit());
