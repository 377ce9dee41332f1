#!/usr/bin/env node
import { existsSync } from "node:fs";
import module from "node:module";

// Only a checkout has scripts/, and only there can the build be older than the source.
const refresh = new URL("../scripts/refresh.js", import.meta.url);
if (existsSync(refresh)) {
  const { refreshBuilds } = await import(refresh);
  refreshBuilds(process.argv[2] === "serve" ? ["node", "app"] : ["node"]);
}

module.enableCompileCache?.();
await import("../dist/node/cli.js");
