import Fft from "fft.js";
import { SUBCARRIERS_PER_RB, subcarrierHz } from "../pilots";
import type { CellSignals, ResourceElement } from "./cell";
import { lteBand, SUBCARRIER_SPACING_HZ } from "./numerology";
import { prefixUnits, SUBFRAME_S, symbolsPerSlot, UNITS_PER_SYMBOL } from "./symbols";

/** The rest of the sampled band is left for a filter's transition. */
const LARGEST_OCCUPANCY = 0.85;

function fftSize(rb: number): number {
  return 2 ** Math.ceil(Math.log2((rb * SUBCARRIERS_PER_RB) / LARGEST_OCCUPANCY));
}

/** From 1.92 MHz at 6 RB to 30.72 MHz at 75 and 100 RB. */
export function sampleRateHz(rb: number): number {
  return fftSize(rb) * SUBCARRIER_SPACING_HZ;
}

export function samplesPerSubframe(rb: number): number {
  return Math.round(sampleRateHz(rb) * SUBFRAME_S);
}

/** One symbol without its prefix. The transform is unitary: the samples have the elements' energy. */
function usefulPart(fft: Fft, rb: number, elements: ResourceElement[]): Float64Array {
  const size = fftSize(rb);
  const spectrum = new Float64Array(2 * size);
  for (const { subcarrier, re, im } of elements) {
    const bin = (subcarrierHz(lteBand(rb), subcarrier) / SUBCARRIER_SPACING_HZ + size) % size;
    spectrum.set([re * Math.sqrt(size), im * Math.sqrt(size)], 2 * bin);
  }
  const samples = new Float64Array(2 * size);
  fft.inverseTransform(samples, spectrum);
  return samples;
}

/** One subframe's baseband samples, I and Q in turn, with no windowing (TS 36.211 6.12). */
export function modulateSubframe(
  { rb, cyclicPrefix }: CellSignals,
  elements: ResourceElement[],
): Float64Array {
  const fft = new Fft(fftSize(rb));
  const samples = new Float64Array(2 * samplesPerSubframe(rb));
  let end = 0;
  for (let symbol = 0; symbol < 2 * symbolsPerSlot(cyclicPrefix); symbol++) {
    const useful = usefulPart(
      fft,
      rb,
      elements.filter((element) => element.symbol === symbol),
    );
    const prefix = useful.subarray((-useful.length * prefixUnits(symbol, cyclicPrefix)) / UNITS_PER_SYMBOL);
    samples.set(prefix, end);
    samples.set(useful, end + prefix.length);
    end += prefix.length + useful.length;
  }
  return samples;
}
