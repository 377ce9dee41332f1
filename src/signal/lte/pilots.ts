import { type PilotSymbol, type Pilots, pilotsIn, SUBCARRIERS_PER_RB } from "../pilots";
import { type AntennaPorts, type CyclicPrefix, lteBand } from "./numerology";
import { COMB, prsPattern } from "./prs-pattern";
import { SUBFRAME_S, usefulPartStartS } from "./symbols";

export interface PilotSettings {
  rb: number;
  /** Consecutive positioning subframes; 0 for the paper's single symbol. */
  subframes: number;
  cyclicPrefix: CyclicPrefix;
  antennaPorts: AntennaPorts;
}

/** Where the PRS of cell ID 0 lies in time and frequency, with nothing given up to PBCH, PSS or SSS. */
export function prsPilots(settings: PilotSettings): Pilots {
  return pilotsIn(lteBand(settings.rb), pilotSymbols(settings));
}

function pilotSymbols({ rb, subframes, cyclicPrefix, antennaPorts }: PilotSettings): PilotSymbol[] {
  const comb = (shift: number): number[] =>
    Array.from({ length: (rb * SUBCARRIERS_PER_RB) / COMB }, (_, m) => COMB * m + shift);
  if (subframes === 0) return [{ timeS: 0, subcarriers: comb(0) }];

  const pattern = prsPattern(0, cyclicPrefix, antennaPorts);
  const firstS = usefulPartStartS(pattern[0].symbol, cyclicPrefix);
  return Array.from({ length: subframes }).flatMap((_, subframe) =>
    pattern.map(({ symbol, shift }) => ({
      timeS: subframe * SUBFRAME_S + usefulPartStartS(symbol, cyclicPrefix) - firstS,
      subcarriers: comb(shift),
    })),
  );
}
