import * as fs from "node:fs";
import { afterEach, expect, it, vi } from "vitest";
import { checkWritable, writeFiles } from "../../src/cli/files";
import { useFolder } from "../support/cli";

// Only Windows lets a program hold a file, so its refusals are played here.
vi.mock("node:fs", { spy: true });
const real = await vi.importActual<typeof fs>("node:fs");
afterEach(() => vi.resetAllMocks());

const folder = useFolder();
const busy = () => Object.assign(new Error("resource busy or locked"), { code: "EBUSY" });
const files = (...names: string[]) => names.map((name) => ({ name: folder.path(name), chunks: ["new"] }));

function refuseRenames(isRefused: (to: string) => boolean) {
  vi.mocked(fs.renameSync).mockImplementation((from, to) => {
    if (isRefused(String(to))) throw busy();
    real.renameSync(from, to);
  });
}

it("finds an output that another program holds, before the work", () => {
  folder.write("a.csv", "old");
  vi.mocked(fs.openSync).mockImplementation(() => {
    throw busy();
  });
  expect(() => checkWritable([folder.path("a.csv")])).toThrow(
    /a\.csv: another program holds it open. Close it/,
  );
});

it("keeps a result under another name, with its sidecar, when its file is taken meanwhile", async () => {
  for (const name of ["a.csv", "a.csv.meta.json", "a-2.csv"]) folder.write(name, "old");
  refuseRenames((to) => to.endsWith("a.csv"));
  await expect(writeFiles(files("a.csv", "a.csv.meta.json", "b.png"))).rejects.toThrow(/kept as .*a-3\.csv/);
  expect(Object.fromEntries(folder.list().map((name) => [name, folder.read(name)]))).toEqual({
    "a.csv": "old",
    "a.csv.meta.json": "old",
    "a-2.csv": "old",
    "a-3.csv": "new",
    "a-3.csv.meta.json": "new",
    "b.png": "new",
  });
});

it("waits for a brief hold, such as a virus scanner's", async () => {
  let tries = 0;
  refuseRenames(() => ++tries < 3);
  await writeFiles(files("a.csv"));
  expect(folder.list()).toEqual(["a.csv"]);
});

it("loses nothing even if no rename works", async () => {
  refuseRenames(() => true);
  await expect(writeFiles(files("a.csv"))).rejects.toThrow(/kept as .*\.tmp/);
  expect(folder.list().map(folder.read)).toEqual(["new"]);
});
