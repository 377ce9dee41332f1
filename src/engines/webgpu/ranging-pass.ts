import { scramble } from "../../common/random";
import { noiseFloor, type RangingModel } from "../../ranging/model";
import { NOISE_REACH } from "../../ranging/reduced/outlook";
import { type ReducedModel, reducedModel } from "../../ranging/reduced/reduced-model";
import type { FixJob, FixRun, Job, LinkRun } from "../engine";
import type { Gpu } from "./gpu";
import { HEAD_KERNEL, HISTOGRAM_LENGTH, STAGE_KERNEL } from "./kernels";
import { packedModel } from "./packed-model";
import { packStructs, structBytes } from "./structs";

/** As in shaders/layout.wgsl. */
const MOST_STAGES = 128;
const HISTOGRAM_BYTES = 4 * HISTOGRAM_LENGTH;
const MOST_TILE_LINKS = 1024;
/** A stage's cost against the head's, and the share of stages that a trial takes at any SINR. */
const STAGE_WORK = 3;
const LEAST_STAGE_SHARE = { "first-peak": 0.01, "max-peak": 0.2, "leading-peak": 1 };

/** Some trials of every link, or point, of a tile. */
export interface TrialRange {
  firstTrial: number;
  trialCount: number;
}

/** The buffers of one tile of links. */
export interface Tile {
  linkCount: number;
  links: GPUBuffer;
  histograms: GPUBuffer;
  errorsM: GPUBuffer;
}

type Pipelines = [head: GPUComputePipeline, stage: GPUComputePipeline | undefined];

export function compileRanging(gpu: Gpu, model: RangingModel, keepErrors: boolean): Promise<Pipelines> {
  const { isComplex, stages } = reducedModel(model);
  const variant = {
    IS_COMPLEX: +isComplex,
    FIRST_PEAK: +(model.estimator === "first-peak"),
    KEEP_ERRORS: +keepErrors,
    COPY_MATRICES: +gpu.tuning.copyMatrices,
  };
  const pipelines = [
    gpu.pipeline(HEAD_KERNEL, variant),
    stages.length > 0 ? gpu.pipeline(STAGE_KERNEL, variant) : undefined,
  ] as const;
  packedModel(model);
  return Promise.all(pipelines);
}

export function uploadBatch(gpu: Gpu, job: Job & Partial<FixJob>, range: TrialRange): GPUBuffer {
  const batch = { ...range, seed: scramble(job.seed), trials: job.trials, syncErrorM: job.syncErrorM ?? 0 };
  return gpu.upload("batch", GPUBufferUsage.UNIFORM, packStructs("Batch", [batch]));
}

export function clearHistograms(gpu: Gpu, count: number): GPUBuffer {
  const histograms = gpu.buffer(
    "histograms",
    GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC,
    count * HISTOGRAM_BYTES,
  );
  gpu.clear(histograms, count * HISTOGRAM_BYTES);
  return histograms;
}

/** Runs trials through shaders/head.wgsl and stage.wgsl into one histogram per link. One at a time per device. */
export class RangingPass {
  /** What the device's limits and the tuning allow. */
  readonly mostLinks: number;
  readonly mostTrials: number;
  readonly #gpu: Gpu;
  readonly #job: Job;
  readonly #reduced: ReducedModel;
  readonly #pipelines: Pipelines;
  readonly #keepErrors: boolean;
  readonly #model: GPUBuffer;
  readonly #stages: GPUBufferBinding[];
  readonly #moreGains: GPUBuffer;
  #bound: { buffers: GPUBuffer[]; groups: GPUBindGroup[] } | undefined;

