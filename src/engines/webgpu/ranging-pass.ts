import { scramble } from "../../common/random";
import { LIGHT_M_PER_S } from "../../common/units";
import { noiseFloor } from "../../ranging/model";
import type { Job, LinkRun } from "../engine";
import type { Gpu } from "./gpu";
import { emptyHistograms, mostHistograms } from "./histograms";
import type { Constants } from "./kernels";
import type { Pass, TrialRange } from "./scheduler";
import { packScalars, packStructs } from "./structs";

/** The overrides of shaders/trial.wgsl. */
export function trialConstants({ model }: Job, keepErrors: boolean): Constants {
  return { KEEP_ERRORS: keepErrors, HAS_EXCESS_DELAY: model.excessDelay !== null };
}

/** What the ranging kernels share: their trials go into one histogram per link, or are kept one by one. */
export abstract class RangingPass implements Pass<LinkRun> {
  readonly mostRuns: number;
  abstract readonly mostTrials: number;
  protected readonly gpu: Gpu;
  protected readonly job: Job;
  readonly #keepErrors: boolean;
  #tile: { linkCount: number; links: GPUBuffer; histograms: GPUBuffer; errorsM: GPUBuffer } | undefined;

  constructor(gpu: Gpu, job: Job, keepErrors: boolean) {
    this.gpu = gpu;
    this.job = job;
    this.#keepErrors = keepErrors;
    this.mostRuns = mostHistograms(gpu);
  }

  abstract workPerTrial(link: LinkRun): number;

  /** `shared` are the first bindings, those of shaders/trial.wgsl. */
  protected abstract dispatch(shared: GPUBuffer[], linkCount: number, trialCount: number): void;

  get tile(): { linkCount: number; links: GPUBuffer; histograms: GPUBuffer; errorsM: GPUBuffer } {
    if (!this.#tile) throw new RangeError("No tile has been started.");
    return this.#tile;
  }

  startTile(runs: LinkRun[]): void {
    const { gpu, job } = this;
    const links = runs.map(({ sinrDb, key }) => ({ floor: noiseFloor(job.model, sinrDb), key }));
    const keptErrors = this.#keepErrors ? runs.length * job.trials : 1;
    this.#tile = {
      linkCount: runs.length,
      links: gpu.upload("links", GPUBufferUsage.STORAGE, packScalars("Link", links)),
      histograms: emptyHistograms(gpu, "histograms", this.#keepErrors ? 1 : runs.length),
      errorsM: gpu.buffer("errors", GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC, 4 * keptErrors),
    };
  }

  submit(range: TrialRange): void {
    const { seed, trials, model } = this.job;
    const { lgDelayS = { mean: 0, sigma: 0 }, mostM = 0 } = model.excessDelay ?? {};
    const batch = {
      ...range,
      seed: scramble(seed),
      trials,
      logExcessM: [Math.log2(LIGHT_M_PER_S * 10 ** lgDelayS.mean), Math.log2(10) * lgDelayS.sigma],
      // Shaders may assume that no infinity occurs.
      mostExcessM: Math.min(mostM, LIGHT_M_PER_S),
    };
    const { linkCount, links, histograms, errorsM } = this.tile;
    const uniform = this.gpu.upload("batch", GPUBufferUsage.UNIFORM, packStructs("Batch", [batch]));
    this.dispatch([uniform, links, histograms, errorsM], linkCount, range.trialCount);
  }
}
