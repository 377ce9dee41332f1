import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";

execFileSync(process.execPath, ["scripts/build.js", "node", "browser", "app"]);

const textsIn = (folder: string, ending: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(ending))
    .map((name) => readFileSync(join(folder, name), "utf8"));

const namesIn = (texts: string[], pattern: RegExp) =>
  texts.flatMap((text) => [...text.matchAll(pattern)].map(([, name]) => name));

/** The entry of a build and the files that it reaches. Earlier builds leave others behind. */
function chunksOf(folder: string, ...entries: string[]) {
  const names = new Set(entries);
  return Array.from(names.values(), (name) => {
    const text = readFileSync(join(folder, name), "utf8");
    for (const next of namesIn([text], /(?:from |import\(?) ?"\.\/([\w.-]+-[\w-]{8}\.js)"/g)) names.add(next);
    return text;
  });
}

/** In a build that is not minified, a comment marks where each module came from. */
const MARKED = /^\s*\/\/.*node_modules\/((?:@[\w.-]+\/)?[\w.-]+)\//gm;
const IMPORTED = /(?:^import (?!type)[^;]*?from |^import |import\(|url\()"((?:@[\w.-]+\/)?\w[\w.-]*)[/"]/gm;

/** What the source imports itself, for the modules that leave no mark. Node's own and Dawn are never bundled. */
function importedBy(...folders: string[]) {
  const texts = folders.flatMap((name) =>
    [".ts", ".css"].flatMap((ending) => textsIn(join("src", name), ending)),
  );
  return namesIn(texts, IMPORTED).filter((name) => name !== "webgpu");
}

const library = [
  ...namesIn(chunksOf("dist/browser", "index.js"), MARKED),
  ...importedBy("engines", "signal"),
];
const WITHIN_OTHERS = ["acorn", "gpu-mock.js", "wgsl_reflect"];

describe.each([
  [
    "node",
    namesIn(chunksOf("dist/node", "cli.js", "index.js"), MARKED).map((name) =>
      name === "gl" ? "dry-uninstall" : name,
    ),
  ],
  ["browser", library],
  ["app", [...library, ...importedBy("app", "plots", "formats", "study")]],
])("the licences of the %s build", (build, bundled) => {
  const sections = readFileSync(`dist/${build}/licenses.md`, "utf8").split(/^## /m).slice(1);

  it("name all that it bundles", () => {
    expect(bundled).toEqual(expect.arrayContaining(["chardet", "saxen"]));
    const listed = sections.map((section) => section.split(" ")[0]);
    expect([...new Set([...bundled, ...WITHIN_OTHERS])].filter((name) => !listed.includes(name))).toEqual([]);
  });

  it("each have their text", () => {
    const grants = /permission|redistribution|apache license/i;
    expect(sections.filter((section) => !grants.test(section) || section.length < 600)).toEqual([]);
  });
});
