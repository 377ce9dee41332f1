import { drawClusters } from "../../channel/clusters";
import type { ChannelProfile } from "../../channel/profiles";
import type { Random } from "../../common/random";
import { fadingModes, isClusters, phaseRad, type RangingModel, tapDelaysM } from "../model";
import { Correlator, type Reading } from "./correlator";

const LAGS_PER_RESOLUTION = 16;
const REFINEMENTS = 3;
/** Between two lags this close, |R|² rises by far less than this factor. */
const MOST_RISE = 1.2;

export interface Peak {
  delayM: number;
  power: number;
}

/** One trial as the equations have it, in float64: every tap, every pilot and its noise, and no shortcut. */
export class LiteralTrial {
  /** Each tap's delay and |gain|² in the last draw, averaged over the symbols. */
  taps: Peak[] = [];
  readonly #model: RangingModel;
  readonly #modes: number[][];
  readonly #correlator: Correlator;
  /** Of each tap, where the taps stay. */
  readonly #tapPhasors: Float64Array[];
  readonly #clusterPhasors: Float64Array;
  #floor = 0;

  constructor(model: RangingModel) {
    const { channel, windowM, resolutionM } = model;
    const intervals = Math.ceil(((windowM[1] - windowM[0]) / resolutionM) * LAGS_PER_RESOLUTION);
    this.#model = model;
    this.#modes = fadingModes(model);
    this.#correlator = new Correlator(model, windowM, intervals);
    this.#tapPhasors = isClusters(channel)
      ? []
      : tapDelaysM(channel).map((atM) => this.#correlator.phasors(atM));
    this.#clusterPhasors = new Float64Array(2 * model.tones.length);
  }

  /** Draws a channel (eq. 11) and the receiver's noise (eq. 14). */
  draw(random: Random, floor: number): void {
    const { tones, pilotCount, channel, latestTapM } = this.#model;
    const profile = isClusters(channel) ? drawClusters(channel, random) : channel;
    const received = this.#correlator.tones;
    this.#floor = floor;
    this.#correlator.clear();
    this.taps = tapDelaysM(profile)
      .filter((delayM) => delayM <= latestTapM)
      .map((delayM, tap) => ({ delayM, power: this.#addTap(profile, tap, delayM, random) }));
    const noiseAmplitude = Math.sqrt((floor * pilotCount) / 2);
    for (let tone = 0; tone < tones.length; tone++) {
      // The noise of a tone's pilots adds up to one Gaussian.
      const amplitude = noiseAmplitude * Math.sqrt(tones[tone].symbols.length);
      received[2 * tone] = (received[2 * tone] + amplitude * random.gaussian()) / pilotCount;
      received[2 * tone + 1] = (received[2 * tone + 1] + amplitude * random.gaussian()) / pilotCount;
    }
  }

  /** |R|² at any delay. */
  powerAt(delayM: number): number {
    return this.#correlator.at(delayM).power;
  }

  /** What the model's estimator picks; undefined for a miss. */
  estimate(): Peak | undefined {
    const { estimator, threshold, peakShare, resolutionM } = this.#model;
    if (estimator === "max-peak") return this.largest();
    if (estimator === "leading-peak")
      return this.#earliest(Math.max(threshold * this.#floor, peakShare * this.largest().power));
    const peak = this.#earliest(threshold * this.#floor);
    return peak && peak.delayM <= this.taps[this.taps.length - 1].delayM + resolutionM ? peak : undefined;
  }

  /** The largest value in the window, which may lie on its edge. */
  largest(): Peak {
    const { lagsM } = this.#correlator;
    const readings = lagsM.map((_, lag) => this.#correlator.atLag(lag));
    const top = readings.reduce((best, { power }, lag) => (power > readings[best].power ? lag : best), 0);
    let largest: Peak = { delayM: lagsM[top], power: readings[top].power };
    for (let lag = 1; lag < lagsM.length; lag++) {
      largest = this.#peakBefore(lag, readings[lag - 1], readings[lag], largest.power) ?? largest;
    }
    return largest;
  }

  #earliest(needed: number): Peak | undefined {
    let before = this.#correlator.atLag(0);
    for (let lag = 1; lag < this.#correlator.lagsM.length; lag++) {
      const after = this.#correlator.atLag(lag);
      const peak = this.#peakBefore(lag, before, after, needed);
      if (peak) return peak;
      before = after;
    }
    return undefined;
  }

  /** The local maximum between a lag and the one before, if there is one that reaches `needed`. */
  #peakBefore(lag: number, before: Reading, after: Reading, needed: number): Peak | undefined {
    const turns = before.slope > 0 && after.slope <= 0;
    if (!turns || MOST_RISE * Math.max(before.power, after.power) < needed) return undefined;
    const { lagsM } = this.#correlator;
    const peak = this.#refine(lagsM[lag - 1], lagsM[lag], before.slope, after.slope);
    return peak.power >= needed ? peak : undefined;
  }

  /** Gives the tap's mean |gain|² over the symbols. */
  #addTap(profile: ChannelProfile, tap: number, delayM: number, random: Random): number {
    const { tones, symbolTimesS } = this.#model;
    const fixedPower = tap === 0 ? profile.fixedPower : 0;
    const amplitude = Math.sqrt(Math.max(profile.powers[tap] - fixedPower, 0) / 2);
    const gainRe = symbolTimesS.map(() => Math.sqrt(fixedPower));
    const gainIm = symbolTimesS.map(() => 0);
    for (const mode of amplitude > 0 ? this.#modes : []) {
      const [re, im] = [amplitude * random.gaussian(), amplitude * random.gaussian()];
      for (let symbol = 0; symbol < mode.length; symbol++) {
        gainRe[symbol] += re * mode[symbol];
        gainIm[symbol] += im * mode[symbol];
      }
    }
    const received = this.#correlator.tones;
    const phasors = this.#tapPhasors[tap] ?? this.#correlator.phasors(delayM, this.#clusterPhasors);
    const lowestRad = phaseRad(tones[0].frequencyHz, delayM);
    const [lowestCos, lowestSin] = [Math.cos(lowestRad), Math.sin(lowestRad)];
    for (let tone = 0, at = 0; tone < tones.length; tone++, at += 2) {
      const cos = phasors[at] * lowestCos - phasors[at + 1] * lowestSin;
      const sin = phasors[at] * lowestSin + phasors[at + 1] * lowestCos;
      const { symbols } = tones[tone];
      for (let pilot = 0; pilot < symbols.length; pilot++) {
        received[at] += gainRe[symbols[pilot]] * cos + gainIm[symbols[pilot]] * sin;
        received[at + 1] += gainIm[symbols[pilot]] * cos - gainRe[symbols[pilot]] * sin;
      }
    }
    return gainRe.reduce((sum, re, symbol) => sum + re * re + gainIm[symbol] ** 2, 0) / gainRe.length;
  }

  /** The zero of the slope between two delays, by false position. */
  #refine(lowM: number, highM: number, lowSlope: number, highSlope: number, left = REFINEMENTS): Peak {
    const delayM = lowM + ((highM - lowM) * lowSlope) / (lowSlope - highSlope);
    const { power, slope } = this.#correlator.at(delayM);
    if (left === 1) return { delayM, power };
    return slope > 0
      ? this.#refine(delayM, highM, slope, highSlope, left - 1)
      : this.#refine(lowM, delayM, lowSlope, slope, left - 1);
  }
}
