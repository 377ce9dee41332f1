import { isClusters } from "../../ranging/model";
import { drawnBlocks, type ScanModel, scanModel } from "../../ranging/scan/scan-model";
import type { Job, LinkRun } from "../engine";
import type { Gpu } from "./gpu";
import { TABLE_KERNEL } from "./kernels";
import { ScanPass, scanConstants } from "./scan-pass";
import { structBytes } from "./structs";

/** Each thread keeps a window. Where that would take more memory, fewer threads run more trials each. */
const MOST_KEPT_BYTES = 2 ** 26;
/** In scans: what it costs to make and keep a window, and then to search it for one row. */
const WINDOW_WORK = 1.5;
const ROW_WORK = 0.04;
/** Compiling takes longer than a table does. With room for this many clusters, one kernel serves LOS, NLOS and indoors. */
const SHARED_CLUSTERS = 20;

/** Runs the rows of a table through shaders/table.wgsl. To the scheduler they are one run. */
export class TablePass extends ScanPass {
  readonly #rows: LinkRun[];

  /** The weakest row comes first. */
  static async compileRows(
    gpu: Gpu,
    job: Job,
    rows: LinkRun[],
    keepErrors: boolean,
  ): Promise<() => TablePass> {
    const scan = scanModel(job.model);
    const tapCount = isClusters(job.model.channel) ? Math.max(scan.tapCount, SHARED_CLUSTERS) : scan.tapCount;
    const constants = {
      ...scanConstants(job, { ...scan, tapCount }, keepErrors),
      // Without an excess delay, its limit is 0.
      HAS_EXCESS_DELAY: true,
      KEPT_BLOCKS: keptBlocks(scan),
    };
    const pipeline = await gpu.pipeline(TABLE_KERNEL, constants);
    return () => new TablePass(gpu, job, keepErrors, scan, pipeline, rows);
  }

  private constructor(
    gpu: Gpu,
    job: Job,
    keepErrors: boolean,
    scan: ScanModel,
    pipeline: GPUComputePipeline,
    rows: LinkRun[],
  ) {
    super(gpu, job, keepErrors, scan, pipeline);
    this.#rows = rows;
  }

  override workPerTrial(): number {
    return super.workPerTrial() * (WINDOW_WORK + ROW_WORK * this.#rows.length);
  }

  override startTile(): void {
    super.startTile(this.#rows);
  }

  protected override dispatch(
    [batch, links, ...results]: GPUBuffer[],
    rowCount: number,
    trialCount: number,
  ): void {
    const { gpu, pipeline } = this;
    const groupBytes = gpu.tuning.workgroupSize * keptBlocks(this.scan) * structBytes("KeptBlock");
    const workgroups = Math.min(gpu.workgroupsFor(trialCount, 1), Math.floor(MOST_KEPT_BYTES / groupBytes));
    const kept = gpu.buffer("kept blocks", GPUBufferUsage.STORAGE, workgroups * groupBytes);
    // The kernel counts the rows by this binding's size.
    const rows = { buffer: links, size: rowCount * structBytes("Link") };
    gpu.compute("ranging", (pass) => {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, gpu.bind(pipeline, [batch, rows, ...results, ...this.model, kept]));
      pass.dispatchWorkgroups(workgroups);
    });
  }
}

function keptBlocks({ window }: ScanModel): number {
  return drawnBlocks(window) + 1;
}
