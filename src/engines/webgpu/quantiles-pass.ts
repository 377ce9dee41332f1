import { percentileRank } from "../../ranging/histogram";
import { type Quantiles, WEIGHT_PERCENTILE } from "../engine";
import type { Gpu } from "./gpu";
import { packStructs, unpackErrorsM } from "./structs";

/** Reads quantiles from histograms with shaders/quantiles.wgsl. */
export class QuantilesPass {
  readonly #gpu: Gpu;
  readonly #pipeline: GPUComputePipeline;
  readonly #trials: number;

  constructor(gpu: Gpu, pipeline: GPUComputePipeline, trials: number) {
    this.#gpu = gpu;
    this.#pipeline = pipeline;
    this.#trials = trials;
  }

  percentiles(histograms: GPUBuffer, count: number, percentiles: number[]): Promise<Quantiles> {
    const ranks = percentiles.map((percentile) => percentileRank(percentile, this.#trials));
    return this.#read(this.#run("quantiles", histograms, count, ranks, 0), count, ranks.length);
  }

  /** The σ that weights each link in a fix: on the device for the solver, and on the host with the miss rates. */
  weights(histograms: GPUBuffer, count: number): { buffer: GPUBuffer; quantiles: Promise<Quantiles> } {
    const buffer = this.#run("link quantiles", histograms, count, [0], WEIGHT_PERCENTILE);
    return { buffer, quantiles: this.#read(buffer, count, 1) };
  }

  #run(
    label: string,
    histograms: GPUBuffer,
    histogramCount: number,
    ranks: number[],
    successPercentile: number,
  ): GPUBuffer {
    const gpu = this.#gpu;
    const reading = { histogramCount, trials: this.#trials, rankCount: ranks.length, successPercentile };
    const output = gpu.buffer(
      label,
      GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC,
      4 * histogramCount * (ranks.length + 1),
    );
    const bindings = gpu.bind(this.#pipeline, [
      gpu.upload("reading", GPUBufferUsage.UNIFORM, packStructs("Reading", [reading])),
      histograms,
      gpu.upload("ranks", GPUBufferUsage.STORAGE, Uint32Array.of(...ranks, 0).buffer),
      output,
    ]);
    gpu.compute("quantiles", (pass) => {
      pass.setPipeline(this.#pipeline);
      pass.setBindGroup(0, bindings);
      pass.dispatchWorkgroups(Math.ceil(histogramCount / gpu.tuning.workgroupSize));
    });
    return output;
  }

  async #read(buffer: GPUBuffer, count: number, rankCount: number): Promise<Quantiles> {
    const values = unpackErrorsM(await this.#gpu.read(buffer, 4 * count * (rankCount + 1)));
    const isRate = (at: number): boolean => at % (rankCount + 1) === rankCount;
    return {
      errorsM: values.filter((_, at) => !isRate(at)),
      failureRates: values.filter((_, at) => isRate(at)),
    };
  }
}
