import { jakesCorrelation } from "../channel/jakes";
import { type ChannelProfile, type ChannelSettings, channelProfile } from "../channel/profiles";
import { LIMITS } from "../common/limits";
import { LIGHT_M_PER_NS, LIGHT_M_PER_S, powerFromDb } from "../common/units";
import { subcarrierHz } from "../signal/pilots";
import { type PilotSettings, pilotsOf } from "../signal/prs-pilots";
import { eigen } from "./decompositions";
import type { Estimator } from "./estimators";
import { Matrix } from "./matrix";

/** What ranging reads of a scenario. */
export interface RangingSettings extends PilotSettings, ChannelSettings {
  dopplerHz: number | null;
  estimator: Estimator;
  thresholdDb: number;
}

/** One link's correlation R and its estimator, as plain data. Delays are ranges in metres. */
export interface RangingModel {
  /** Equal for models that give the same timing errors. */
  id: string;
  /** The subcarriers that carry a pilot, rising, each with the symbols in which it does. */
  tones: { frequencyHz: number; symbols: number[] }[];
  symbolTimesS: number[];
  /** Over all symbols. */
  pilotCount: number;
  profile: ChannelProfile;
  dopplerHz: number;
  /** c / B. */
  resolutionM: number;
  /** The SINR that correlating gains: 12 RB for each symbol (eq. 13). */
  processingGain: number;
  estimator: Estimator;
  /** The power that a peak must reach, as a multiple of the noise floor. */
  threshold: number;
  windowM: [start: number, end: number];
}

/** Pilots 6 subcarriers apart repeat R every 1/(90 kHz). */
const UNAMBIGUOUS_RANGE_M = LIGHT_M_PER_S / 180e3;

export function rangingModel(settings: RangingSettings): RangingModel {
  const { estimator } = settings;
  const profile = channelProfile(settings);
  const pilots = pilotsOf(settings);
  const { symbols, subcarrierCount, spacingHz } = pilots;
  const symbolsBySubcarrier = Array.from({ length: subcarrierCount }, (): number[] => []);
  symbols.forEach(({ subcarriers }, symbol) => {
    for (const subcarrier of subcarriers) symbolsBySubcarrier[subcarrier].push(symbol);
  });
  const resolutionM = LIGHT_M_PER_S / (subcarrierCount * spacingHz);
  const dopplerHz =
    profile.fixedPower < 1 && symbols.length > 1 ? (settings.dopplerHz ?? profile.usualDopplerHz) : 0;
  const threshold = estimator === "first-peak" ? powerFromDb(settings.thresholdDb) : 0;
  const pattern = symbols.map(({ timeS, subcarriers }) => [timeS, subcarriers[0]]);
  return {
    id: JSON.stringify([subcarrierCount, spacingHz, pattern, profile, dopplerHz, estimator, threshold]),
    tones: symbolsBySubcarrier
      .map((symbols, subcarrier) => ({ frequencyHz: subcarrierHz(pilots, subcarrier), symbols }))
      .filter((tone) => tone.symbols.length > 0),
    symbolTimesS: symbols.map(({ timeS }) => timeS),
    pilotCount: symbols.reduce((count, { subcarriers }) => count + subcarriers.length, 0),
    profile,
    dopplerHz,
    resolutionM,
    processingGain: subcarrierCount * symbols.length,
    estimator,
    threshold,
    windowM:
      estimator === "first-peak"
        ? [-0.5 * resolutionM, Math.max(...tapDelaysM(profile)) + resolutionM]
        : [-UNAMBIGUOUS_RANGE_M, UNAMBIGUOUS_RANGE_M],
  };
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
