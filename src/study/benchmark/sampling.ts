import { median } from "d3-array";
import type { Spread } from "./run-file";

/** One warm-up step multiplies the size by no more, since a very short run says little about a long one. */
const FASTEST_GROWTH = 16;

/** Firefox reports finished work on a 100 ms timer (its bug 1870699), so there no job takes less. */
const OVERHEADS_PER_REPEAT = 6;

export interface Sampling {
  repeats: number;
  /** How long each repeat should take. */
  repeatMs: number;
  signal?: AbortSignal;
}

/** Work of any whole size from `least` to `most`. `timeMs` does it, and says how long it took. */
export interface ScalableWork {
  least: number;
  most: number;
  timeMs: (size: number) => Promise<number>;
}

export function spreadOf(samples: number[]): Spread {
  return { median: median(samples) ?? Number.NaN, min: Math.min(...samples), max: Math.max(...samples) };
}

export async function elapsedMs(work: () => Promise<unknown>): Promise<number> {
  const startMs = performance.now();
  await work();
  return performance.now() - startMs;
}

export async function repeated<Sample>(
  { repeats, signal }: Sampling,
  measure: () => Promise<Sample>,
): Promise<Sample[]> {
  const samples: Sample[] = [];
  while (samples.length < repeats) {
    signal?.throwIfAborted();
    samples.push(await measure());
  }
  return samples;
}

/** Runs ever more of the work, and gives the size that takes about `repeatMs`, or longer where even the least is slow. */
export async function warmUp({ least, most, timeMs }: ScalableWork, sampling: Sampling): Promise<number> {
  // The first run may include compiling, so its time is not used.
  await timeMs(least);
  let tookMs = await timeMs(least);
  const wantedMs = Math.max(sampling.repeatMs, OVERHEADS_PER_REPEAT * tookMs);
  for (let size = least; ; tookMs = await timeMs(size)) {
    sampling.signal?.throwIfAborted();
    const growth = Math.min(FASTEST_GROWTH, wantedMs / tookMs);
    size = Math.max(least, Math.min(most, Math.round(size * growth)));
    if (growth < 2 || size === most) return size;
  }
}

/** Units of work per second, after a warm-up. */
export async function measureRate(work: ScalableWork, sampling: Sampling): Promise<Spread> {
  const size = await warmUp(work, sampling);
  return spreadOf(await repeated(sampling, async () => (1000 * size) / (await work.timeMs(size))));
}
