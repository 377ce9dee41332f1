import type { AntennaPorts, CyclicPrefix } from "./numerology";

/** What fixes the known signals of one FDD cell. */
export interface CellSignals {
  /** The physical cell ID. For the PRS alone it may be a PRS ID. */
  cellId: number;
  rb: number;
  /** The PRS bandwidth, at most `rb`, in the middle of the band. */
  prsRb: number;
  cyclicPrefix: CyclicPrefix;
  antennaPorts: AntennaPorts;
}
