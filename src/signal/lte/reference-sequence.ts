import type { Complex } from "../elements";
import { goldSequence, qpskValue } from "../gold";
import type { CellSignals } from "./cell";
import type { CyclicPrefix } from "./numerology";
import { symbolsPerSlot } from "./symbols";

/** The sequence spans the widest band, so its middle is the same at every bandwidth. */
const WIDEST_RB = 110;

/** c_init of the PRS (TS 36.211 6.10.4.1). For IDs below 512 it is that of the CRS too (6.10.1.1). */
export function referenceCInit(id: number, slot: number, l: number, cyclicPrefix: CyclicPrefix): number {
  const n = id % 512;
  const prefixBit = cyclicPrefix === "normal" ? 1 : 0;
  return (
    2 ** 28 * Math.floor(id / 512) + 2 ** 10 * (7 * (slot + 1) + l + 1) * (2 * n + 1) + 2 * n + prefixBit
  );
}

/** The QPSK values that one symbol of CRS or PRS puts on the middle `rb` resource blocks, two on each. */
export function referenceValues(cell: CellSignals, subframe: number, symbol: number, rb: number): Complex[] {
  const perSlot = symbolsPerSlot(cell.cyclicPrefix);
  const slot = 2 * subframe + Math.floor(symbol / perSlot);
  const cInit = referenceCInit(cell.cellId, slot, symbol % perSlot, cell.cyclicPrefix);
  const bits = goldSequence(cInit, 4 * WIDEST_RB);
  return Array.from({ length: 2 * rb }, (_, m) => qpskValue(bits, m + WIDEST_RB - rb));
}
