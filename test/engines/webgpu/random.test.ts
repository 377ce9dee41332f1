import { beforeAll, describe, expect, it } from "vitest";
import { openGpuSource } from "#gpu-source";
import random from "../../../shaders/random.wgsl?raw";
import { Gpu } from "../../../src/engines/webgpu/gpu";
import { expectCdf, expectShare, SIGMAS } from "../../support/sampling";

const COUNT = 2 ** 18;
const FLOATS_PER_DRAW = 8;

/** `COUNT` draws of four complex Gaussians, whose counter is this WGSL expression of `n`. */
async function draw(gpu, counter) {
  const code = `${random}
    @group(0) @binding(0) var<storage, read_write> draws: array<mat2x4f>;
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      let n = id.x;
      let counter = vec4u(${counter});
      draws[n] = gaussians(counter.xyz, counter.w);
    }`;
  const { device } = gpu;
  const pipeline = device.createComputePipeline({
    layout: "auto",
    compute: { module: device.createShaderModule({ code }) },
  });
  const bytes = 4 * FLOATS_PER_DRAW * COUNT;
  const draws = gpu.buffer("draws", GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC, bytes);
  gpu.compute("draw", (pass) => {
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, gpu.bind(pipeline, [draws]));
    pass.dispatchWorkgroups(COUNT / 64);
  });
  return new Float32Array(await gpu.read(draws, bytes));
}

const COUNTERS = { seed: "n, 0, 0, 0", link: "1, n, 0, 0", trial: "0, 0, n, 0", draw: "1, 2, 3, n" };

describe.each(Object.entries(COUNTERS))("the shaders' Gaussians, as the %s counts up", (_, counter) => {
  let values: Float32Array;
  beforeAll(async () => {
    const source = openGpuSource();
    const device = await (await source.requestAdapter()).requestDevice();
    values = await draw(new Gpu(device, { workgroupSize: 64 }), counter);
    device.destroy();
    source.release();
  });
  const ofEachNumber = (value) =>
    Float32Array.from({ length: 4 * COUNT }, (_, number) => {
      const at = FLOATS_PER_DRAW * (number >> 2) + (number & 3);
      return value(values[at], values[at + 4]);
    });

  it("have exponential power, far into both tails", () => {
    const powers = ofEachNumber((re, im) => re * re + im * im);
    const share = (isIn) => powers.filter(isIn).length / powers.length;
    expect(share(Number.isFinite)).toBe(1);
    expectCdf(powers, (power) => 1 - Math.exp(-power));
    for (const limit of [5, 7, 10])
      expectShare(
        share((power) => power > limit),
        Math.exp(-limit),
        powers.length,
      );
    for (const limit of [1e-2, 1e-4])
      expectShare(
        share((power) => power < limit),
        1 - Math.exp(-limit),
        powers.length,
      );
  });

  it("have uniform phase", () => {
    expectCdf(
      ofEachNumber((re, im) => Math.atan2(im, re)),
      (phaseRad) => 0.5 + phaseRad / (2 * Math.PI),
    );
  });

  it("are uncorrelated within a draw and with the next, and so are their squares", () => {
    // Both have mean 0 and variance 1.
    for (const standardise of [
      (value) => Math.SQRT2 * value,
      (value) => Math.SQRT2 * (value * value - 0.5),
    ]) {
      const standard = values.map(standardise);
      const scores = [];
      for (let first = 0; first < FLOATS_PER_DRAW; first++) {
        for (let second = first + 1; second < 2 * FLOATS_PER_DRAW; second++) {
          let sum = 0;
          for (let at = 0; at + second < standard.length; at += FLOATS_PER_DRAW)
            sum += standard[at + first] * standard[at + second];
          scores.push(Math.abs(sum) / Math.sqrt(COUNT));
        }
      }
      // The largest of n scores grows as √(2 ln n).
      expect(Math.max(...scores)).toBeLessThan(Math.sqrt(SIGMAS ** 2 + 2 * Math.log(scores.length)));
    }
  });
});
