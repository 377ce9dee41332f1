import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundleApp, bundleNode } from "../scripts/bundles.js";
import { ROOT } from "../scripts/fingerprint.js";
import { timeProcess } from "./processes.js";

/** A production build of its own, laid out as the installed package is, so that an edit in mid-run changes nothing. */
export async function buildProduct() {
  // Inside the checkout, where the build finds the installed packages.
  mkdirSync(join(ROOT, "dist"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, "dist", ".bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  process.on("SIGINT", () => process.exit(130));
  process.env.NODE_ENV = "production";
  cpSync(join(ROOT, "bin"), join(folder, "bin"), { recursive: true });
  await bundleNode(join(folder, "dist/node"));
  const bin = join(folder, "bin/otdoa.js");
  const library = pathToFileURL(join(folder, "dist/node/index.js")).href;

  return {
    folder,
    bin,
    library,
    buildApp: () => bundleApp(join(folder, "dist/app")),

    /** Runs a command with `--json`. Paths, which may hold spaces, follow its words. */
    async otdoa(words, ...paths) {
      const args = [bin, ...words.split(" "), ...paths, "--json"];
      const { stdout, seconds } = await timeProcess(process.execPath, args);
      return { result: JSON.parse(stdout), seconds };
    },

    /** What measure-map.js finds in a new process. */
    async measureMap(scenario) {
      const args = [join(ROOT, "bench/measure-map.js"), library, JSON.stringify(scenario)];
      return JSON.parse((await timeProcess(process.execPath, args)).stdout);
    },
  };
}
