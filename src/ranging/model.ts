import type { Clusters, ExcessDelay, LinkChannel } from "../channel/clusters";
import { jakesCorrelation } from "../channel/jakes";
import { type ChannelProfile, type ChannelSettings, channelProfile } from "../channel/profiles";
import { LIMITS } from "../common/limits";
import { LIGHT_M_PER_NS, LIGHT_M_PER_S, powerFromDb } from "../common/units";
import { type Band, type Pilots, subcarrierHz } from "../signal/pilots";
import { type PilotSettings, pilotsOf } from "../signal/prs-pilots";
import { eigen } from "./decompositions";
import type { Estimator } from "./estimators";
import { Matrix } from "./matrix";
import { searchWindow, type WindowSettings } from "./window";

/** What ranging reads of a scenario. */
export interface RangingSettings extends PilotSettings, ChannelSettings, WindowSettings {
  dopplerHz: number | null;
  thresholdDb: number;
  peakRangeDb: number;
}

/** One link's correlation R and its estimator, as plain data. Delays are ranges in metres. */
export interface RangingModel {
  /** Equal for models that give the same timing errors. */
  id: string;
  band: Band;
  /** The subcarriers that carry a pilot, rising, each with the symbols in which it does. */
  tones: { frequencyHz: number; symbols: number[] }[];
  symbolTimesS: number[];
  /** Over all symbols. */
  pilotCount: number;
  /** R repeats after this. */
  periodM: number;
  /** Taps at fixed delays, or clusters that each trial draws anew. */
  channel: ChannelProfile | Clusters;
  /** Later taps are left out, and their power is not given to the others. */
  latestTapM: number;
  excessDelay: ExcessDelay | null;
  dopplerHz: number;
  /** c / B. */
  resolutionM: number;
  /** The SINR that correlating gains: 12 RB for each symbol (eq. 13). */
  processingGain: number;
  estimator: Estimator;
  /** The power that a peak must reach: as a multiple of the noise floor, and as a share of the window's largest. */
  threshold: number;
  peakShare: number;
  /** With clusters, `first-peak` also stops 1/B after each trial's last one. */
  windowM: [start: number, end: number];
}

/** A model whose taps are the same in every trial. */
export type TappedModel = RangingModel & { channel: ChannelProfile };

const NO_STATE: LinkChannel = { clusters: null, excessDelay: null };

export function isClusters(channel: RangingModel["channel"]): channel is Clusters {
  return "count" in channel;
}

export function rangingModel(settings: RangingSettings, state: LinkChannel = NO_STATE): RangingModel {
  const { estimator } = settings;
  const pilots = pilotsOf(settings);
  const { symbols, periodS, ...band } = pilots;
  const resolutionM = LIGHT_M_PER_S / (band.subcarrierCount * band.spacingHz);
  const periodM = LIGHT_M_PER_S * periodS;
  const whole = state.clusters ?? channelProfile(settings);
  const delaysM = isClusters(whole) ? null : tapDelaysM(whole);
  const { windowM, latestTapM } = searchWindow(settings, { resolutionM, periodM }, delaysM);
  const channel = isClusters(whole) ? whole : tapsUpTo(whole, latestTapM);
  const usualDopplerHz = isClusters(channel) ? 0 : channel.usualDopplerHz;
  const fades = isClusters(channel) || channel.fixedPower < 1;
  const outcome = {
    band,
    periodM,
    channel,
    latestTapM,
    excessDelay: state.excessDelay,
    dopplerHz: fades && symbols.length > 1 ? (settings.dopplerHz ?? usualDopplerHz) : 0,
    estimator,
    threshold: estimator === "max-peak" ? 0 : powerFromDb(settings.thresholdDb),
    peakShare: { "first-peak": 0, "max-peak": 1, "leading-peak": powerFromDb(-settings.peakRangeDb) }[
      estimator
    ],
    windowM,
  };
  const pattern = symbols.map(({ timeS, subcarriers }) => [timeS, subcarriers[0], subcarriers.length]);
  return {
    ...outcome,
    id: JSON.stringify([outcome, pattern]),
    tones: tonesOf(pilots),
    symbolTimesS: symbols.map(({ timeS }) => timeS),
    pilotCount: symbols.reduce((count, { subcarriers }) => count + subcarriers.length, 0),
    resolutionM,
    processingGain: band.subcarrierCount * symbols.length,
  };
}

function tonesOf(pilots: Pilots): RangingModel["tones"] {
  const symbolsBySubcarrier = Array.from({ length: pilots.subcarrierCount }, (): number[] => []);
  pilots.symbols.forEach(({ subcarriers }, symbol) => {
    for (const subcarrier of subcarriers) symbolsBySubcarrier[subcarrier].push(symbol);
  });
  return symbolsBySubcarrier
    .map((symbols, subcarrier) => ({ frequencyHz: subcarrierHz(pilots, subcarrier), symbols }))
    .filter((tone) => tone.symbols.length > 0);
}

function tapsUpTo(profile: ChannelProfile, latestM: number): ChannelProfile {
  const count = tapDelaysM(profile).findLastIndex((delayM) => delayM <= latestM) + 1;
  return { ...profile, delaysNs: profile.delaysNs.slice(0, count), powers: profile.powers.slice(0, count) };
}

export function tapDelaysM(profile: ChannelProfile): number[] {
  return profile.delaysNs.map((delayNs) => delayNs * LIGHT_M_PER_NS);
}

/** The noise power in R, where the channel's mean power is 1. Beyond the SINR limit float32 sees no change. */
export function noiseFloor(model: RangingModel, sinrDb: number): number {
  return powerFromDb(-Math.max(-LIMITS.sinrDb, Math.min(LIMITS.sinrDb, sinrDb))) / model.processingGain;
}

export function phaseRad(frequencyHz: number, rangeM: number): number {
  return (2 * Math.PI * frequencyHz * rangeM) / LIGHT_M_PER_S;
}

/** The mean over all pilots of a function of their frequency. */
export function meanOverPilots(model: RangingModel, value: (frequencyHz: number) => number): number {
  const total = model.tones.reduce((sum, tone) => sum + tone.symbols.length * value(tone.frequencyHz), 0);
  return total / model.pilotCount;
}

/** |R|² of the pilots alone, with no channel or noise (Fig. 4). */
export function autocorrelationPower(model: RangingModel, lagM: number): number {
  const re = meanOverPilots(model, (frequencyHz) => Math.cos(phaseRad(frequencyHz, lagM)));
  const im = meanOverPilots(model, (frequencyHz) => Math.sin(phaseRad(frequencyHz, lagM)));
  return re * re + im * im;
}

/**
 * A tap's gain in each symbol (columns) is a sum of these rows, each times an independent complex Gaussian.
 * Together they have the Jakes correlation (eq. 12). A static channel has one row of ones.
 */
export function fadingModes({ symbolTimesS, dopplerHz }: RangingModel): number[][] {
  if (dopplerHz === 0) return [symbolTimesS.map(() => 1)];
  const count = symbolTimesS.length;
  const { values, vectors } = eigen(
    Matrix.real(count, count, (a, b) =>
      jakesCorrelation(dopplerHz, Math.abs(symbolTimesS[a] - symbolTimesS[b])),
    ),
  );
  return values
    .filter((power) => power > 0)
    .map((power, mode) => Array.from(vectors.rowRange(mode, 1).re, (entry) => entry * Math.sqrt(power)));
}
