import type { ResourceElement } from "../elements";
import type { CellSignals } from "./cell";
import { COMB } from "./prs-pattern";
import { referenceValues } from "./reference-sequence";
import { symbolsPerSlot } from "./symbols";

/** The symbols l that a port uses in a slot, each with its offset v (TS 36.211 6.10.1.2). */
function portPattern(port: number, slot: number, perSlot: number): { l: number; v: number }[] {
  if (port >= 2) return [{ l: 1, v: 3 * (port - 2 + slot) }];
  return [
    { l: 0, v: 3 * port },
    { l: perSlot - 3, v: 3 - 3 * port },
  ];
}

function portElements(cell: CellSignals, subframe: number, port: number): ResourceElement[] {
  const perSlot = symbolsPerSlot(cell.cyclicPrefix);
  return [0, 1].flatMap((slot) =>
    portPattern(port, slot, perSlot).flatMap(({ l, v }) => {
      const symbol = slot * perSlot + l;
      return referenceValues(cell, subframe, symbol, cell.rb).map((value, m) => ({
        symbol,
        subcarrier: COMB * m + ((v + cell.cellId) % COMB),
        ...value,
        port,
      }));
    }),
  );
}

/** The cell-specific reference signal of each of the cell's ports. */
export function crsElements(cell: CellSignals, subframe: number): ResourceElement[] {
  return Array.from({ length: cell.antennaPorts }, (_, port) => portElements(cell, subframe, port)).flat();
}
