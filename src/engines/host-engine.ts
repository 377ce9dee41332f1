import { drawExcessDelayM } from "../channel/clusters";
import { createPacer } from "../common/pacing";
import { Random, STREAM } from "../common/random";
import { ErrorDistribution } from "../ranging/distribution";
import { BIN_COUNT, countErrors } from "../ranging/histogram";
import type { RangingModel } from "../ranging/model";
import {
  type Engine,
  type EngineInfo,
  emptyQuantiles,
  type FixJob,
  type FixPoint,
  type FixQuantiles,
  type Job,
  type LinkRun,
  type Quantiles,
} from "./engine";
import { HostFixes } from "./host-fixes";

/** The same range of trials of several links. */
export interface TrialBlock {
  links: LinkRun[];
  firstTrial: number;
  trialCount: number;
}

/** Draws timing errors, and leaves all statistics to the host. */
export interface Sampler {
  readonly info: EngineInfo;
  /** The most link trials to ask for at once. */
  readonly blockTrials: number;
  prepare(model: RangingModel, sinrDb: number): Promise<void>;
  /** Signed errors in metres with no excess delay, link after link; Infinity for a miss. Calls may overlap. It heeds `job.signal`. */
  sample(job: Job, block: TrialBlock): Promise<Float32Array>;
  close(): Promise<void>;
}

/** An engine that collects histograms and solves fixes on the host. */
export class HostEngine implements Engine {
  readonly info: EngineInfo;
  readonly #sampler: Sampler;

  constructor(sampler: Sampler) {
    this.#sampler = sampler;
    this.info = sampler.info;
  }

  prepare(model: RangingModel, sinrDb: number): Promise<void> {
    return this.#sampler.prepare(model, sinrDb);
  }

  async timingHistograms(job: Job, links: LinkRun[]): Promise<Uint32Array[]> {
    const histograms: Uint32Array[] = [];
    for await (const counts of this.#histograms(job, links)) histograms.push(counts);
    return histograms;
  }

  async timingQuantiles(job: Job, links: LinkRun[], percentiles: number[]): Promise<Quantiles> {
    const quantiles = emptyQuantiles(links.length, percentiles);
    let link = 0;
    for await (const counts of this.#histograms(job, links)) {
      setQuantiles(quantiles, link++, new ErrorDistribution(counts, job.trials), percentiles);
    }
    return quantiles;
  }

  async timingErrorsM(job: Job, links: LinkRun[]): Promise<Float32Array> {
    const allErrorsM = new Float32Array(links.length * job.trials);
    for await (const { link, firstTrial, errorsM } of this.#pieces(job, links))
      allErrorsM.set(errorsM, link * job.trials + firstTrial);
    return allErrorsM;
  }

  async fixQuantiles(job: FixJob, points: FixPoint[], percentiles: number[]): Promise<FixQuantiles> {
    const quantiles = emptyQuantiles(points.length, percentiles);
    const pooled = new Float64Array(BIN_COUNT);
    const distancesM = new Float32Array(job.trials);
    const pace = createPacer(job.signal);
    for (const [index, point] of points.entries()) {
      const fixes = new HostFixes(job, point);
      for (let trial = 0; trial < job.trials; trial++) {
        if (trial % 1024 === 0) await pace();
        const offsetM = fixes.nextOffsetM();
        distancesM[trial] = offsetM ? Math.sqrt(offsetM.xM ** 2 + offsetM.yM ** 2) : Infinity;
      }
      countErrors(distancesM, pooled);
      setQuantiles(quantiles, index, ErrorDistribution.of(distancesM), percentiles);
      job.onTrials?.(job.trials);
    }
    return { ...quantiles, pooled };
  }

  close(): Promise<void> {
    return this.#sampler.close();
  }

  async *#histograms(job: Job, links: LinkRun[]): AsyncGenerator<Uint32Array> {
    let counts = new Uint32Array(BIN_COUNT);
    for await (const { errorsM, isLast } of this.#pieces(job, links)) {
      countErrors(errorsM, counts);
      if (!isLast) continue;
      yield counts;
      counts = new Uint32Array(BIN_COUNT);
    }
  }

  /** Every link's errors in order, in pieces no larger than the sampler's block. */
  async *#pieces(job: Job, links: LinkRun[]): AsyncGenerator<Piece> {
    const { blockTrials } = this.#sampler;
    const linksPerBlock = Math.max(1, Math.floor(blockTrials / job.trials));
    const pace = createPacer(job.signal);
    for (let firstLink = 0; firstLink < links.length; firstLink += linksPerBlock) {
      const blockLinks = links.slice(firstLink, firstLink + linksPerBlock);
      for (let firstTrial = 0; firstTrial < job.trials; firstTrial += blockTrials) {
        await pace();
        const trialCount = Math.min(blockTrials, job.trials - firstTrial);
        const blockErrorsM = await this.#sampler.sample(job, { links: blockLinks, firstTrial, trialCount });
        job.onTrials?.(blockErrorsM.length);
        for (let link = 0; link < blockLinks.length; link++) {
          const errorsM = blockErrorsM.subarray(link * trialCount, (link + 1) * trialCount);
          addExcessDelays(job, blockLinks[link], firstTrial, errorsM);
          yield {
            link: firstLink + link,
            firstTrial,
            errorsM,
            isLast: firstTrial + trialCount === job.trials,
          };
        }
      }
    }
  }
}

interface Piece {
  link: number;
  firstTrial: number;
  errorsM: Float32Array;
  /** Whether it ends the link's trials. */
  isLast: boolean;
}

function addExcessDelays(
  { model, seed }: Job,
  { key }: LinkRun,
  firstTrial: number,
  errorsM: Float32Array,
): void {
  if (!model.excessDelay) return;
  for (let trial = 0; trial < errorsM.length; trial++) {
    errorsM[trial] += drawExcessDelayM(
      model.excessDelay,
      new Random(seed, STREAM.excess, key, firstTrial + trial),
    );
  }
}

function setQuantiles(
  quantiles: Quantiles,
  run: number,
  distribution: ErrorDistribution,
  percentiles: number[],
): void {
  quantiles.errorsM.set(
    percentiles.map((percentile) => distribution.percentileM(percentile)),
    run * percentiles.length,
  );
  quantiles.failureRates[run] = distribution.failureRate;
}
