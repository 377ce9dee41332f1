import { percentileRank } from "../../ranging/histogram";
import { emptyQuantiles, type Quantiles } from "../engine";
import type { Gpu } from "./gpu";
import { QUANTILES_KERNEL } from "./kernels";
import { packScalars, unpackErrorsM } from "./structs";

/** Reads quantiles from histograms with shaders/quantiles.wgsl, tile by tile. */
export class QuantilesPass {
  readonly quantiles: Quantiles;
  readonly #gpu: Gpu;
  readonly #pipeline: GPUComputePipeline;
  readonly #trials: number;
  readonly #ranks: Uint32Array;

  static async open(gpu: Gpu, trials: number, runs: number, percentiles: number[]): Promise<QuantilesPass> {
    return new QuantilesPass(gpu, await gpu.pipeline(QUANTILES_KERNEL), trials, runs, percentiles);
  }

  private constructor(
    gpu: Gpu,
    pipeline: GPUComputePipeline,
    trials: number,
    runs: number,
    percentiles: number[],
  ) {
    this.quantiles = emptyQuantiles(runs, percentiles);
    this.#gpu = gpu;
    this.#pipeline = pipeline;
    this.#trials = trials;
    this.#ranks = Uint32Array.from(percentiles, (percentile) => percentileRank(percentile, trials));
  }

  /** `runOf` says which run each histogram belongs to. */
  async read(
    histograms: GPUBuffer,
    histogramCount: number,
    runOf: (histogram: number) => number,
  ): Promise<void> {
    const gpu = this.#gpu;
    const rankCount = this.#ranks.length;
    const bytes = 4 * histogramCount * (rankCount + 1);
    const reading = { histogramCount, trials: this.#trials, rankCount };
    const output = gpu.buffer("quantiles", GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC, bytes);
    const bindings = gpu.bind(this.#pipeline, [
      gpu.upload("reading", GPUBufferUsage.UNIFORM, packScalars("Reading", [reading])),
      histograms,
      gpu.upload("ranks", GPUBufferUsage.STORAGE, Uint32Array.of(...this.#ranks, 0)),
      output,
    ]);
    gpu.compute("quantiles", (pass) => {
      pass.setPipeline(this.#pipeline);
      pass.setBindGroup(0, bindings);
      pass.dispatchWorkgroups(Math.ceil(histogramCount / gpu.tuning.workgroupSize));
    });
    const values = unpackErrorsM(await gpu.read(output, bytes));
    const { errorsM, failureRates } = this.quantiles;
    for (let histogram = 0, at = 0; histogram < histogramCount; histogram++) {
      const run = runOf(histogram);
      for (let rank = 0; rank < rankCount; rank++) errorsM[run * rankCount + rank] = values[at++];
      failureRates[run] = values[at++];
    }
  }
}
