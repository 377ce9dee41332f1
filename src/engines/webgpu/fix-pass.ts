import { scramble } from "../../common/random";
import type { FixJob, FixLink, FixPoint } from "../engine";
import type { Gpu } from "./gpu";
import { emptyHistograms, mostHistograms } from "./histograms";
import { FIX_KERNEL } from "./kernels";
import type { Pass, TrialRange } from "./scheduler";
import { packErrorsM, packScalars } from "./structs";

/** What solving costs for each link, against a link trial that ends in the head. */
const WORK_PER_LINK = { "least-squares": 0.3, robust: 0.8 };

/** What fills up a point that has fewer links than others. */
const NO_LINK: FixLink = {
  xM: 0,
  yM: 0,
  heightM: 0,
  weight: 0,
  scaleM: 1,
  lowerRow: 0,
  upperRow: 0,
  upperShare: 0,
};

interface Tile {
  pointCount: number;
  links: GPUBuffer;
  histograms: GPUBuffer;
  pooled: GPUBuffer;
}

/** Solves fixes with shaders/fix.wgsl, into one histogram per point and one for the tile. */
export class FixPass implements Pass<FixPoint> {
  readonly mostRuns: number;
  readonly mostTrials: number;
  readonly #gpu: Gpu;
  readonly #job: FixJob;
  readonly #linkCount: number;
  readonly #pipeline: GPUComputePipeline;
  readonly #errorsM: GPUBuffer;
  #tile: Tile | undefined;

  static async compile(gpu: Gpu, job: FixJob, linkCount: number): Promise<() => FixPass> {
    const pipeline = await gpu.pipeline(FIX_KERNEL, {
      LINKS: linkCount,
      DRAWS_ERRORS: job.rows.isDrawn,
      HAS_CLOCK_ERROR: job.syncErrorM > 0,
      HAS_REPORT_STEP: job.reportStepM > 0,
      IS_ROBUST: job.solver === "robust",
    });
    return () => new FixPass(gpu, job, linkCount, pipeline);
  }

  private constructor(gpu: Gpu, job: FixJob, linkCount: number, pipeline: GPUComputePipeline) {
    this.mostRuns = mostHistograms(gpu);
    this.mostTrials = gpu.tuning.batchTrials;
    this.#gpu = gpu;
    this.#job = job;
    this.#linkCount = linkCount;
    this.#pipeline = pipeline;
    this.#errorsM = gpu.upload("error rows", GPUBufferUsage.STORAGE, packErrorsM(job.rows.errorsM));
  }

  get tile(): Tile {
    if (!this.#tile) throw new RangeError("No tile has been started.");
    return this.#tile;
  }

  workPerTrial(): number {
    return this.#linkCount * WORK_PER_LINK[this.#job.solver];
  }

  startTile(points: FixPoint[]): void {
    const { rowLength } = this.#job.rows;
    const links: (FixLink & { key: number })[] = [];
    for (const point of points) {
      for (let rank = 0; rank < this.#linkCount; rank++) {
        const link = point.links[rank] ?? NO_LINK;
        links.push({
          ...link,
          lowerRow: link.lowerRow * rowLength,
          upperRow: link.upperRow * rowLength,
          key: point.key,
        });
      }
    }
    this.#tile = {
      pointCount: points.length,
      links: this.#gpu.upload("links", GPUBufferUsage.STORAGE, packScalars("FixLink", links)),
      histograms: emptyHistograms(this.#gpu, "histograms", points.length),
      pooled: emptyHistograms(this.#gpu, "pooled histogram", 1),
    };
  }

  submit(range: TrialRange): void {
    const gpu = this.#gpu;
    const { seed, rows, syncErrorM, reportStepM } = this.#job;
    const { pointCount, links, histograms, pooled } = this.tile;
    const batch = { ...range, seed: scramble(seed), rowLength: rows.rowLength, syncErrorM, reportStepM };
    const uniform = gpu.upload("batch", GPUBufferUsage.UNIFORM, packScalars("FixBatch", [batch]));
    gpu.compute("fixes", (pass) => {
      pass.setPipeline(this.#pipeline);
      pass.setBindGroup(0, gpu.bind(this.#pipeline, [uniform, links, this.#errorsM, histograms, pooled]));
      pass.dispatchWorkgroups(gpu.workgroupsFor(range.trialCount, pointCount), pointCount);
    });
  }
}