  constructor(gpu: Gpu, job: Job, pipelines: Pipelines, keepErrors: boolean) {
    const packed = packedModel(job.model);
    const stages = gpu.upload("stages", GPUBufferUsage.UNIFORM, packed.stages);
    const { workgroupSize, trialsPerThread, batchTrials } = gpu.tuning;
    const mostWorkgroups = gpu.device.limits.maxComputeWorkgroupsPerDimension;
    this.mostLinks = Math.min(
      MOST_TILE_LINKS,
      mostWorkgroups,
      Math.floor(gpu.largestBindingBytes / HISTOGRAM_BYTES),
    );
    this.mostTrials = Math.min(
      batchTrials,
      mostWorkgroups * workgroupSize * trialsPerThread,
      Math.floor(gpu.largestBindingBytes / structBytes("Waiting")),
    );
    this.#gpu = gpu;
    this.#job = job;
    this.#reduced = reducedModel(job.model);
    this.#pipelines = pipelines;
    this.#keepErrors = keepErrors;
    this.#model = gpu.upload("model", GPUBufferUsage.UNIFORM, packed.model);
    this.#stages = Array.from({ length: 1 + this.#reduced.stages.length }, (_, index) => ({
      buffer: stages,
      offset: index * packed.stageStrideBytes,
      size: structBytes("Stage"),
    }));
    this.#moreGains = gpu.upload("more gains", GPUBufferUsage.STORAGE, packed.moreGains);
  }

  /** A rough cost of one trial, against one that ends in the head. It spans a factor of 100 over the SINRs. */
  workPerTrial({ sinrDb }: LinkRun): number {
    const { model } = this.#job;
    const { stages, signalPowers, fixedAmplitude } = this.#reduced;
    const needed =
      (model.estimator === "first-peak" ? model.threshold : NOISE_REACH) * noiseFloor(model, sinrDb);
    const undecided = 1 - Math.exp(-needed / (signalPowers[0] + fixedAmplitude ** 2));
    return 1 + STAGE_WORK * stages.length * Math.max(undecided, LEAST_STAGE_SHARE[model.estimator]);
  }

  startTile(runs: (LinkRun & Partial<FixRun[number]>)[]): Tile {
    const gpu = this.#gpu;
    const links = runs.map(({ sinrDb, key, xM = 0, yM = 0 }) => ({
      floor: noiseFloor(this.#job.model, sinrDb),
      key,
      xM,
      yM,
    }));
    const keptErrors = this.#keepErrors ? runs.length * this.#job.trials : 1;
    return {
      linkCount: runs.length,
      links: gpu.upload("links", GPUBufferUsage.STORAGE, packStructs("Link", links)),
      histograms: clearHistograms(gpu, runs.length),
      errorsM: gpu.buffer("errors", GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC, 4 * keptErrors),
    };
  }

  run(tile: Tile, range: TrialRange): void {
    const gpu = this.#gpu;
    const [head, stage] = this.#pipelines;
    // Sized once for the largest batch, since clearing a new buffer costs as much as a small batch.
    const slots = stage ? this.mostTrials : 1;
    const waiting = gpu.buffer("waiting trials", GPUBufferUsage.STORAGE, slots * structBytes("Waiting"));
    // A dispatch cannot write the buffer that sizes it, so the stages take turns with two queues.
    const queues = ["even queue", "odd queue"].map((label) => this.#emptyQueue(label, slots));
    const shared = [
      this.#model,
      uploadBatch(gpu, this.#job, range),
      tile.links,
      tile.histograms,
      tile.errorsM,
      waiting,
    ];
    const [headGroup, ...stageGroups] = this.#bindGroups(shared, queues);
    gpu.compute("ranging", (pass) => {
      pass.setPipeline(head);
      pass.setBindGroup(0, headGroup);
      pass.dispatchWorkgroups(gpu.workgroupsFor(range.trialCount), tile.linkCount);
      if (!stage) return;
      pass.setPipeline(stage);
      stageGroups.forEach((group, index) => {
        pass.setBindGroup(0, group);
        pass.dispatchWorkgroupsIndirect(queues[index % 2], index * structBytes("QueueLength"));
      });
    });
  }

  /** The head's, then each stage's. They last until a buffer is replaced by a larger one. */
  #bindGroups(shared: GPUBuffer[], queues: GPUBuffer[]): GPUBindGroup[] {
    const buffers = [...shared, ...queues];
    if (this.#bound?.buffers.every((buffer, index) => buffer === buffers[index])) return this.#bound.groups;
    const [head, stage] = this.#pipelines;
    const groups = this.#stages.map((matrices, index) => {
      const written = [...shared, queues[index % 2], matrices];
      return index === 0 || !stage
        ? this.#gpu.bind(head, written)
        : this.#gpu.bind(stage, [...written, queues[(index + 1) % 2], this.#moreGains]);
    });
    this.#bound = { buffers, groups };
    return groups;
  }

  #emptyQueue(label: string, slots: number): GPUBuffer {
    const lengths = packStructs("QueueLength", new Array(MOST_STAGES).fill({ one: [1, 1] }));
    const queue = this.#gpu.buffer(
      label,
      GPUBufferUsage.STORAGE | GPUBufferUsage.INDIRECT,
      lengths.byteLength + 4 * slots,
    );
    this.#gpu.device.queue.writeBuffer(queue, 0, lengths);
    return queue;
  }
}
