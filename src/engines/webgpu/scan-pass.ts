import { K_SCALING } from "../../channel/clusters";
import { isClusters } from "../../ranging/model";
import { BLOCK } from "../../ranging/reduced/reduced-model";
import {
  HALF_LENGTH,
  MIDPOINT_WEIGHTS,
  POLYNOMIAL_FROM_SAMPLES,
  SAMPLE_OFFSETS,
} from "../../ranging/scan/interpolation";
import { ALL_PASS } from "../../ranging/scan/noise-filter";
import {
  blockAt,
  drawnBlocks,
  NOISE_REACH,
  type ScanModel,
  scanModel,
  scanWork,
  UNROLLED_TAPS,
} from "../../ranging/scan/scan-model";
import type { Job } from "../engine";
import type { Gpu } from "./gpu";
import { type Constants, SCAN_KERNEL, SHORT_SCAN_KERNEL } from "./kernels";
import { blocksOf } from "./packed-model";
import { RangingPass, trialConstants } from "./ranging-pass";
import { packStructs } from "./structs";

/** The overrides of the shaders that every scan has. */
export function scanConstants(job: Job, scan: ScanModel, keepErrors: boolean): Constants {
  const { estimator, channel } = job.model;
  const unrolledTaps = Math.min(scan.tapCount, UNROLLED_TAPS);
  return {
    ...trialConstants(job, keepErrors),
    TAP_COUNT: scan.tapCount,
    UNROLLED_TAPS: unrolledTaps,
    UNROLLED_GROUPS: Math.ceil(unrolledTaps / BLOCK),
    HAS_GAP: scan.gapSlope > 0,
    HAS_CLUSTERS: isClusters(channel),
    PERIOD_BLOCKS: scan.periodBlocks,
    NEEDS_LARGEST: estimator !== "first-peak",
    EARLIEST_PEAK: estimator !== "max-peak",
  };
}

/** Runs trials through shaders/scan.wgsl. */
export class ScanPass extends RangingPass {
  readonly mostTrials: number;
  protected readonly scan: ScanModel;
  protected readonly pipeline: GPUComputePipeline;
  protected readonly model: GPUBuffer[];

  static async compile(gpu: Gpu, job: Job, keepErrors: boolean): Promise<() => ScanPass> {
    const scan = scanModel(job.model);
    const [firstBlock, drawn] = [blockAt(scan.window[0]), drawnBlocks(scan.window)];
    const pipeline = await gpu.pipeline(scan.isShort ? SHORT_SCAN_KERNEL : SCAN_KERNEL, {
      ...scanConstants(job, scan, keepErrors),
      ...(scan.isShort && { FIRST_BLOCK: firstBlock, SEARCHED_BLOCKS: drawn - 2, DRAWN_BLOCKS: drawn }),
    });
    return () => new ScanPass(gpu, job, keepErrors, scan, pipeline);
  }

  protected constructor(
    gpu: Gpu,
    job: Job,
    keepErrors: boolean,
    scan: ScanModel,
    pipeline: GPUComputePipeline,
  ) {
    super(gpu, job, keepErrors);
    const offsetsRad = SAMPLE_OFFSETS.map((offset) => (Math.PI * offset) / scan.period);
    const values = {
      ...scan,
      clusters: { ...scan.clusters, kScaling: K_SCALING, count: scan.tapCount },
      settledMemory: blocksOf(scan.settledMemory)[0].re,
      allPass: ALL_PASS,
      midpointWeights: MIDPOINT_WEIGHTS,
      evenFromNear: mirroredColumns(0, [0, 1, 2, 3]),
      evenFromFar: mirroredColumns(0, [4, 5]),
      oddFromNear: mirroredColumns(1, [0, 1, 2, 3]),
      oddFromFar: mirroredColumns(1, [4, 5]),
      offsetTurns: [...offsetsRad.map(Math.cos), ...offsetsRad.map(Math.sin)],
      halfLength: HALF_LENGTH,
      noiseReach: NOISE_REACH,
    };
    const groups = Array.from({ length: Math.ceil(scan.delays.length / BLOCK) }, (_, group) => ({
      delays: scan.delays.slice(BLOCK * group, BLOCK * (group + 1)),
      amplitudes: scan.amplitudes.slice(BLOCK * group, BLOCK * (group + 1)),
    }));
    this.mostTrials = Math.min(gpu.tuning.batchTrials, gpu.largestBindingBytes / 4);
    this.pipeline = pipeline;
    this.scan = scan;
    this.model = [
      gpu.upload("scan", GPUBufferUsage.UNIFORM, packStructs("Scan", [values])),
      gpu.upload("taps", GPUBufferUsage.STORAGE, packStructs("TapGroup", groups)),
    ];
  }

  workPerTrial(): number {
    return scanWork(this.scan);
  }

  protected dispatch(shared: GPUBuffer[], linkCount: number, trialCount: number): void {
    const { gpu } = this;
    gpu.compute("ranging", (pass) => {
      pass.setPipeline(this.pipeline);
      pass.setBindGroup(0, gpu.bind(this.pipeline, [...shared, ...this.model]));
      pass.dispatchWorkgroups(gpu.workgroupsFor(trialCount, linkCount), linkCount);
    });
  }
}

/** The even or odd coefficients per unit of these samples, which are counted outwards from the block's centre. */
function mirroredColumns(parity: number, samples: number[]): number[] {
  const { re, columns } = POLYNOMIAL_FROM_SAMPLES;
  return samples.flatMap((sample) =>
    [0, 2, 4, 6].map((term) => re[(term + parity) * columns + columns / 2 + sample]),
  );
}
