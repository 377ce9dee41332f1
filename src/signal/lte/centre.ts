import { SUBCARRIERS_PER_RB } from "../pilots";
import type { CellSignals } from "./cell";
import { symbolsPerSlot } from "./symbols";

export type CentreUse = "PSS" | "SSS" | "PBCH";

const CENTRE_SUBCARRIERS = 72;
const PBCH_SYMBOLS = 4;

/** What holds the middle 72 subcarriers of a symbol, if anything (TS 36.211 6.6.4, 6.11.1.2, 6.11.2.2). */
export function centreUse(cell: CellSignals, subframe: number, symbol: number): CentreUse | undefined {
  const afterFirstSlot = symbol - symbolsPerSlot(cell.cyclicPrefix);
  if (subframe % 5 === 0 && afterFirstSlot === -1) return "PSS";
  if (subframe % 5 === 0 && afterFirstSlot === -2) return "SSS";
  if (subframe === 0 && afterFirstSlot >= 0 && afterFirstSlot < PBCH_SYMBOLS) return "PBCH";
  return undefined;
}

/** The lowest of the middle `count` subcarriers. */
export function centreStart(rb: number, count: number): number {
  return (rb * SUBCARRIERS_PER_RB - count) / 2;
}

export function isInCentre(subcarrier: number, rb: number): boolean {
  const offset = subcarrier - centreStart(rb, CENTRE_SUBCARRIERS);
  return offset >= 0 && offset < CENTRE_SUBCARRIERS;
}
