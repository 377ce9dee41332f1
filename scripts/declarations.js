import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./fingerprint.js";

/** The library's .d.ts files. Their imports get the ending that users on Node's module resolution need. */
export function emitDeclarations(outDir) {
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.types.json", "--outDir", outDir], {
    cwd: ROOT,
    stdio: ["ignore", 2, 2],
  });
  for (const name of readdirSync(outDir, { recursive: true }).filter((file) => file.endsWith(".d.ts"))) {
    const path = join(outDir, name);
    writeFileSync(path, readFileSync(path, "utf8").replace(/(from |import\()"(\.[^"]*)"/g, '$1"$2.js"'));
  }
}
