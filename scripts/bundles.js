import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { ROOT } from "./fingerprint.js";
import { licensePlugins } from "./licenses.js";

const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
/** What users install. Every other library is a devDependency and is bundled, which starts far sooner. */
const INSTALLED = Object.keys({ ...dependencies, ...optionalDependencies });
const COMMON = { root: ROOT, logLevel: "warn" };

export function bundleApp(outDir) {
  return build({ ...COMMON, build: { outDir } });
}

/** The command and the library for Node. Users install zod for its types, so it is bundled all the same. */
export function bundleNode(outDir) {
  return build({
    ...COMMON,
    configFile: false,
    publicDir: false,
    plugins: [licensePlugins().write],
    ssr: { noExternal: true, external: INSTALLED.filter((name) => name !== "zod") },
    build: {
      outDir,
      ssr: true,
      target: "node20",
      rolldownOptions: {
        input: { cli: "src/cli/main.ts", index: "src/index.ts" },
        output: { chunkFileNames: "[name]-[hash].js" },
      },
    },
  });
}

/** The library for a user's own bundler. */
export function bundleBrowser(outDir) {
  return build({
    ...COMMON,
    configFile: false,
    publicDir: false,
    plugins: [licensePlugins().write],
    build: {
      outDir,
      target: "es2023",
      minify: false,
      lib: { entry: "src/index.ts", formats: ["es"], fileName: "index" },
      rolldownOptions: {
        external: (id) => INSTALLED.some((name) => id === name || id.startsWith(`${name}/`)),
      },
    },
  });
}
