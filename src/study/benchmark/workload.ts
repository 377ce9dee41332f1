import { LIMITS } from "../../common/limits";
import type { Engine, Job } from "../../engines/engine";
import { ErrorDistribution } from "../../ranging/distribution";
import { rangingModel } from "../../ranging/model";
import { parseScenario } from "../../scenario/parse";
import type { ResourceBlocks } from "../../signal/lte/numerology";
import type { Spread } from "./run-file";
import { elapsedMs, measureRate, type Sampling, type ScalableWork } from "./sampling";

/** What every measurement runs, but for the one thing that it varies. Saved runs compare only while this stays. */
export const WORKLOAD = { channel: "ETU", rb: 100, sinrDb: 25, estimator: "first-peak" } as const;

/** The job whose time is split: about as much as the table of one map. */
export const SPLIT_JOB = { links: 32, trials: 20_000 } as const;

const LEAST_TRIALS = 16;

export interface Variation {
  rb?: ResourceBlocks;
  sinrDb?: number;
}

export function workloadJob(trials: number, signal?: AbortSignal, rb: ResourceBlocks = WORKLOAD.rb): Job {
  const scenario = parseScenario({ channel: WORKLOAD.channel, estimator: WORKLOAD.estimator, rb });
  return { model: rangingModel(scenario), seed: scenario.seed, trials, signal };
}

/** From the first dispatch until the CDFs are on the host, as `otdoa timing` counts it. */
export async function simulateLinks(
  engine: Engine,
  job: Job,
  linkCount = 1,
  sinrDb: number = WORKLOAD.sinrDb,
): Promise<ErrorDistribution[]> {
  const links = Array.from({ length: linkCount }, (_, key) => ({ sinrDb, key }));
  const histograms = await engine.timingHistograms(job, links);
  return histograms.map((counts) => new ErrorDistribution(counts, job.trials));
}

/** One link, with any number of trials. */
export function linkWork(engine: Engine, job: Job, sinrDb?: number): ScalableWork {
  return {
    least: LEAST_TRIALS,
    most: LIMITS.trials,
    timeMs: (trials) => elapsedMs(() => simulateLinks(engine, { ...job, trials }, 1, sinrDb)),
  };
}

/** In trials per second. */
export function measureThroughput(
  engine: Engine,
  sampling: Sampling,
  { rb, sinrDb }: Variation = {},
): Promise<Spread> {
  return measureRate(linkWork(engine, workloadJob(0, sampling.signal, rb), sinrDb), sampling);
}
