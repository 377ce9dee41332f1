// node scripts/build.js [--clean] [app|node|browser|types]…
// Builds what is out of date, by default all of it. --clean builds anew and removes what earlier builds left.
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { isCurrent, ROOT, sourceFingerprint, stampPath } from "./fingerprint.js";

const BUILDERS = {
  node: async (outDir) => (await import("./bundles.js")).bundleNode(outDir),
  app: async (outDir) => (await import("./bundles.js")).bundleApp(outDir),
  browser: async (outDir) => (await import("./bundles.js")).bundleBrowser(outDir),
  types: async (outDir) => (await import("./declarations.js")).emitDeclarations(outDir),
};

const DIST = join(ROOT, "dist");
const ENTRIES = ["cli.js", "index.js", "index.html"];

function filesIn(folder) {
  return readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
}

/**
 * Moves a build in file by file, entries last. Other files have hashed names and the old ones stay, so commands that
 * are running, or that start together, never meet half a build.
 */
function moveIn(from, to) {
  const names = filesIn(from).sort((a, b) => ENTRIES.includes(a) - ENTRIES.includes(b));
  for (const name of names) {
    mkdirSync(dirname(join(to, name)), { recursive: true });
    renameSync(join(from, name), join(to, name));
  }
  return names;
}

async function buildTarget(target, clean) {
  const fingerprint = sourceFingerprint();
  const folder = join(DIST, target);
  mkdirSync(DIST, { recursive: true });
  const staging = mkdtempSync(join(DIST, ".staging-"));
  try {
    await BUILDERS[target](staging);
    const built = moveIn(staging, folder);
    const leftOver = clean ? filesIn(folder).filter((name) => !built.includes(name)) : [];
    for (const name of leftOver) rmSync(join(folder, name));
    writeFileSync(stampPath(target), fingerprint);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

// Under a test runner NODE_ENV is "test", and Vite would make a development build.
process.env.NODE_ENV = "production";
const { values, positionals } = parseArgs({
  options: { clean: { type: "boolean" } },
  allowPositionals: true,
});
for (const target of positionals.length > 0 ? positionals : Object.keys(BUILDERS)) {
  if (values.clean || !isCurrent(target)) await buildTarget(target, values.clean);
}
