import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { runnerImport } from "vite";
import { ROOT } from "./fingerprint.js";

const { module } = await runnerImport(join(ROOT, "scripts/reference.ts"));
for (const [path, content] of Object.entries(module.referenceFiles()))
  writeFileSync(join(ROOT, path), content);
