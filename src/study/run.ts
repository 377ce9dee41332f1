import { InputError, quote } from "../common/errors";
import { VERSION } from "../common/version";
import type { Engine, Job } from "../engines/engine";
import { openEngine } from "../engines/open-engine";
import type { Scenario } from "../scenario/schema";
import { linkModel, ownState } from "./link-models";
import type { Provenance, RunOptions } from "./results";

/** Runs `work` on the caller's open engine, or on one that is opened for it and closed after. */
export async function usingEngine<Result>(
  options: RunOptions,
  work: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  options.signal?.throwIfAborted();
  if (typeof options.engine === "object") return work(options.engine);
  const engine = await openEngine(options.engine);
  try {
    return await work(engine);
  } finally {
    await engine.close();
  }
}

export function provenance(scenario: Scenario, engine: Engine): Provenance {
  return { version: VERSION, scenario, engine: engine.info };
}

/** For one link on its own. */
export function scenarioJob(scenario: Scenario, defaultTrials: number, { signal }: RunOptions): Job {
  const trials = scenario.trials ?? defaultTrials;
  return { model: linkModel(scenario, ownState(scenario)), seed: scenario.seed, trials, signal };
}

/** An `onTrials` callback that reports progress towards `total` link trials. */
export function trialCounter(total: number, { onProgress }: RunOptions): (count: number) => void {
  let trials = 0;
  return (count) => {
    trials += count;
    onProgress?.({ fraction: Math.min(1, trials / total), trials });
  };
}

export function checkNumber(field: string, value: unknown, low: number, high: number): void {
  if (typeof value === "number" && value >= low && value <= high) return;
  throw new InputError(`${field}: ${quote(value)} is not valid. Use a number from ${low} to ${high}.`);
}

export function sortedDistinct(values: number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** The percentiles that a single link or point reports. */
export function reportedPercentiles(scenario: Scenario): number[] {
  return sortedDistinct([50, 67, 95, scenario.percentile]);
}
