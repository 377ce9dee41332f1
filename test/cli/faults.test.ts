import { execFileSync } from "node:child_process";
import { chmodSync, lstatSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import { open } from "node:fs/promises";
import { describe, expect, it, vi } from "vitest";
import { writeFiles } from "../../src/cli/files";
import { BIN, expectRefusal, onPosix, otdoa, otdoaJson, start, startOtdoa, useFolder } from "../support/cli";

const folder = useFolder();

const QUICK_MAP = "map --metric noise-bound --engine reference".split(" ");
const ENDLESS_MAP = "map --method per-point --trials 1000000".split(" ");
const MANY_SITES = { sites: Array.from({ length: 20_000 }, (_, xM) => ({ xM, yM: 0 })) };

/** Runs otdoa as "$@" in a shell script. */
function inShell(script: string, args: string[]) {
  return start("sh", ["-c", script, "sh", process.execPath, BIN, ...args], folder).ended;
}

describe("outputs", () => {
  it("are checked before the computation", async () => {
    mkdirSync(folder.path("a.csv"));
    expectRefusal(await otdoa([...ENDLESS_MAP, "--out", "a.csv"], folder), "a.csv: it is not a file");
    expectRefusal(
      await otdoa([...ENDLESS_MAP, "--out", "b.csv", "--out", "./b.csv"], folder),
      "written twice",
    );
  });

  onPosix("never replace an input, under any name", async () => {
    folder.write("cells.csv", "x_m,y_m\n0,0\n900,0\n0,900\n");
    folder.write("a.csv.meta.json", {});
    symlinkSync("cells.csv", folder.path("link.csv"));
    expectRefusal(
      await otdoa(["map", "--sites", "cells.csv", "--out", "link.csv"], folder),
      "it is an input",
    );
    expectRefusal(await otdoa(["map", "a.csv.meta.json", "--out", "a.csv"], folder), "it is an input");
  });

  onPosix("leave the old file whole when space runs out", async () => {
    folder.write("a.csv", "old");
    const { status, stderr } = await inShell('ulimit -f 16; exec "$@"', [...QUICK_MAP, "--out", "a.csv"]);
    expect(stderr).toMatch(/^otdoa: Cannot write a.csv: .*Free some space/m);
    expect([status, folder.list(), folder.read("a.csv")]).toEqual([1, ["a.csv"], "old"]);
  });

  it("are all written or none", async () => {
    function* failing() {
      yield "half";
      throw new Error("broken");
    }
    const files = [
      { name: folder.path("a"), chunks: ["whole"] },
      { name: folder.path("b"), chunks: failing() },
    ];
    await expect(writeFiles(files)).rejects.toThrow("broken");
    expect(folder.list()).toEqual([]);
  });

  onPosix("keep a link and the permissions of the file they replace", async () => {
    folder.write("real", "old");
    chmodSync(folder.path("real"), 0o660);
    symlinkSync("real", folder.path("link"));
    await writeFiles([{ name: folder.path("link"), chunks: ["new"] }]);
    expect(lstatSync(folder.path("link")).isSymbolicLink()).toBe(true);
    expect([folder.read("real"), statSync(folder.path("real")).mode & 0o777]).toEqual(["new", 0o660]);
  });
});

describe("a signal ends the process and leaves no file", () => {
  onPosix("in a read that never returns", async () => {
    execFileSync("mkfifo", [folder.path("cells.csv")]);
    const run = startOtdoa(["map", "--sites", "cells.csv"], folder);
    // Opening a pipe waits for its reader.
    const pipe = await open(folder.path("cells.csv"), "w");
    run.child.kill("SIGINT");
    expect((await run.ended).signal).toBe("SIGINT");
    await pipe.close();
  });

  onPosix("in the computation", async () => {
    const run = startOtdoa([...ENDLESS_MAP, "--out", "a.csv"], folder);
    await run.prints(/./);
    run.child.kill("SIGINT");
    expect([(await run.ended).signal, folder.list()]).toEqual(["SIGINT", []]);
  });

  onPosix.each(["SIGINT", "SIGTERM"] as const)("while it writes, on %s", async (signal) => {
    folder.write("a.csv", "old");
    const run = startOtdoa([...QUICK_MAP, "--step", "3", "--rings", "1", "--out", "a.csv"], folder);
    const isWriting = () =>
      folder
        .list()
        .some((name) => (statSync(folder.path(name), { throwIfNoEntry: false })?.size ?? 0) > 1000);
    await vi.waitUntil(isWriting, { timeout: 60_000, interval: 5 });
    run.child.kill(signal);
    expect([(await run.ended).signal, folder.list(), folder.read("a.csv")]).toEqual([
      signal,
      ["a.csv"],
      "old",
    ]);
  });
});

describe("standard output", () => {
  it("carries megabytes of JSON whole", async () => {
    folder.write("a.json", MANY_SITES);
    expect((await otdoaJson(["scenario", "a.json"], folder)).sites).toHaveLength(20_000);
  });

  onPosix("may be closed early", async () => {
    folder.write("a.json", MANY_SITES);
    const { stderr } = await inShell('{ "$@"; echo "status $?" >&2; } | head -c 1', ["scenario", "a.json"]);
    expect(stderr).toBe("status 0\n");
  });

  onPosix("fails clearly when it is a file that cannot grow", async () => {
    folder.write("a.json", MANY_SITES);
    const { status, stderr } = await inShell('ulimit -f 16; exec "$@" > b.json', ["scenario", "a.json"]);
    expect([status, stderr]).toEqual([1, "otdoa: Cannot write to standard output: file too large.\n"]);
  });
});
