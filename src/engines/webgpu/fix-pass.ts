import { scramble } from "../../common/random";
import { BIN_COUNT } from "../../ranging/histogram";
import type { FixQuantiles } from "../engine";
import type { ErrorRows, FixJob, FixLinks, RowChoices } from "../fix-job";
import type { Gpu } from "./gpu";
import { emptyHistograms, HISTOGRAM_BYTES, mostHistograms } from "./histograms";
import { FIX_KERNEL } from "./kernels";
import { QuantilesPass } from "./quantiles-pass";
import type { Pass, Scheduler, TrialRange } from "./scheduler";
import { packColumns, packScalars } from "./structs";

/** What solving costs for each link, against a link trial that ends in the head. */
const WORK_PER_LINK = { "least-squares": 0.3, robust: 0.8 };

/** Puts links on the device for the fix kernel, tile by tile. Points are known by their number in the call. */
export interface LinkFeed {
  readonly mostRuns: number;
  readonly mostTrials: number;
  /** What the links cost, for each trial of a point. */
  readonly workPerTrial: number;
  /** Returns the height of each point above sea level. */
  startTile(points: number[]): ArrayLike<number>;
  /** The `FixLink`s for these trials of the tile. */
  links(range: TrialRange): GPUBuffer;
  /** Reads back what else is wanted of the tile, which the next one overwrites. */
  finish?(points: number[]): Promise<void>;
}

/** Some points' links, and how to get them onto the device. */
export interface FedPoints {
  points: number[];
  compile(): Promise<() => LinkFeed>;
}

export interface FixWork {
  job: FixJob;
  rows: ErrorRows;
  keys: Uint32Array;
  perPoint: number;
  /** Whether each trial has links of its own. */
  hasOwnLinks: boolean;
}

/** The fixes of links that the host has found. */
export function fixQuantiles(
  scheduler: Scheduler,
  job: FixJob,
  rows: ErrorRows,
  links: FixLinks,
  percentiles: number[],
): Promise<FixQuantiles> {
  const { keys, batch } = links;
  const fed = { points: [...keys.keys()], compile: async () => () => hostFeed(scheduler.gpu, rows, links) };
  return solveFixes(
    scheduler,
    { job, rows, keys, perPoint: batch.perPoint, hasOwnLinks: false },
    [fed],
    percentiles,
  );
}

function hostFeed(gpu: Gpu, { rowLength }: ErrorRows, { batch, weight, scaleM, rows }: FixLinks): LinkFeed {
  let tile: GPUBuffer;
  return {
    mostRuns: Infinity,
    mostTrials: Infinity,
    workPerTrial: 0,
    startTile(points) {
      const [first, count] = [points[0] * batch.perPoint, points.length * batch.perPoint];
      const start = (row: Uint32Array) => (link: number) => row[first + link] * rowLength;
      const [down, up]: RowChoices[] = [rows[0], rows[rows.length - 1]];
      const packed = packColumns("FixLink", count, {
        xM: batch.xM.subarray(first),
        yM: batch.yM.subarray(first),
        heightM: batch.heightM.subarray(first),
        biasM: batch.biasM.subarray(first),
        weight: weight.subarray(first),
        scaleM: scaleM.subarray(first),
        lowerRow: start(down.lowerRow),
        upperRow: start(down.upperRow),
        upperShare: down.upperShare.subarray(first),
        ...(up !== down && {
          uplinkLowerRow: start(up.lowerRow),
          uplinkUpperRow: start(up.upperRow),
          uplinkUpperShare: up.upperShare.subarray(first),
        }),
      });
      tile = gpu.upload("links", GPUBufferUsage.STORAGE, packed);
      return batch.altitudeM.subarray(points[0]);
    },
    links: () => tile,
  };
}

export async function solveFixes(
  scheduler: Scheduler,
  work: FixWork,
  groups: FedPoints[],
  percentiles: number[],
): Promise<FixQuantiles> {
  const { gpu } = scheduler;
  const { job, keys } = work;
  const axes = job.height ? 2 : 1;
  const [reader, pipeline] = await Promise.all([
    QuantilesPass.open(gpu, job.trials, axes * keys.length, percentiles),
    fixPipeline(gpu, work),
  ]);
  const pooled = new Float64Array(axes * BIN_COUNT);
  const solve = ({ points, compile }: FedPoints): Promise<void> =>
    scheduler.run({
      job,
      runs: points,
      compile: () => compile().then((open) => () => new FixPass(gpu, work, pipeline, open())),
      async finish({ tile, feed }, first, count) {
        const [bytes] = await Promise.all([
          gpu.read(tile.pooled, axes * HISTOGRAM_BYTES),
          reader.read(
            tile.histograms,
            axes * count,
            (run) => axes * points[first + Math.floor(run / axes)] + (run % axes),
          ),
          feed.finish?.(points.slice(first, first + count)),
        ]);
        for (let axis = 0; axis < axes; axis++) {
          const [counts, sums] = [
            new Uint32Array(bytes, axis * HISTOGRAM_BYTES),
            pooled.subarray(axis * BIN_COUNT),
          ];
          for (let bin = 0; bin < BIN_COUNT; bin++) sums[bin] += counts[bin];
        }
      },
    });
  await Promise.all(groups.map(solve));
  return { ...reader.quantiles, pooled };
}

