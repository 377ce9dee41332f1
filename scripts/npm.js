import { execFileSync } from "node:child_process";

/** Runs the npm that started this script, with its output on standard error. */
export function npm(args, cwd) {
  const { npm_execpath: script } = process.env;
  const [command, ...start] = script?.endsWith("npm-cli.js") ? [process.execPath, script] : ["npm"];
  execFileSync(command, [...start, ...args, "--no-audit", "--no-fund"], { cwd, stdio: ["ignore", 2, 2] });
}
