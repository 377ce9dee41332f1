import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** The npm that started this script, as a program and its first arguments. */
export function npmCommand() {
  const { npm_execpath: script } = process.env;
  // Windows starts npm.cmd only through a shell, so there its script is run, which comes with Node.
  const beside = join(dirname(process.execPath), "node_modules/npm/bin/npm-cli.js");
  const found = script?.endsWith("npm-cli.js") ? script : existsSync(beside) && beside;
  return found ? [process.execPath, found] : ["npm"];
}

/** Runs npm with its output on standard error. */
export function npm(args, cwd) {
  const [command, ...start] = npmCommand();
  execFileSync(command, [...start, ...args, "--no-audit", "--no-fund"], { cwd, stdio: ["ignore", 2, 2] });
}
