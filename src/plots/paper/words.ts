import { BANDWIDTHS } from "../../signal/lte/numerology";

export function bandwidthLabel(rb: number): string {
  return `${rb} RB (${BANDWIDTHS.find((bandwidth) => bandwidth.rb === rb)?.channelMHz} MHz)`;
}

/** The letter of a figure's panel. */
export function panel(index: number): string {
  return "abcdef"[index];
}
