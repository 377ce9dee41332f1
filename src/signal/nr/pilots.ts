import { type Pilots, pilotsIn } from "../pilots";
import { nrBand, SYMBOLS_PER_SLOT, usefulPartStartS } from "./numerology";
import { combSubcarriers, type ResourceSettings, resourceOf } from "./prs-pattern";

export interface NrPilotSettings extends ResourceSettings {
  rb: number;
  /** Above 1, the consecutive slots that repeat the resource. */
  subframes: number;
}

/** A PRS resource with comb offset 0 that starts with the first symbol of a subframe. */
export function nrPilots(settings: NrPilotSettings): Pilots {
  const { scsKHz, comb, symbols: length } = resourceOf(settings);
  const band = nrBand(settings.rb, scsKHz);
  const firstS = usefulPartStartS(0, scsKHz);
  const symbols = Array.from({ length: Math.max(1, settings.subframes) }).flatMap((_, slot) =>
    Array.from({ length }, (_, index) => ({
      timeS: usefulPartStartS(slot * SYMBOLS_PER_SLOT + index, scsKHz) - firstS,
      subcarriers: combSubcarriers(band.subcarrierCount, comb, 0, index),
    })),
  );
  return pilotsIn(band, symbols);
}
