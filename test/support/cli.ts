import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, afterEach, beforeEach, expect, it } from "vitest";

export const BIN = resolve("bin/otdoa.js");

/** A test that needs a POSIX shell, signals, links or permissions. The report lists it as skipped on Windows. */
export const onPosix = it.skipIf(process.platform === "win32");

interface Options {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

export interface Outcome {
  status: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

export interface Running {
  child: ChildProcessWithoutNullStreams;
  ended: Promise<Outcome>;
  /** Resolves with the match once either output holds it. */
  prints(pattern: RegExp): Promise<RegExpExecArray>;
}

// A stale build is renewed here, so that no test sees the build's messages.
execFileSync(process.execPath, [BIN, "--version"]);

// A test that fails or times out must not leave its command computing.
const children: ChildProcessWithoutNullStreams[] = [];
afterAll(() => {
  for (const child of children) child.kill("SIGKILL");
});

export function start(command: string, args: string[], { cwd, env }: Options = {}): Running {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env } });
  children.push(child);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise<Outcome>((done, fail) => {
    child.on("error", fail).on("close", (status, signal) => done({ status, signal, ...output }));
  });
  const prints = (pattern: RegExp) =>
    new Promise<RegExpExecArray>((done, fail) => {
      const look = () => {
        const match = pattern.exec(output.stdout + output.stderr);
        if (match) done(match);
      };
      for (const stream of [child.stdout, child.stderr]) stream.on("data", look);
      look();
      ended.then(({ stderr }) => fail(new Error(`It ended without printing ${pattern}:\n${stderr}`)), fail);
    });
  return { child, ended, prints };
}

export function startOtdoa(args: string[], options?: Options): Running {
  return start(process.execPath, [BIN, ...args], options);
}

export function otdoa(args: string[], options?: Options): Promise<Outcome> {
  return startOtdoa(args, options).ended;
}

/** The standard output of a command that must succeed. */
export async function succeeds(outcome: Promise<Outcome>): Promise<string> {
  const { status, stdout, stderr } = await outcome;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

export async function otdoaJson(args: string[], options?: Options) {
  return JSON.parse(await succeeds(otdoa([...args, "--json"], options)));
}

/** Wrong input gets status 2, no result and one line that holds the message. */
export function expectRefusal({ status, stdout, stderr }: Outcome, message: string): void {
  expect(stderr).toMatch(/^otdoa: .*\n$/);
  expect(stderr).toContain(message);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
}

/** An empty folder for each test. Pass it as the options to run a command there. */
export function useFolder() {
  const folder = {
    cwd: "",
    path: (name: string) => join(folder.cwd, name),
    read: (name: string) => readFileSync(folder.path(name), "utf8"),
    list: (name = ".") => readdirSync(folder.path(name)).sort(),
    write(name: string, content: string | Uint8Array | object) {
      const isRaw = typeof content === "string" || content instanceof Uint8Array;
      writeFileSync(folder.path(name), isRaw ? content : JSON.stringify(content));
    },
  };
  beforeEach(() => {
    folder.cwd = mkdtempSync(join(tmpdir(), "otdoa-"));
  });
  afterEach(() => rmSync(folder.cwd, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
