// Installs the locked packages unless they are there already, so that `npm start` and `npm test` work in a fresh clone.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./fingerprint.js";
import { npm } from "./npm.js";

const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), "utf8"));

function isInstalled([path, { version, optional }]) {
  return existsSync(join(ROOT, path, "package.json"))
    ? readJson(path, "package.json").version === version
    : optional;
}

const locked = Object.entries(readJson("package-lock.json").packages).filter(([path]) => path !== "");
if (!locked.every(isInstalled)) {
  // npm hands its own flags down, --global among them.
  npm(
    ["install", "--global=false", "--no-save", "--ignore-scripts", "--include=dev", "--include=optional"],
    ROOT,
  );
}
