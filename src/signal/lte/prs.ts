import type { ResourceElement } from "../elements";
import type { CellSignals } from "./cell";
import { centreUse, isInCentre } from "./centre";
import { COMB, prsPattern } from "./prs-pattern";
import { referenceValues } from "./reference-sequence";

const PRS_PORT = 6;

/** The PRS of a positioning subframe, less what would fall on PBCH, PSS or SSS (TS 36.211 6.10.4). */
export function prsElements(cell: CellSignals, subframe: number): ResourceElement[] {
  return prsPattern(cell.cellId, cell.cyclicPrefix, cell.antennaPorts)
    .flatMap(({ symbol, shift }) =>
      referenceValues(cell, subframe, symbol, cell.prsRb).map((value, m) => ({
        symbol,
        subcarrier: COMB * (m + cell.rb - cell.prsRb) + shift,
        ...value,
        port: PRS_PORT,
      })),
    )
    .filter(
      ({ symbol, subcarrier }) => !(centreUse(cell, subframe, symbol) && isInCentre(subcarrier, cell.rb)),
    );
}
