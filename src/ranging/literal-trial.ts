import type { Random } from "../common/random";
import { fadingModes, phaseRad, type RangingModel, tapDelaysM } from "./model";

const LAGS_PER_RESOLUTION = 16;
const REFINEMENTS = 3;

export interface Peak {
  delayM: number;
  power: number;
}

/** Sines and cosines of every tone (columns) at some ranges (rows). */
interface Phasors {
  cos: Float64Array;
  sin: Float64Array;
}

/** One trial as the equations have it, in float64: every tap, every pilot and its noise, and no shortcut. */
export class LiteralTrial {
  /** Each tap's |gain|² in the last draw, averaged over the symbols. */
  readonly tapPowers: Float64Array;
  readonly #model: RangingModel;
  readonly #frequenciesHz: Float64Array;
  readonly #modes: number[][];
  readonly #taps: Phasors;
  readonly #lagsM: number[];
  readonly #lags: Phasors;
  /** The received pilots of each tone, summed over its symbols and divided by the number of pilots. */
  readonly #re: Float64Array;
  readonly #im: Float64Array;
  #floor = 0;

  constructor(model: RangingModel) {
    this.#model = model;
    this.#frequenciesHz = Float64Array.from(model.tones, (tone) => tone.frequencyHz);
    this.#modes = fadingModes(model);
    this.#taps = phasors(model, tapDelaysM(model.profile));
    const [startM, endM] = model.windowM;
    const steps = Math.ceil(((endM - startM) / model.resolutionM) * LAGS_PER_RESOLUTION);
    this.#lagsM = Array.from({ length: steps + 1 }, (_, lag) => startM + ((endM - startM) * lag) / steps);
    this.#lags = phasors(model, this.#lagsM);
    this.#re = new Float64Array(model.tones.length);
    this.#im = new Float64Array(model.tones.length);
    this.tapPowers = new Float64Array(model.profile.powers.length);
  }

  /** Draws a channel (eq. 11) and the receiver's noise (eq. 14). */
  draw(random: Random, floor: number): void {
    const { tones, pilotCount, profile } = this.#model;
    this.#floor = floor;
    this.#re.fill(0);
    this.#im.fill(0);
    for (let tap = 0; tap < profile.powers.length; tap++) this.#addTap(tap, random);
    const noiseAmplitude = Math.sqrt((floor * pilotCount) / 2);
    for (let tone = 0; tone < tones.length; tone++) {
      for (let pilot = 0; pilot < tones[tone].symbols.length; pilot++) {
        this.#re[tone] += noiseAmplitude * random.gaussian();
        this.#im[tone] += noiseAmplitude * random.gaussian();
      }
      this.#re[tone] /= pilotCount;
      this.#im[tone] /= pilotCount;
    }
  }

  /** |R|² at any delay. */
  powerAt(delayM: number): number {
    return this.#correlate(phasors(this.#model, [delayM]), 0).power;
  }

  /** What the model's estimator picks; undefined for a miss. */
  estimate(): Peak | undefined {
    const { estimator, threshold } = this.#model;
    const lagsM = this.#lagsM;
    const isFirstPeak = estimator === "first-peak";
    let before = this.#correlate(this.#lags, 0);
    let largest: Peak = { delayM: lagsM[0], power: before.power };
    for (let lag = 1; lag < lagsM.length; lag++) {
      const after = this.#correlate(this.#lags, lag);
      const needed = isFirstPeak ? threshold * this.#floor : largest.power;
      // Between two lags this close, |R|² rises by far less than a factor of 2.
      if (before.slope > 0 && after.slope <= 0 && 2 * Math.max(before.power, after.power) >= needed) {
        const peak = this.#refine(lagsM[lag - 1], lagsM[lag], before.slope, after.slope);
        if (peak.power >= needed) {
          if (isFirstPeak) return peak;
          largest = peak;
        }
      }
      before = after;
    }
    if (isFirstPeak) return undefined;
    return before.power > largest.power ? { delayM: lagsM[lagsM.length - 1], power: before.power } : largest;
  }

  #addTap(tap: number, random: Random): void {
    const { tones, profile, symbolTimesS } = this.#model;
    const gainRe = symbolTimesS.map(() => 0);
    const gainIm = symbolTimesS.map(() => 0);
    const amplitude = Math.sqrt(profile.powers[tap] / 2);
    for (const mode of this.#modes) {
      const re = profile.fixedPower < 1 ? amplitude * random.gaussian() : Math.sqrt(profile.powers[tap]);
      const im = profile.fixedPower < 1 ? amplitude * random.gaussian() : 0;
      for (let symbol = 0; symbol < mode.length; symbol++) {
        gainRe[symbol] += re * mode[symbol];
        gainIm[symbol] += im * mode[symbol];
      }
    }
    this.tapPowers[tap] =
      gainRe.reduce((sum, re, symbol) => sum + re * re + gainIm[symbol] ** 2, 0) / gainRe.length;
    for (let tone = 0, at = tap * tones.length; tone < tones.length; tone++, at++) {
      for (const symbol of tones[tone].symbols) {
        this.#re[tone] += gainRe[symbol] * this.#taps.cos[at] + gainIm[symbol] * this.#taps.sin[at];
        this.#im[tone] += gainIm[symbol] * this.#taps.cos[at] - gainRe[symbol] * this.#taps.sin[at];
      }
    }
  }

  /** |R|² (eq. 15) at one row of phasors, and its slope up to a positive factor. */
  #correlate({ cos, sin }: Phasors, row: number): { power: number; slope: number } {
    const frequenciesHz = this.#frequenciesHz;
    const tonesRe = this.#re;
    const tonesIm = this.#im;
    let re = 0;
    let im = 0;
    let slopeRe = 0;
    let slopeIm = 0;
    for (let tone = 0, at = row * frequenciesHz.length; tone < frequenciesHz.length; tone++, at++) {
      const termRe = tonesRe[tone] * cos[at] - tonesIm[tone] * sin[at];
      const termIm = tonesRe[tone] * sin[at] + tonesIm[tone] * cos[at];
      re += termRe;
      im += termIm;
      slopeRe -= frequenciesHz[tone] * termIm;
      slopeIm += frequenciesHz[tone] * termRe;
    }
    return { power: re * re + im * im, slope: re * slopeRe + im * slopeIm };
  }

  /** The zero of the slope between two delays, by false position. */
  #refine(lowM: number, highM: number, lowSlope: number, highSlope: number, left = REFINEMENTS): Peak {
    const delayM = lowM + ((highM - lowM) * lowSlope) / (lowSlope - highSlope);
    const { power, slope } = this.#correlate(phasors(this.#model, [delayM]), 0);
    if (left === 1) return { delayM, power };
    return slope > 0
      ? this.#refine(delayM, highM, slope, highSlope, left - 1)
      : this.#refine(lowM, delayM, lowSlope, slope, left - 1);
  }
}

function phasors({ tones }: RangingModel, rangesM: number[]): Phasors {
  const cos = new Float64Array(rangesM.length * tones.length);
  const sin = new Float64Array(cos.length);
  for (let at = 0; at < cos.length; at++) {
    const angleRad = phaseRad(tones[at % tones.length].frequencyHz, rangesM[Math.floor(at / tones.length)]);
    cos[at] = Math.cos(angleRad);
    sin[at] = Math.sin(angleRad);
  }
  return { cos, sin };
}
