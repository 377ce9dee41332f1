// node scripts/build.js [app|node|browser|types]…: builds what is out of date, by default all of it.
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isCurrent, ROOT, sourceFingerprint, stampPath } from "./fingerprint.js";

const BUILDERS = {
  app: async (outDir) => (await import("./bundles.js")).bundleApp(outDir),
  node: async (outDir) => (await import("./bundles.js")).bundleNode(outDir),
  browser: async (outDir) => (await import("./bundles.js")).bundleBrowser(outDir),
};

const DIST = join(ROOT, "dist");
const ENTRIES = ["cli.js", "index.js", "index.html"];

/**
 * Moves a build in file by file, entries last. Other files have hashed names and the old ones stay, so commands that
 * are running, or that start together, never meet half a build.
 */
function moveIn(from, to) {
  const names = readdirSync(from, { recursive: true }).filter((name) => statSync(join(from, name)).isFile());
  for (const name of names.sort((a, b) => ENTRIES.includes(a) - ENTRIES.includes(b))) {
    mkdirSync(dirname(join(to, name)), { recursive: true });
    renameSync(join(from, name), join(to, name));
  }
}

async function buildTarget(target) {
  const fingerprint = sourceFingerprint();
  mkdirSync(DIST, { recursive: true });
  const staging = mkdtempSync(join(DIST, ".staging-"));
  try {
    await BUILDERS[target](staging);
    moveIn(staging, join(DIST, target));
    writeFileSync(stampPath(target), fingerprint);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

// Under a test runner NODE_ENV is "test", and Vite would make a development build.
process.env.NODE_ENV = "production";
const asked = process.argv.slice(2);
for (const target of asked.length > 0 ? asked : Object.keys(BUILDERS)) {
  if (!isCurrent(target)) await buildTarget(target);
}
