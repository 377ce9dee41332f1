import { BIN_COUNT } from "../../ranging/histogram";
import type { FixJob, FixQuantiles, FixRun, Job, LinkRun, Quantiles } from "../engine";
import { compileFix, runFixes } from "./fix-pass";
import { HISTOGRAM_LENGTH, QUANTILES_KERNEL } from "./kernels";
import { QuantilesPass } from "./quantiles-pass";
import { clearHistograms } from "./ranging-pass";
import type { Scheduler } from "./scheduler";
import { unpackErrorsM } from "./structs";

export async function timingHistograms(
  scheduler: Scheduler,
  job: Job,
  links: LinkRun[],
): Promise<Uint32Array[]> {
  const tiles = await scheduler.run({
    job,
    groups: links.map((link) => [link]),
    keepErrors: false,
    finish: (tile) => ({
      result: scheduler.gpu.read(tile.histograms, 4 * HISTOGRAM_LENGTH * tile.linkCount),
    }),
  });
  return tiles.flatMap((bytes) =>
    Array.from(
      { length: bytes.byteLength / (4 * HISTOGRAM_LENGTH) },
      (_, link) => new Uint32Array(bytes, 4 * HISTOGRAM_LENGTH * link, BIN_COUNT),
    ),
  );
}

export async function timingQuantiles(
  scheduler: Scheduler,
  job: Job,
  links: LinkRun[],
  percentiles: number[],
): Promise<Quantiles> {
  const quantiles = await quantilesPass(scheduler, job);
  const tiles = await scheduler.run({
    job,
    groups: links.map((link) => [link]),
    keepErrors: false,
    finish: (tile) => ({ result: quantiles.percentiles(tile.histograms, tile.linkCount, percentiles) }),
  });
  return joinQuantiles(tiles);
}

export async function timingErrorsM(scheduler: Scheduler, job: Job, link: LinkRun): Promise<Float32Array> {
  // The caller's job may be one for fixes, whose clock error is no part of a timing error.
  const withoutClockError: FixJob = { ...job, syncErrorM: 0 };
  const [bytes] = await scheduler.run({
    job: withoutClockError,
    groups: [[link]],
    keepErrors: true,
    finish: (tile) => ({ result: scheduler.gpu.read(tile.errorsM, 4 * job.trials) }),
  });
  return unpackErrorsM(bytes);
}

export async function fixQuantiles(
  scheduler: Scheduler,
  job: FixJob,
  points: FixRun[],
  percentiles: number[],
): Promise<FixQuantiles> {
  const { gpu } = scheduler;
  const linksPerPoint = points[0].length;
  const [quantiles, pipeline] = await Promise.all([
    quantilesPass(scheduler, job),
    compileFix(gpu, linksPerPoint),
  ]);
  const tiles = await scheduler.run({
    job,
    groups: points,
    keepErrors: true,
    async finish(tile) {
      const pointCount = tile.linkCount / linksPerPoint;
      const weights = quantiles.weights(tile.histograms, tile.linkCount);
      // It is awaited below, unless the job is cancelled first.
      weights.quantiles.catch(() => {});
      const fixTile = {
        ...tile,
        pointCount,
        linkQuantiles: weights.buffer,
        histograms: clearHistograms(gpu, pointCount),
      };
      await scheduler.inBatches(job, { workPerTrial: FIX_WORK_PER_LINK * tile.linkCount }, (range) =>
        runFixes(gpu, pipeline, job, fixTile, range),
      );
      return {
        result: Promise.all([
          quantiles.percentiles(fixTile.histograms, pointCount, percentiles),
          weights.quantiles,
        ]),
      };
    },
  });
  return {
    ...joinQuantiles(tiles.map(([fixes]) => fixes)),
    missRates: join(tiles.map(([, links]) => links.failureRates)),
  };
}

/** What solving costs, against the link trials that end in the head. */
const FIX_WORK_PER_LINK = 0.5;

async function quantilesPass({ gpu }: Scheduler, job: Job): Promise<QuantilesPass> {
  return new QuantilesPass(gpu, await gpu.pipeline(QUANTILES_KERNEL), job.trials);
}

function joinQuantiles(tiles: Quantiles[]): Quantiles {
  return {
    errorsM: join(tiles.map((tile) => tile.errorsM)),
    failureRates: join(tiles.map((tile) => tile.failureRates)),
  };
}

function join(parts: Float32Array[]): Float32Array {
  const joined = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
