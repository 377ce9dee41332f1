import { LIGHT_M_PER_NS, powerFromDb } from "../common/units";
import { TAP_TABLES, type TapTable } from "./tap-tables";

export interface Tap {
  /** After the direct path. */
  delayNs: number;
  /** Relative to the other taps. */
  powerDb: number;
  /** It does not fade. Only the earliest tap may be fixed; another at its delay is its Rayleigh part. */
  fixed?: boolean;
}

/** A tap as a table gives it: with its delay either in ns or in delay spreads. */
export interface TableTap extends Omit<Tap, "delayNs"> {
  delayNs?: number;
  normalisedDelay?: number;
}

export type ChannelName = keyof typeof TAP_TABLES | "clusters";
export const CHANNEL_NAMES = [...Object.keys(TAP_TABLES), "clusters"] as readonly ChannelName[];
export type Channel = ChannelName | TableTap[];

/** TR 38.901 Table 7.7.3-1. */
export const NOMINAL_DELAY_SPREAD_NS = 100;

/** What decides a tapped delay line. */
export interface ChannelSettings {
  channel: Channel;
  /** Scales normalised delays. */
  delaySpreadNs?: number | null;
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

function tableOf(name: ChannelName): TapTable {
  if (name === "clusters")
    throw new Error("The clusters channel draws new taps in each trial, and has no table.");
  return TAP_TABLES[name];
}

/** The taps as their table lists them. */
export function tableTaps(channel: Channel): TableTap[] {
  if (typeof channel !== "string") return channel;
  const { delays, powersDb, normalised, fixedFirst } = tableOf(channel);
  return delays.map((delay, index) => ({
    [normalised ? "normalisedDelay" : "delayNs"]: delay,
    powerDb: powersDb[index],
    ...(fixedFirst && index === 0 && { fixed: true }),
  }));
}

export function takesDelaySpread(channel: Channel): boolean {
  return channel !== "clusters" && tableTaps(channel).some((tap) => tap.normalisedDelay !== undefined);
}

/** By rising delay, with a fixed tap first. */
function tapsInNs({ channel, delaySpreadNs }: ChannelSettings): Required<Tap>[] {
  return tableTaps(channel)
    .map(({ delayNs, normalisedDelay = 0, powerDb, fixed = false }) => ({
      delayNs: delayNs ?? normalisedDelay * (delaySpreadNs ?? NOMINAL_DELAY_SPREAD_NS),
      powerDb,
      fixed,
    }))
    .sort((a, b) => a.delayNs - b.delayNs || Number(b.fixed) - Number(a.fixed));
}

export function channelProfile(settings: ChannelSettings): ChannelProfile {
  const { channel } = settings;
  const taps = tapsInNs(settings);
  const total = taps.reduce((sum, tap) => sum + powerFromDb(tap.powerDb), 0);
  const delaysNs = taps.map((tap) => tap.delayNs);
  const powers = taps.map((tap) => powerFromDb(tap.powerDb) / total);
  const fixedPower = taps[0].fixed ? powers[0] : 0;
  if (taps[0].fixed && delaysNs[1] === delaysNs[0]) {
    delaysNs.shift();
    powers.splice(0, 2, powers[0] + powers[1]);
  }
  const usualDopplerHz = typeof channel === "string" ? (tableOf(channel).dopplerHz ?? 0) : 0;
  return { delaysNs, powers, fixedPower, usualDopplerHz };
}

export function channelLabel(channel: Channel): string {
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
