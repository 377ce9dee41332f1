import { NR_DEFAULTS, type SpacingKHz } from "./numerology";

export const COMBS = [2, 4, 6, 12] as const;
export type Comb = (typeof COMBS)[number];

export const SYMBOL_COUNTS = [1, 2, 4, 6, 12] as const;

export interface ResourceSettings {
  scsKHz?: SpacingKHz | null;
  comb?: Comb | null;
  symbols?: number | null;
}

/** Fills in what is unset. By default a resource is as long as its comb, and so sounds every subcarrier once. */
export function resourceOf(settings: ResourceSettings): { scsKHz: SpacingKHz; comb: Comb; symbols: number } {
  const comb = settings.comb ?? NR_DEFAULTS.comb;
  return { scsKHz: settings.scsKHz ?? NR_DEFAULTS.scsKHz, comb, symbols: settings.symbols ?? comb };
}

/** k′ of each symbol of a resource. A longer resource repeats them (TS 38.211 Table 7.4.1.7.3-1). */
const STAGGER: Record<Comb, readonly number[]> = {
  2: [0, 1],
  4: [0, 2, 1, 3],
  6: [0, 3, 1, 4, 2, 5],
  12: [0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11],
};

/** The lengths that a resource with this comb may have (TS 38.211 7.4.1.7.3). */
export function symbolCountsOf(comb: Comb): number[] {
  return SYMBOL_COUNTS.filter((count) => count === 1 || count % comb === 0);
}

/** The subcarriers of a resource's symbol number `index`, counted from point A. */
export function combSubcarriers(
  subcarrierCount: number,
  comb: Comb,
  offset: number,
  index: number,
): number[] {
  const lowest = (offset + STAGGER[comb][index % comb]) % comb;
  return Array.from({ length: subcarrierCount / comb }, (_, m) => m * comb + lowest);
}
