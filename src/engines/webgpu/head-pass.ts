import { BLOCK, type ReducedModel, undecidedShare } from "../../ranging/reduced/reduced-model";
import type { Job, LinkRun } from "../engine";
import type { Gpu } from "./gpu";
import { HEAD_KERNEL, STAGE_KERNEL } from "./kernels";
import { packedModel } from "./packed-model";
import { RangingPass, trialConstants } from "./ranging-pass";
import { packStructs, structBytes } from "./structs";

/** As in shaders/layout.wgsl. */
const MOST_STAGES = 64;
/** Any trial of a batch may have to wait for a stage, which takes memory. */
const MOST_WAITING_TRIALS = 2 ** 20;
/** A stage's cost against the head's, and that of each block of gains. Complex matrices double it. */
const STAGE_WORK = 4;
const GAIN_BLOCK_WORK = 0.4;
/** Some trials have no peak in the head at any SINR, and with late taps all do. */
const LEAST_UNDECIDED_SHARE = 0.005;

type Pipelines = [head: GPUComputePipeline, stage: GPUComputePipeline | undefined];

let emptyQueueLengths: ArrayBuffer | undefined;

/** Runs trials through shaders/head.wgsl and stage.wgsl. */
export class HeadPass extends RangingPass {
  readonly mostTrials: number;
  readonly #reduced: ReducedModel;
  readonly #pipelines: Pipelines;
  readonly #model: GPUBuffer;
  readonly #stages: GPUBufferBinding[];
  readonly #moreGains: GPUBuffer;
  #bound: { buffers: GPUBuffer[]; groups: GPUBindGroup[] } | undefined;

  static async compile(
    gpu: Gpu,
    job: Job,
    reduced: ReducedModel,
    keepErrors: boolean,
  ): Promise<() => HeadPass> {
    const variant = { ...trialConstants(job, keepErrors), IS_COMPLEX: reduced.isComplex };
    const compiling = Promise.all([
      gpu.pipeline(HEAD_KERNEL, variant),
      reduced.stages.length > 0 ? gpu.pipeline(STAGE_KERNEL, variant) : undefined,
    ]);
    // While they compile.
    packedModel(job.model, reduced);
    const pipelines = await compiling;
    return () => new HeadPass(gpu, job, keepErrors, reduced, pipelines);
  }

  private constructor(gpu: Gpu, job: Job, keepErrors: boolean, reduced: ReducedModel, pipelines: Pipelines) {
    super(gpu, job, keepErrors);
    const packed = packedModel(job.model, reduced);
    const stages = gpu.upload("stages", GPUBufferUsage.UNIFORM, packed.stages);
    const { workgroupSize, trialsPerThread, batchTrials } = gpu.tuning;
    const mostWaiting = Math.min(
      MOST_WAITING_TRIALS,
      gpu.device.limits.maxComputeWorkgroupsPerDimension * workgroupSize * trialsPerThread,
    );
    this.mostTrials = Math.min(
      batchTrials,
      reduced.stages.length > 0 ? mostWaiting : gpu.largestBindingBytes / 4,
    );
    this.#reduced = reduced;
    this.#pipelines = pipelines;
    this.#model = gpu.upload("model", GPUBufferUsage.UNIFORM, packed.model);
    this.#stages = Array.from({ length: 1 + reduced.stages.length }, (_, index) => ({
      buffer: stages,
      offset: index * packed.stageStrideBytes,
      size: structBytes("Stage"),
    }));
    this.#moreGains = gpu.upload("more gains", GPUBufferUsage.STORAGE, packed.moreGains);
  }

  workPerTrial({ sinrDb }: LinkRun): number {
    const { stages, gainCount, isComplex } = this.#reduced;
    const factor = isComplex ? 2 : 1;
    if (stages.length === 0) return factor;
    const undecided = Math.max(undecidedShare(this.job.model, this.#reduced, sinrDb), LEAST_UNDECIDED_SHARE);
    return factor * (1 + undecided * stages.length * (STAGE_WORK + (GAIN_BLOCK_WORK * gainCount) / BLOCK));
  }

  protected dispatch(shared: GPUBuffer[], linkCount: number, trialCount: number): void {
    const { gpu } = this;
    const [head, stage] = this.#pipelines;
    const slots = stage ? linkCount * trialCount : 1;
    const waiting = gpu.buffer("waiting trials", GPUBufferUsage.STORAGE, slots * structBytes("Waiting"));
    // A dispatch cannot write the buffer that sizes it, so the stages take turns with two queues.
    const queues = ["even queue", "odd queue"].map((label) => this.#emptyQueue(label, slots));
    const [headGroup, ...stageGroups] = this.#bindGroups(shared, queues, waiting);
    gpu.compute("ranging", (pass) => {
      pass.setPipeline(head);
      pass.setBindGroup(0, headGroup);
      pass.dispatchWorkgroups(gpu.workgroupsFor(trialCount, linkCount), linkCount);
      if (!stage) return;
      pass.setPipeline(stage);
      stageGroups.forEach((group, index) => {
        pass.setBindGroup(0, group);
        pass.dispatchWorkgroupsIndirect(queues[index % 2], index * structBytes("QueueLength"));
      });
    });
  }

  /** The head's, then each stage's. They last until a buffer is replaced by a larger one. */
  #bindGroups(shared: GPUBuffer[], queues: GPUBuffer[], waiting: GPUBuffer): GPUBindGroup[] {
    const buffers = [...shared, ...queues, waiting];
    if (this.#bound?.buffers.every((buffer, index) => buffer === buffers[index])) return this.#bound.groups;
    const [head, stage] = this.#pipelines;
    const groups = this.#stages.map((matrices, index) => {
      const common = [...shared, matrices, this.#model, queues[index % 2]];
      return index === 0 || !stage
        ? this.gpu.bind(head, common)
        : this.gpu.bind(stage, [...common, queues[(index + 1) % 2], this.#moreGains, waiting]);
    });
    this.#bound = { buffers, groups };
    return groups;
  }

  #emptyQueue(label: string, slots: number): GPUBuffer {
    emptyQueueLengths ??= packStructs("QueueLength", new Array(MOST_STAGES).fill({ one: [1, 1] }));
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.INDIRECT;
    const queue = this.gpu.buffer(label, usage, emptyQueueLengths.byteLength + 4 * slots);
    this.gpu.device.queue.writeBuffer(queue, 0, emptyQueueLengths);
    return queue;
  }
}
