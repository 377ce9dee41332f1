import type { CellSignals } from "../../src/signal/lte/cell";

export function cellOf(settings: Partial<CellSignals> = {}): CellSignals {
  const rb = settings.rb ?? 6;
  return { cellId: 0, rb, prsRb: rb, cyclicPrefix: "normal", antennaPorts: 1, ...settings };
}
