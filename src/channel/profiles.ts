import { LIGHT_M_PER_NS, powerFromDb } from "../common/units";

export interface Tap {
  /** After the direct path. */
  delayNs: number;
  /** Relative to the other taps. */
  powerDb: number;
}

export const CHANNEL_NAMES = ["EPA", "EVA", "ETU", "AWGN"] as const;
export type ChannelName = (typeof CHANNEL_NAMES)[number];

/** What decides a tapped delay line. */
export interface ChannelSettings {
  channel: ChannelName | Tap[];
}

/** A tapped delay line (eq. 11). */
export interface ChannelProfile {
  delaysNs: number[];
  /** Linear, and summing to 1. */
  powers: number[];
  /** The part of the first tap's power that does not fade: all of it for AWGN. */
  fixedPower: number;
  /** The maximum Doppler shift that usually goes with the profile. */
  usualDopplerHz: number;
}

/** TS 36.101 Annex B.2.1; Table 3 of the paper. */
const STANDARD_TAPS: Record<ChannelName, { delaysNs: number[]; powersDb: number[]; dopplerHz: number }> = {
  EPA: {
    delaysNs: [0, 30, 70, 90, 110, 190, 410],
    powersDb: [0, -1, -2, -3, -8, -17.2, -20.8],
    dopplerHz: 5,
  },
  EVA: {
    delaysNs: [0, 30, 150, 310, 370, 710, 1090, 1730, 2510],
    powersDb: [0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9],
    dopplerHz: 70,
  },
  ETU: {
    delaysNs: [0, 50, 120, 200, 230, 500, 1600, 2300, 5000],
    powersDb: [-1, -1, -1, 0, 0, 0, -3, -5, -7],
    dopplerHz: 300,
  },
  AWGN: { delaysNs: [0], powersDb: [0], dopplerHz: 0 },
};

export function channelTaps(channel: ChannelName | Tap[]): Tap[] {
  if (typeof channel !== "string") return channel.toSorted((a, b) => a.delayNs - b.delayNs);
  const { delaysNs, powersDb } = STANDARD_TAPS[channel];
  return delaysNs.map((delayNs, index) => ({ delayNs, powerDb: powersDb[index] }));
}

export function channelProfile({ channel }: ChannelSettings): ChannelProfile {
  const taps = channelTaps(channel);
  const powers = taps.map((tap) => powerFromDb(tap.powerDb));
  const total = powers.reduce((sum, power) => sum + power);
  return {
    delaysNs: taps.map((tap) => tap.delayNs),
    powers: powers.map((power) => power / total),
    fixedPower: channel === "AWGN" ? 1 : 0,
    usualDopplerHz: typeof channel === "string" ? STANDARD_TAPS[channel].dopplerHz : 0,
  };
}

export function channelLabel(channel: ChannelName | Tap[]): string {
  return typeof channel === "string" ? channel : `${channel.length}-tap channel`;
}

/** The profile's centre of gravity (eq. 17), over the taps up to `spanNs`. */
export function meanDelayM({ delaysNs, powers }: ChannelProfile, spanNs = Infinity): number {
  let power = 0;
  let moment = 0;
  delaysNs.forEach((delayNs, tap) => {
    if (delayNs > spanNs) return;
    power += powers[tap];
    moment += powers[tap] * delayNs;
  });
  return (moment / power) * LIGHT_M_PER_NS;
}
