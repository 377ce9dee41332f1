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

export interface Complex {
  re: number;
  im: number;
}

export interface ResourceElement extends Complex {
  /** Counted through the subframe. */
  symbol: number;
  /** Counted from the band's lower edge. */
  subcarrier: number;
  /** The antenna port. The standard gives none for PSS and SSS. */
  port?: number;
}