export function fixPipeline(
  gpu: Gpu,
  { job, rows, perPoint, hasOwnLinks }: Omit<FixWork, "keys">,
): Promise<GPUComputePipeline> {
  const isRoundTrip = job.technique === "multi-rtt";
  return gpu.pipeline(FIX_KERNEL, {
    LINKS: perPoint,
    DRAWS_ERRORS: rows.isDrawn,
    HAS_OWN_LINKS: hasOwnLinks,
    HAS_BIAS: job.hasDetours,
    HAS_LINK_ERROR: job.linkErrorM > 0,
    HAS_SHARED_ERROR: job.sharedErrorM > 0,
    HAS_REPORT_STEP: job.reportStepM > 0,
    SHARES_CHANNEL: isRoundTrip && job.sharesChannel,
    IS_ROBUST: job.solver === "robust",
    HAS_CLOCK: !isRoundTrip,
    SOLVES_HEIGHT: job.height !== undefined,
  });
}

interface Tile {
  pointCount: number;
  points: GPUBuffer;
  histograms: GPUBuffer;
  pooled: GPUBuffer;
}

/** Solves fixes with shaders/fix.wgsl, into histograms for each point and for the tile. */
class FixPass implements Pass<number> {
  readonly mostRuns: number;
  readonly mostTrials: number;
  readonly feed: LinkFeed;
  readonly #gpu: Gpu;
  readonly #work: FixWork;
  readonly #axes: number;
  readonly #pipeline: GPUComputePipeline;
  readonly #errorsM: GPUBuffer;
  #tile: Tile | undefined;

  constructor(gpu: Gpu, work: FixWork, pipeline: GPUComputePipeline, feed: LinkFeed) {
    const { rows, job } = work;
    this.#axes = job.height ? 2 : 1;
    this.mostRuns = Math.min(Math.floor(mostHistograms(gpu) / this.#axes), feed.mostRuns);
    this.mostTrials = Math.min(gpu.tuning.batchTrials, feed.mostTrials);
    this.feed = feed;
    this.#gpu = gpu;
    this.#work = work;
    this.#pipeline = pipeline;
    // An empty buffer cannot be bound.
    this.#errorsM = gpu.uploadOnce("error rows", GPUBufferUsage.STORAGE, rows, () =>
      rows.errorsM.length > 0 ? rows.errorsM : new Float32Array(1),
    );
  }

  get tile(): Tile {
    if (!this.#tile) throw new RangeError("No tile has been started.");
    return this.#tile;
  }

  workPerTrial(): number {
    return this.#work.perPoint * WORK_PER_LINK[this.#work.job.solver] + this.feed.workPerTrial;
  }

  startTile(points: number[]): void {
    const gpu = this.#gpu;
    const fields = {
      key: points.map((point) => this.#work.keys[point]),
      altitudeM: this.feed.startTile(points),
    };
    this.#tile = {
      pointCount: points.length,
      points: gpu.upload(
        "fix points",
        GPUBufferUsage.STORAGE,
        packColumns("FixPoint", points.length, fields),
      ),
      histograms: emptyHistograms(gpu, "histograms", this.#axes * points.length),
      pooled: emptyHistograms(gpu, "pooled histogram", this.#axes),
    };
  }

  submit(range: TrialRange): void {
    const gpu = this.#gpu;
    const { job, rows } = this.#work;
    const { pointCount, points, histograms, pooled } = this.tile;
    const links = this.feed.links(range);
    const batch = { ...job, ...job.height, ...range, seed: scramble(job.seed), rowLength: rows.rowLength };
    const uniform = gpu.upload("batch", GPUBufferUsage.UNIFORM, packScalars("FixBatch", [batch]));
    const bindings = [uniform, points, links, this.#errorsM, histograms, pooled];
    gpu.dispatch(this.#pipeline, bindings, gpu.workgroupsFor(range.trialCount, pointCount), pointCount);
  }
}
