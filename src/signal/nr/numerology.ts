import { type Band, SUBCARRIERS_PER_RB } from "../pilots";

export const SPACINGS_KHZ = [15, 30, 60, 120] as const;
export type SpacingKHz = (typeof SPACINGS_KHZ)[number];

/** The bandwidths of a PRS (TS 38.214 5.1.6.5). */
export const NR_RB = { least: 24, most: 272, step: 4, inWords: "a multiple of 4 from 24 to 272" } as const;

/** The 100 MHz PRS of TR 38.857's evaluations. */
export const NR_DEFAULTS = { rb: 272, scsKHz: 30, comb: 6 } as const;

/** The resource blocks of each channel width in MHz (TS 38.101-1 and TS 38.101-2, Table 5.3.2-1). */
const CHANNEL_RB: Record<SpacingKHz, Record<number, number>> = {
  15: { 5: 25, 10: 52, 15: 79, 20: 106, 25: 133, 30: 160, 40: 216, 50: 270 },
  30: { 10: 24, 15: 38, 20: 51, 25: 65, 30: 78, 40: 106, 50: 133, 60: 162, 80: 217, 100: 273 },
  60: { 20: 24, 40: 51, 50: 65, 80: 107, 100: 135, 200: 264 },
  120: { 50: 32, 100: 66, 200: 132, 400: 264 },
};

export function isNrRb(rb: number): boolean {
  return rb >= NR_RB.least && rb <= NR_RB.most && rb % NR_RB.step === 0;
}

/** Each channel width with the widest PRS that fits in it. */
export function nrBandwidths(scsKHz: SpacingKHz): { channelMHz: number; rb: number }[] {
  return Object.entries(CHANNEL_RB[scsKHz]).map(([channelMHz, rb]) => ({
    channelMHz: Number(channelMHz),
    rb: rb - (rb % NR_RB.step),
  }));
}

export function nrBand(rb: number, scsKHz: SpacingKHz): Band {
  return { subcarrierCount: rb * SUBCARRIERS_PER_RB, spacingHz: scsKHz * 1000, skipsDc: false };
}

export const SYMBOLS_PER_SLOT = 14;

export function slotsPerSubframe(scsKHz: SpacingKHz): number {
  return scsKHz / 15;
}

export function slotsPerFrame(scsKHz: SpacingKHz): number {
  return 10 * slotsPerSubframe(scsKHz);
}

/**
 * The normal cyclic prefix as a share of the useful part, for a symbol counted from a subframe's start.
 * The first of each half subframe is longer by a time that is the same at every spacing (TS 38.211 5.3.1).
 */
export function prefixShare(symbol: number, scsKHz: SpacingKHz): number {
  const slots = slotsPerSubframe(scsKHz);
  return (144 + (symbol % (7 * slots) === 0 ? 16 * slots : 0)) / 2048;
}

/** From a subframe's start to the end of a symbol's cyclic prefix. */
export function usefulPartStartS(symbol: number, scsKHz: SpacingKHz): number {
  let usefulParts = symbol;
  for (let earlier = 0; earlier <= symbol; earlier++) usefulParts += prefixShare(earlier, scsKHz);
  return usefulParts / (scsKHz * 1000);
}
