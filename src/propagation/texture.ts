import Fft from "fft.js";
import type { Random } from "../common/random";

/** The texture's rows follow on from each other, so that adding to an index moves a place in both directions. */
export const SIDE = 512;
export const TEXELS = SIDE * SIDE;
export const TEXELS_PER_DECORRELATION = 8;
/** A texel is one byte, so that the texture stays in the processor's cache. It reaches to 4 σ. */
export const STEPS_PER_SIGMA = 32;
export const TOP_STEP = 127;

export function wrap(texel: number): number {
  return texel & (TEXELS - 1);
}

/**
 * Zero mean and exponential correlation (Gudmundson), in steps. Only the spectrum's phases are random,
 * so every seed's texture has these statistics, and not just the average over seeds.
 */
export function gaussianTexture(random: Random): Int8Array {
  const fft = new Fft(TEXELS);
  const samples = new Float64Array(2 * TEXELS);
  const spectrum = new Float64Array(2 * TEXELS);
  for (let row = -SIDE / 2; row < SIDE / 2; row++) {
    for (let column = -SIDE / 2; column < SIDE / 2; column++) {
      const lag = Math.sqrt(row * row + column * column) / TEXELS_PER_DECORRELATION;
      samples[2 * wrap(column + SIDE * row)] = Math.exp(-lag);
    }
  }
  fft.transform(spectrum, samples);
  for (let bin = 1; bin < TEXELS / 2; bin++) {
    const amplitude = Math.sqrt(TEXELS * spectrum[2 * bin]);
    const phaseRad = 2 * Math.PI * random.uniform();
    spectrum[2 * bin] = amplitude * Math.cos(phaseRad);
    spectrum[2 * bin + 1] = amplitude * Math.sin(phaseRad);
  }
  spectrum[0] = 0;
  fft.completeSpectrum(spectrum);
  fft.inverseTransform(samples, spectrum);
  return new Int8Array(TEXELS).map((_, texel) =>
    Math.max(-TOP_STEP, Math.min(Math.round(STEPS_PER_SIGMA * samples[2 * texel]), TOP_STEP)),
  );
}
