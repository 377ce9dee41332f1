import type { Engine } from "../engines/engine";
import type { RunOptions } from "./results";

export interface StudyOptions extends RunOptions {
  engine: Engine;
  seed: number;
}

/** Options whose progress from 0 to 1 is reported as the stretch from `start` to `end`. */
export function stretch(options: StudyOptions, start: number, end: number): StudyOptions {
  options.signal?.throwIfAborted();
  return {
    ...options,
    onProgress: ({ fraction, trials }) =>
      options.onProgress?.({ fraction: start + fraction * (end - start), trials }),
  };
}

/** Computes each item in turn, with an equal stretch of the progress for each. */
export async function inTurn<Item, Result>(
  items: readonly Item[],
  options: StudyOptions,
  compute: (item: Item, options: StudyOptions) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const [index, item] of items.entries()) {
    results.push(await compute(item, stretch(options, index / items.length, (index + 1) / items.length)));
  }
  return results;
}
