import { basename } from "node:path";
import { ROOT } from "./fingerprint.js";

const { npm_command: command, npm_config_global: isGlobal } = process.env;

// npm would link the command to its temporary clone, delete the clone and report success.
if (isGlobal === "true" && basename(ROOT).startsWith("git-clone")) {
  console.error(
    "npm cannot install this globally from a git URL. Run `npm pack URL`, then `npm install -g` on that file.",
  );
  process.exit(1);
}

// npm also runs this before every `npx otdoa`, where the command builds just what it needs.
if (command !== "exec") {
  await import("./install-packages.js");
  await import("./build.js");
}
