import type { AntennaPorts, CyclicPrefix } from "./numerology";
import { symbolsPerSlot } from "./symbols";

/** A reference signal uses every sixth subcarrier. */
export const COMB = 6;

/** The symbols l of the even and the odd slot that carry PRS (TS 36.211 6.10.4.2). */
const PRS_SYMBOLS = {
  normal: { even: [3, 5, 6], odd: [1, 2, 3, 5, 6] },
  extended: { even: [4, 5], odd: [1, 2, 4, 5] },
} as const;

/** Each PRS symbol of a subframe, with the lowest subcarrier that it uses within the PRS band. */
export function prsPattern(
  cellId: number,
  cyclicPrefix: CyclicPrefix,
  antennaPorts: AntennaPorts,
): { symbol: number; shift: number }[] {
  const perSlot = symbolsPerSlot(cyclicPrefix);
  const { even, odd } = PRS_SYMBOLS[cyclicPrefix];
  // With four ports, symbol 1 belongs to the CRS of ports 2 and 3.
  const oddSlot = odd.filter((l) => antennaPorts < 4 || l !== 1).map((l) => perSlot + l);
  return [...even, ...oddSlot].map((symbol) => ({
    symbol,
    shift: (perSlot - 1 - (symbol % perSlot) + cellId) % COMB,
  }));
}
