import { type Pilots, pilotsIn } from "../pilots";
import { NR_DEFAULTS, nrBand, type SpacingKHz, SYMBOLS_PER_SLOT, usefulPartStartS } from "./numerology";
import { type Comb, combSubcarriers } from "./prs-pattern";

export interface NrPilotSettings {
  rb: number;
  scsKHz?: SpacingKHz;
  comb?: Comb;
  /** Unset: as many as the comb. */
  symbols?: number | null;
  /** Above 1, the consecutive slots that repeat the resource. */
  subframes: number;
}

/** A PRS resource with comb offset 0 that starts with the first symbol of a subframe. */
export function nrPilots(settings: NrPilotSettings): Pilots {
  const { rb, scsKHz = NR_DEFAULTS.scsKHz, comb = NR_DEFAULTS.comb } = settings;
  const band = nrBand(rb, scsKHz);
  const firstS = usefulPartStartS(0, scsKHz);
  const symbols = Array.from({ length: Math.max(1, settings.subframes) }).flatMap((_, slot) =>
    Array.from({ length: settings.symbols ?? comb }, (_, index) => ({
      timeS: usefulPartStartS(slot * SYMBOLS_PER_SLOT + index, scsKHz) - firstS,
      subcarriers: combSubcarriers(band.subcarrierCount, comb, 0, index),
    })),
  );
  return pilotsIn(band, symbols);
}
