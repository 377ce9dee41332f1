import { InputError, messageOf } from "../../common/errors";
import { decodeText } from "../../formats/text";
import { parseJson } from "../../scenario/parse";
import { type BenchmarkOptions, runBenchmark } from "../../study/benchmark/run-benchmark";
import { type BenchmarkRun, parseRun } from "../../study/benchmark/run-file";
import { type CallOptions, serve } from "../compute/rpc";

/** A run takes about 10 kB. */
const LARGEST_FILE_BYTES = 1e6;

const services = {
  measure: (settings: Pick<BenchmarkOptions, "name" | "quick">, { signal, onProgress }: CallOptions) =>
    runBenchmark({
      ...settings,
      machine: { runtime: browserName(), processor: null, cores: navigator.hardwareConcurrency || 1 },
      signal,
      onProgress: (fraction) => onProgress?.({ fraction, trials: 0 }),
    }),

  async read(file: File): Promise<BenchmarkRun> {
    if (file.size > LARGEST_FILE_BYTES)
      throw new InputError(`${file.name} is too large to be a saved run. Choose a file that Save wrote.`);
    const { text } = decodeText(new Uint8Array(await file.arrayBuffer()), file.name);
    const json = parseJson(text, file.name);
    try {
      return parseRun(json);
    } catch (error) {
      throw new InputError(`${file.name}: ${messageOf(error)}`);
    }
  },
};

/** Each browser also names those that it descends from, so the order matters. */
const BROWSERS = { Edg: "Edge", Firefox: "Firefox", Chrome: "Chrome", Version: "Safari" };

function browserName(): string {
  for (const [token, name] of Object.entries(BROWSERS)) {
    const release = new RegExp(`${token}/(\\d+)`).exec(navigator.userAgent)?.[1];
    if (release) return `${name} ${release}`;
  }
  return "A browser";
}

export type Services = typeof services;

serve(services);
