import { EngineError } from "../common/errors";
import type { PointM } from "../common/units";
import type { SolverName } from "../positioning/solvers";
import type { RangingModel } from "../ranging/model";

export const ENGINE_NAMES = ["webgpu", "gpujs", "reference"] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];
export type EngineChoice = EngineName | "auto";

/** A kernel did not compile on this device. Another engine may still do the job. */
export class KernelError extends EngineError {}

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

export interface Trials {
  seed: number;
  /** Per link, or per point. */
  trials: number;
  signal?: AbortSignal;
  /** Called with the number of trials, of all links or points, finished since the last call. */
  onTrials?: (count: number) => void;
}

export interface Job extends Trials {
  model: RangingModel;
}

/** Rows of signed timing errors; Infinity for a miss. */
export interface ErrorRows {
  errorsM: Float32Array;
  rowLength: number;
  /** If so, each fix draws any error of a link's rows. Otherwise fix n takes error n of its lower row. */
  isDrawn: boolean;
}

export interface FixJob extends Trials {
  rows: ErrorRows;
  solver: SolverName;
  /** The σ of each site's clock. */
  syncErrorM: number;
  /** 0 for no rounding. */
  reportStepM: number;
}

/** A site relative to the true position. An error comes from its upper row in `upperShare` of the fixes. */
export interface FixLink extends PointM {
  heightM: number;
  /** 1 / σ², or 0 for a link that is never used. */
  weight: number;
  /** For `robust`. */
  scaleM: number;
  lowerRow: number;
  upperRow: number;
  upperShare: number;
}

/** Its random numbers depend on (seed, key, trial) alone. */
export interface FixPoint {
  key: number;
  /** Strongest first. */
  links: FixLink[];
}

/** Percentiles of |error| for each link or point. */
export interface Quantiles {
  /** At [run × percentiles + index]; Infinity where the percentile falls among the failures. */
  errorsM: Float32Array;
  /** Per run, the share of trials that missed, or gave no fix. */
  failureRates: Float32Array;
}

export interface FixQuantiles extends Quantiles {
  /** The histogram of all points' fixes together. */
  pooled: Float64Array;
}

/** Runs the Monte Carlo. Calls may overlap; each result depends on its own arguments alone. Percentiles rise. */
export interface Engine {
  readonly info: EngineInfo;
  /** Compiles what a link needs, so that a timed run does not include it. */
  prepare(model: RangingModel, sinrDb: number): Promise<void>;
  /** The histogram of |timing error| of each link, in the bins of `ranging/histogram`. */
  timingHistograms(job: Job, links: LinkRun[]): Promise<Uint32Array[]>;
  timingQuantiles(job: Job, links: LinkRun[], percentiles: number[]): Promise<Quantiles>;
  /** Every trial's signed timing error in metres, link after link; Infinity for a miss. */
  timingErrorsM(job: Job, links: LinkRun[]): Promise<Float32Array>;
  /** Percentiles of the distance between simulated fixes and the truth. */
  fixQuantiles(job: FixJob, points: FixPoint[], percentiles: number[]): Promise<FixQuantiles>;
  /** Frees the device and threads. */
  close(): Promise<void>;
}

export function emptyQuantiles(runs: number, percentiles: number[]): Quantiles {
  return { errorsM: new Float32Array(runs * percentiles.length), failureRates: new Float32Array(runs) };
}
