import { SITES_FLATNESS } from "../../positioning/collinear";
import { SOLVER_TOLERANCES } from "../../positioning/solver";
import type { FixJob } from "../engine";
import type { Gpu } from "./gpu";
import { FIX_KERNEL } from "./kernels";
import { type Tile, type TrialRange, uploadBatch } from "./ranging-pass";

export function compileFix(gpu: Gpu, linksPerPoint: number): Promise<GPUComputePipeline> {
  return gpu.pipeline(FIX_KERNEL, { ...SOLVER_TOLERANCES, SITES_FLATNESS, LINKS: linksPerPoint });
}

/** A tile whose links are simulated, with an empty histogram for each of its points. */
export interface FixTile extends Tile {
  pointCount: number;
  linkQuantiles: GPUBuffer;
}

/** Solves a range of every point's fixes with shaders/fix.wgsl. */
export function runFixes(
  gpu: Gpu,
  pipeline: GPUComputePipeline,
  job: FixJob,
  tile: FixTile,
  range: TrialRange,
): void {
  const resources = [
    uploadBatch(gpu, job, range),
    tile.links,
    tile.linkQuantiles,
    tile.errorsM,
    tile.histograms,
  ];
  gpu.compute("fixes", (pass) => {
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, gpu.bind(pipeline, resources));
    pass.dispatchWorkgroups(gpu.workgroupsFor(range.trialCount), tile.pointCount);
  });
}
