import * as z from "zod";
import { InputError, listChoices, quote } from "../../common/errors";
import { ENGINE_NAMES } from "../../engines/engine";

export const RUN_FORMAT = { format: "otdoa-lab-benchmark", formatVersion: 1 } as const;
export const LONGEST_NAME = 80;
/** As many as the plots have colours. */
const MOST_RUNS = 8;
const LONGEST_TEXT = 2000;
const LONGEST_LIST = 64;

const text = z.string("Use text").max(LONGEST_TEXT, `Use at most ${LONGEST_TEXT} characters`);
const flag = z.boolean("Use true or false");

function choice<const Names extends readonly string[]>(names: Names): z.ZodType<Names[number]> {
  return z.enum(names, `Use ${listChoices(names)}`);
}

function between(low: number, high: number): z.ZodNumber {
  return z.number(`Use a number from ${low} to ${high.toExponential()}`).min(low).max(high);
}

function object<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape> {
  return z.object(shape, `Use an object with ${Object.keys(shape).join(", ")}`);
}

/** Its length is checked first, so that a huge list is refused without a look at its entries. */
function list<Entry extends z.ZodType>(entry: Entry, least = 0): z.ZodType<z.output<Entry>[]> {
  const entries = z.array(z.unknown(), `Use a list of ${least} to ${LONGEST_LIST} entries`);
  return entries
    .min(least)
    .max(LONGEST_LIST)
    .pipe(z.array(entry) as z.ZodType<z.output<Entry>[], unknown[]>);
}

/** Of the repeats of one measurement. */
export interface Spread {
  median: number;
  min: number;
  max: number;
}

function spread(value: z.ZodNumber): z.ZodType<Spread> {
  return object({ median: value, min: value, max: value }).refine(
    ({ median, min, max }) => min <= median && median <= max,
    "Use a median from min to max",
  );
}

const count = between(1, 1e15);
const rate = spread(between(0.001, 1e18));
const durationMs = spread(between(0, 1e9));
const clock = choice(["timestamps", "host"]);

const name = z.string(`Use text of 1 to ${LONGEST_NAME} characters`).trim().min(1).max(LONGEST_NAME);

const engineSchema = object({
  name: choice(ENGINE_NAMES),
  device: text,
  hardware: flag,
  trialsPerSecond: rate,
  byBandwidth: list(object({ rb: between(1, 1e3), trialsPerSecond: rate })),
  bySinr: list(object({ sinrDb: between(-1e3, 1e3), trialsPerSecond: rate })),
});

const webgpuSchema = object({
  adapter: object({
    vendor: text,
    architecture: text,
    device: text,
    description: text,
    timestampQueries: flag,
  }),
  tuning: object({ workgroupSize: count, trialsPerThread: count, batchTrials: count }),
  byWorkgroupSize: list(object({ workgroupSize: count, trialsPerSecond: rate })),
  byBatchSize: list(object({ batchTrials: count, trialsPerSecond: rate })),
  timeSplit: object({
    clock,
    compileMs: durationMs,
    kernelMs: durationMs,
    readbackMs: durationMs,
    hostMs: durationMs,
  }),
  arithmetic: object({ flopPerTrial: count, kernelFlopPerSecond: rate, peakFlopPerSecond: rate }),
});

const runSchema = object({
  format: z.literal(RUN_FORMAT.format),
  formatVersion: z.literal(RUN_FORMAT.formatVersion, `Use ${RUN_FORMAT.formatVersion}`),
  version: text,
  name,
  date: z.iso.datetime({ offset: true, error: "Use a time such as 2026-01-31T12:00:00Z" }),
  quick: flag,
  repeats: count,
  machine: object({ runtime: text, processor: text.nullable(), cores: count }),
  engines: list(engineSchema, 1),
  missingEngines: list(object({ name: choice(ENGINE_NAMES), reason: text })),
  webgpu: webgpuSchema.nullable(),
});

/** One machine's measurements, as they are saved. docs/performance.md describes each key. */
export type BenchmarkRun = z.output<typeof runSchema>;
export type EngineStudy = z.output<typeof engineSchema>;
export type WebGpuStudy = z.output<typeof webgpuSchema>;
export type KernelClock = z.output<typeof clock>;

/** Checks a saved run. Keys that it does not know are dropped, so a later release may add some. */
export function parseRun(json: unknown): BenchmarkRun {
  const { format, formatVersion } = Object(json) as Record<string, unknown>;
  if (format !== RUN_FORMAT.format) {
    throw new InputError("This is not a saved benchmark run. Save one with otdoa bench --out run.json.");
  }
  if (typeof formatVersion === "number" && formatVersion > RUN_FORMAT.formatVersion) {
    throw new InputError(
      `formatVersion: ${formatVersion} is newer than this release reads (${RUN_FORMAT.formatVersion}). Update otdoa-lab.`,
    );
  }
  return checked(runSchema, json);
}

export function runJson(run: BenchmarkRun): string {
  return `${JSON.stringify(run, null, 2)}\n`;
}

/** `field` names the flag or control in the message. */
export function parseRunName(typed: string, field: string): string {
  return checked(name, typed, field);
}

export function checkRunCount(runs: number): void {
  if (runs > MOST_RUNS)
    throw new InputError(`${runs} runs are too many to overlay. Use at most ${MOST_RUNS}.`);
}

function checked<Value>(schema: z.ZodType<Value>, input: unknown, field?: string): Value {
  const result = schema.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const problem = issue.input === undefined ? "a value is missing" : `${quote(issue.input)} is not valid`;
  throw new InputError(`${field ?? z.core.toDotPath(issue.path)}: ${problem}. ${issue.message}.`);
}
