import type { Gpu } from "./gpu";
import { HISTOGRAM_LENGTH } from "./kernels";

export const HISTOGRAM_BYTES = 4 * HISTOGRAM_LENGTH;
const MOST_TILE_HISTOGRAMS = 2048;

/** How many links or points a tile may have. */
export function mostHistograms(gpu: Gpu): number {
  const fitting = Math.floor(gpu.largestBindingBytes / HISTOGRAM_BYTES);
  return Math.min(MOST_TILE_HISTOGRAMS, gpu.device.limits.maxComputeWorkgroupsPerDimension, fitting);
}

export function emptyHistograms(gpu: Gpu, label: string, count: number): GPUBuffer {
  const histograms = gpu.buffer(
    label,
    GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC,
    count * HISTOGRAM_BYTES,
  );
  gpu.clear(histograms, count * HISTOGRAM_BYTES);
  return histograms;
}
