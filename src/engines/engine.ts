import type { PointM } from "../common/units";
import type { RangingModel } from "../ranging/model";

export const ENGINE_NAMES = ["webgpu", "gpujs", "reference"] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];
export type EngineChoice = EngineName | "auto";

export interface EngineInfo {
  name: EngineName;
  /** What does the arithmetic, such as the adapter's name or "WebAssembly, 2 threads". */
  device: string;
  /** True only for a real GPU. */
  hardware: boolean;
  /** Why this is not a hardware WebGPU adapter, and how to get one. */
  notice?: string;
}

/** One link's Monte Carlo. Its random numbers depend on (seed, key, trial) alone. */
export interface LinkRun {
  sinrDb: number;
  /** A 32-bit number that no other link of the study has. */
  key: number;
}

export interface Job {
  model: RangingModel;
  seed: number;
  /** Per link. */
  trials: number;
  signal?: AbortSignal;
  /** Called with the number of link trials finished since the last call. */
  onTrials?: (count: number) => void;
}

/** One grid point's links, strongest first, with each site's place relative to the true position. */
export type FixRun = (LinkRun & PointM)[];

export interface FixJob extends Job {
  syncErrorM: number;
}

/** The percentile of a link's detected trials that weights it in a fix. */
export const WEIGHT_PERCENTILE = 67;

/** Percentiles of |error| for each link or point. */
export interface Quantiles {
  /** At [run × percentiles + index]; Infinity where the percentile falls among the failures. */
  errorsM: Float32Array;
  /** Per run, the share of trials that missed, or gave no fix. */
  failureRates: Float32Array;
}

export interface FixQuantiles extends Quantiles {
  /** Per link, point after point. */
  missRates: Float32Array;
}

/** Runs the Monte Carlo. Calls may overlap; each result depends on its own arguments alone. Percentiles rise. */
export interface Engine {
  readonly info: EngineInfo;
  /** Compiles what the model needs, so that a timed run does not include it. */
  prepare(model: RangingModel): Promise<void>;
  /** The histogram of |timing error| of each link, in the bins of `ranging/histogram`. */
  timingHistograms(job: Job, links: LinkRun[]): Promise<Uint32Array[]>;
  timingQuantiles(job: Job, links: LinkRun[], percentiles: number[]): Promise<Quantiles>;
  /** Every trial's signed timing error in metres; Infinity for a miss. */
  timingErrorsM(job: Job, link: LinkRun): Promise<Float32Array>;
  /** Percentiles of the distance between simulated fixes and the truth. All points have equally many links. */
  fixQuantiles(job: FixJob, points: FixRun[], percentiles: number[]): Promise<FixQuantiles>;
  /** Frees the device and threads. */
  close(): Promise<void>;
}
