import { randomBytes } from "node:crypto";
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../common/errors";
import { errorCode, reasonOf } from "./system-errors";

export interface OutputFile {
  /** The path to write. */
  name: string;
  chunks: Iterable<string | Uint8Array>;
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** How Windows refuses to replace a file that is open. A virus scanner lets go within these waits. */
const HELD = { codes: ["EBUSY", "EPERM", "EACCES"], waitsMs: [20, 80, 400] };
const OUT_OF_SPACE = ["ENOSPC", "EDQUOT", "EFBIG"];

/** Finds out, before any long work, that each path can be written and is none of the `inputs`. */
export function checkWritable(paths: readonly string[], inputs: readonly string[] = []): void {
  for (const path of paths) {
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing) checkReplaceable(path, existing, inputs);
      tryWritingBeside(existing ? realpathSync(path) : path);
    } catch (error) {
      throw error instanceof InputError ? error : writeFailure(path, error, InputError);
    }
  }
}

function tryWritingBeside(path: string): void {
  const probe = temporaryBeside(path);
  try {
    writeFileSync(probe, "?");
  } finally {
    rmSync(probe, { force: true });
  }
}

function checkReplaceable(path: string, existing: Stats, inputs: readonly string[]): void {
  if (!existing.isFile())
    throw new InputError(`Cannot write ${path}: it is not a file. Choose another name.`);
  const isSame = (input: Stats): boolean => input.dev === existing.dev && input.ino === existing.ino;
  if (inputs.some((input) => isSame(statSync(input)))) {
    throw new InputError(`Cannot write ${path}: it is an input of this run. Choose another name.`);
  }
  // Unlike `access`, this also fails while Excel holds the file on Windows.
  closeSync(openSync(path, "r+"));
}

/** Makes an output folder, with its parents, and finds out that it takes files. */
export function prepareFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
    tryWritingBeside(join(path, "probe"));
  } catch (error) {
    if (errorCode(error) === "EEXIST")
      throw new InputError(`${path} is a file, not a folder. Choose another name.`);
    throw writeFailure(path, error, InputError);
  }
}

/**
 * Writes each file under a temporary name, and renames them once all are whole. A failure or Ctrl-C leaves the old
 * files as they were and no others. A whole file that cannot take its name is kept under another.
 */
export async function writeFiles(files: readonly OutputFile[]): Promise<void> {
  const pending = files.map(({ name, chunks }) => {
    const existing = statSync(name, { throwIfNoEntry: false });
    const target = existing ? realpathSync(name) : name;
    return {
      name,
      target,
      temporary: temporaryBeside(target),
      mode: existing?.mode,
      chunks: started(chunks),
    };
  });
  let isWhole = false;
  const cleanUp = (): void => {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    if (!isWhole) for (const { temporary } of pending) rmSync(temporary, { force: true });
  };
  const stop = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  let current = "";
  try {
    for (const { name, temporary, chunks, mode } of pending) {
      current = name;
      await writeWhole(temporary, chunks, mode);
    }
    isWhole = true;
    moveIntoPlace(pending);
  } catch (error) {
    throw errorCode(error) ? writeFailure(current, error, Error) : error;
  } finally {
    // A signal that came during the renames is delivered within two turns of the event loop, or lost.
    await setImmediate().then(setImmediate);
    cleanUp();
  }
}

function moveIntoPlace(files: readonly { name: string; temporary: string; target: string }[]): void {
  const kept = new Map<string, string>();
  const problems: string[] = [];
  for (const { name, temporary, target } of files) {
    // A sidecar goes where its file went, so that the old pair still belongs together.
    const [main, keptMain] = [...kept].find(([other]) => name.startsWith(`${other}.`)) ?? [];
    const error = tryRename(temporary, main ? keptMain + name.slice(main.length) : target);
    if (!error) continue;
    const other = freeName(name);
    kept.set(name, other);
    const place = tryRename(temporary, other) ? temporary : other;
    problems.push(`Cannot write ${name}: ${whyNotWritten(error)}. The result is kept as ${place}.`);
  }
  if (problems.length > 0) throw new Error(problems.join(" "));
}

/** The error, if it fails. It waits without yielding, so that Ctrl-C never comes between two renames. */
function tryRename(from: string, to: string, [waitMs, ...later] = HELD.waitsMs): unknown {
  try {
    return renameSync(from, to);
  } catch (error) {
    if (!waitMs || !HELD.codes.includes(errorCode(error) ?? "")) return error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    return tryRename(from, to, later);
  }
}

/** Such as "map-2.csv". */
function freeName(path: string, number = 2): string {
  const ending = extname(path);
  const name = `${path.slice(0, path.length - ending.length)}-${number}${ending}`;
  return existsSync(name) ? freeName(path, number + 1) : name;
}

function whyNotWritten(error: unknown): string {
  return errorCode(error) === "EBUSY" ? "another program holds it open" : reasonOf(error);
}

/** Takes the first chunk now. Some formats do all their work for it, which must not hold up Ctrl-C. */
function started<Chunk>(chunks: Iterable<Chunk>): Iterable<Chunk> {
  const iterator = chunks[Symbol.iterator]();
  const first = iterator.next();
  return (function* (): Generator<Chunk> {
    for (let next = first; !next.done; next = iterator.next()) yield next.value;
  })();
}

async function writeWhole(path: string, chunks: OutputFile["chunks"], mode?: number): Promise<void> {
  // Made at once, so that it cannot appear after Ctrl-C has cleaned up.
  writeFileSync(path, "", { flag: "wx" });
  const file = await open(path, "r+");
  try {
    // Some shared drives have no permissions to set.
    if (mode !== undefined) await file.chmod(mode).catch(() => {});
    for (const chunk of chunks) await file.writeFile(chunk);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** In the same folder, since only there is a rename atomic. Random, since machines may share the folder. */
function temporaryBeside(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 40)}.${randomBytes(6).toString("hex")}.tmp`);
}

/** A full disk is never wrong input; any other cause is of the given kind. */
function writeFailure(path: string, error: unknown, Kind: new (message: string) => Error): Error {
  const code = errorCode(error) ?? "";
  const start = `Cannot write ${path}:`;
  if (OUT_OF_SPACE.includes(code))
    return new Error(`${start} ${reasonOf(error)}. Free some space, or write elsewhere.`);
  if (code === "ENOENT")
    return new Kind(`${start} its folder does not exist. Create it, or choose another path.`);
  return new Kind(
    `${start} ${whyNotWritten(error)}. ${code === "EBUSY" ? "Close it there, or choose" : "Choose"} another path.`,
  );
}
