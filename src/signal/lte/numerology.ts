import { type Band, SUBCARRIERS_PER_RB } from "../pilots";

export const SUBCARRIER_SPACING_HZ = 15_000;

/** TS 36.101 Table 5.6-1. */
export const BANDWIDTHS = [
  { channelMHz: 1.4, rb: 6 },
  { channelMHz: 3, rb: 15 },
  { channelMHz: 5, rb: 25 },
  { channelMHz: 10, rb: 50 },
  { channelMHz: 15, rb: 75 },
  { channelMHz: 20, rb: 100 },
] as const;

export type ResourceBlocks = (typeof BANDWIDTHS)[number]["rb"];
export const RESOURCE_BLOCKS: readonly ResourceBlocks[] = BANDWIDTHS.map(({ rb }) => rb);

export const CYCLIC_PREFIXES = ["normal", "extended"] as const;
export type CyclicPrefix = (typeof CYCLIC_PREFIXES)[number];

export const ANTENNA_PORTS = [1, 2, 4] as const;
export type AntennaPorts = (typeof ANTENNA_PORTS)[number];

/** DC carries nothing (TS 36.211 6.12). */
export function lteBand(rb: number): Band {
  return { subcarrierCount: rb * SUBCARRIERS_PER_RB, spacingHz: SUBCARRIER_SPACING_HZ, skipsDc: true };
}
