import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isCurrent, ROOT } from "./fingerprint.js";

/** Rebuilds the targets whose source has changed, or ends the process. Standard output stays clean for --json. */
export function refreshBuilds(targets) {
  const stale = targets.filter((target) => !isCurrent(target));
  if (stale.length === 0) return;
  if (!existsSync(join(ROOT, "node_modules", "vite"))) {
    console.error(`otdoa: this checkout is not built. Run \`npm install\` in ${ROOT}.`);
    process.exit(1);
  }
  const build = spawnSync(process.execPath, ["scripts/build.js", ...stale], {
    cwd: ROOT,
    stdio: ["ignore", 2, 2],
  });
  if (build.status !== 0) process.exit(1);
}
