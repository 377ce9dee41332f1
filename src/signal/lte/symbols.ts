import { type CyclicPrefix, SUBCARRIER_SPACING_HZ } from "./numerology";

export const SUBFRAMES_PER_FRAME = 10;
export const SUBFRAME_S = 1e-3;

/** The standard counts time in units of 1 / (2048 × 15 kHz). */
const UNITS_PER_SYMBOL = 2048;

/** The cyclic prefix of each symbol of a slot, in those units (TS 36.211 Table 6.12-1). */
const PREFIX_UNITS: Record<CyclicPrefix, readonly number[]> = {
  normal: [160, 144, 144, 144, 144, 144, 144],
  extended: [512, 512, 512, 512, 512, 512],
};

export function symbolsPerSlot(cyclicPrefix: CyclicPrefix): number {
  return PREFIX_UNITS[cyclicPrefix].length;
}

/** Here and elsewhere, `symbol` counts through the subframe and `l` through the slot. */
function prefixUnits(symbol: number, cyclicPrefix: CyclicPrefix): number {
  return PREFIX_UNITS[cyclicPrefix][symbol % symbolsPerSlot(cyclicPrefix)];
}

/** Each symbol of a subframe's cyclic prefix, as a share of its useful part. */
export function prefixShares(cyclicPrefix: CyclicPrefix): number[] {
  return [...PREFIX_UNITS[cyclicPrefix], ...PREFIX_UNITS[cyclicPrefix]].map(
    (units) => units / UNITS_PER_SYMBOL,
  );
}

/** From the start of the subframe to the end of the symbol's cyclic prefix. */
export function usefulPartStartS(symbol: number, cyclicPrefix: CyclicPrefix): number {
  let units = symbol * UNITS_PER_SYMBOL;
  for (let earlier = 0; earlier <= symbol; earlier++) units += prefixUnits(earlier, cyclicPrefix);
  return units / (UNITS_PER_SYMBOL * SUBCARRIER_SPACING_HZ);
}
