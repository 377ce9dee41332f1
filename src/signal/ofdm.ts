import Fft from "fft.js";
import type { ResourceElement } from "./elements";
import { type Band, subcarrierHz } from "./pilots";

/** The rest of the sampled band is left for a filter's transition. */
const LARGEST_OCCUPANCY = 0.85;

function fftSize({ subcarrierCount }: Band): number {
  return 2 ** Math.ceil(Math.log2(subcarrierCount / LARGEST_OCCUPANCY));
}

/** For LTE, from 1.92 MHz at 6 RB to 30.72 MHz at 75 and 100 RB. */
export function sampleRateHz(band: Band): number {
  return fftSize(band) * band.spacingHz;
}

/** `prefixShares` has each symbol's cyclic prefix, as a share of its useful part. */
export function sampleCount(band: Band, prefixShares: number[]): number {
  return prefixShares.reduce((count, share) => count + (1 + share) * fftSize(band), 0);
}

/** One symbol without its prefix. The transform is unitary: the samples have the elements' energy. */
function usefulPart(fft: Fft, band: Band, elements: ResourceElement[]): Float64Array {
  const size = fftSize(band);
  const spectrum = new Float64Array(2 * size);
  for (const { subcarrier, re, im } of elements) {
    const bin = (subcarrierHz(band, subcarrier) / band.spacingHz + size) % size;
    spectrum.set([re * Math.sqrt(size), im * Math.sqrt(size)], 2 * bin);
  }
  const samples = new Float64Array(2 * size);
  fft.inverseTransform(samples, spectrum);
  return samples;
}

/** Baseband samples, I and Q in turn, with no windowing (TS 36.211 6.12, TS 38.211 5.3.1). */
export function modulate(band: Band, prefixShares: number[], elements: ResourceElement[]): Float64Array {
  const fft = new Fft(fftSize(band));
  const samples = new Float64Array(2 * sampleCount(band, prefixShares));
  let end = 0;
  for (const [symbol, share] of prefixShares.entries()) {
    const own = elements.filter((element) => element.symbol === symbol);
    const useful = usefulPart(fft, band, own);
    const prefix = useful.subarray(-useful.length * share);
    samples.set(prefix, end);
    samples.set(useful, end + prefix.length);
    end += prefix.length + useful.length;
  }
  return samples;
}
