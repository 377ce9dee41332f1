import code from "../../../shaders/arithmetic-peak.wgsl?raw";
import type { Gpu } from "../../engines/webgpu/gpu";

// As in shaders/arithmetic-peak.wgsl.
const WORKGROUP_SIZE = 64;
export const PEAK_CHAINS = 12;
export const PEAK_STEPS_PER_ROUND = 64;

/** Enough to fill a large GPU, given each thread's independent chains. */
const THREADS = 2 ** 16;
const FLOAT_BYTES = 4;

/** A multiply-add counts as two operations. */
export const PEAK_FLOP_PER_ROUND = 2 * PEAK_CHAINS * PEAK_STEPS_PER_ROUND * THREADS;

/** Gives the function that runs that many rounds, and returns the first thread's sum. */
export async function compilePeakKernel(gpu: Gpu): Promise<(rounds: number) => Promise<number>> {
  const label = "arithmetic peak";
  const compute = { module: gpu.device.createShaderModule({ label, code }) };
  const pipeline = await gpu.device.createComputePipelineAsync({ label, layout: "auto", compute });
  const sums = gpu.buffer("sums", GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC, FLOAT_BYTES * THREADS);
  return async (rounds) => {
    const uniform = gpu.upload("rounds", GPUBufferUsage.UNIFORM, Uint32Array.of(rounds).buffer);
    gpu.compute(label, (pass) => {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, gpu.bind(pipeline, [uniform, sums]));
      pass.dispatchWorkgroups(THREADS / WORKGROUP_SIZE);
    });
    return new Float32Array(await gpu.read(sums, FLOAT_BYTES))[0];
  };
}
