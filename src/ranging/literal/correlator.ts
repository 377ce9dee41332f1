import Fft from "fft.js";
import { phaseRad, type RangingModel } from "../model";

/** Up to this many products of a tone and a lag are summed one by one. Beyond, a transform is quicker. */
const MOST_DIRECT_PRODUCTS = 2 ** 15;
const FEWEST_DIRECT_LAGS = 32;

/** |R|² (eq. 15), and its slope up to a positive factor. */
export interface Reading {
  power: number;
  slope: number;
}

/** R of the received tones: at any delay, and at evenly spaced lags. */
export class Correlator {
  /** The received pilots of each tone, summed over its symbols and divided by the number of pilots; re, im, re, … */
  readonly tones: Float64Array;
  readonly lagsM: number[];
  readonly #spacingHz: number;
  /** Each tone's frequency in subcarriers, from the lowest. */
  readonly #steps: Int32Array;
  readonly #directLags: Float64Array[];
  #chirp: ChirpTransform | undefined;
  #atLags: Float64Array[] | undefined;

  constructor({ tones, band }: RangingModel, [startM, endM]: number[], intervals: number) {
    this.tones = new Float64Array(2 * tones.length);
    this.lagsM = Array.from(
      { length: intervals + 1 },
      (_, lag) => startM + ((endM - startM) * lag) / intervals,
    );
    this.#spacingHz = band.spacingHz;
    this.#steps = Int32Array.from(tones, (tone) =>
      Math.round((tone.frequencyHz - tones[0].frequencyHz) / band.spacingHz),
    );
    const directCount = Math.max(FEWEST_DIRECT_LAGS, MOST_DIRECT_PRODUCTS / tones.length);
    this.#directLags = this.lagsM.slice(0, directCount).map((lagM) => this.phasors(lagM));
  }

  clear(): void {
    this.tones.fill(0);
    this.#atLags = undefined;
  }

  /** exp(j 2π f τ) for every tone. Counting f from the lowest tone only turns the phase of R. */
  phasors(delayM: number, phasors: Float64Array = new Float64Array(this.tones.length)): Float64Array {
    const steps = this.#steps;
    let [re, im, gap, turnRe, turnIm] = [1, 0, 0, 1, 0];
    for (let tone = 0; tone < steps.length; tone++) {
      if (tone > 0 && steps[tone] - steps[tone - 1] !== gap) {
        gap = steps[tone] - steps[tone - 1];
        turnRe = Math.cos(phaseRad(gap * this.#spacingHz, delayM));
        turnIm = Math.sin(phaseRad(gap * this.#spacingHz, delayM));
      }
      const turnedRe = re * turnRe - im * turnIm;
      im = re * turnIm + im * turnRe;
      re = turnedRe;
      phasors[2 * tone] = re;
      phasors[2 * tone + 1] = im;
    }
    return phasors;
  }

  at(delayM: number): Reading {
    return this.#sum(this.phasors(delayM));
  }

  atLag(lag: number): Reading {
    if (lag < this.#directLags.length) return this.#sum(this.#directLags[lag]);
    this.#chirp ??= new ChirpTransform(this.#steps, this.#spacingHz, this.lagsM);
    const chirp = this.#chirp;
    this.#atLags ??= [0, 1].map((order) => chirp.apply(this.tones, order));
    const [values, moments] = this.#atLags;
    return reading(values[2 * lag], values[2 * lag + 1], moments[2 * lag], moments[2 * lag + 1]);
  }

  #sum(phasors: Float64Array): Reading {
    const [tones, steps] = [this.tones, this.#steps];
    let [re, im, momentRe, momentIm] = [0, 0, 0, 0];
    for (let tone = 0, at = 0; tone < steps.length; tone++, at += 2) {
      const termRe = tones[at] * phasors[at] - tones[at + 1] * phasors[at + 1];
      const termIm = tones[at] * phasors[at + 1] + tones[at + 1] * phasors[at];
      re += termRe;
      im += termIm;
      momentRe += steps[tone] * termRe;
      momentIm += steps[tone] * termIm;
    }
    return reading(re, im, momentRe, momentIm);
  }
}

/** From R, and the same sum with each tone times its frequency. */
function reading(re: number, im: number, momentRe: number, momentIm: number): Reading {
  return { power: re * re + im * im, slope: im * momentRe - re * momentIm };
}

/** The sums at all lags at once, exactly, but for a phase that is common to a lag's sums (Bluestein's chirp-z). */
class ChirpTransform {
  readonly #steps: Int32Array;
  readonly #fft: Fft;
  readonly #twists: Float64Array;
  readonly #filter: Float64Array;
  readonly #input: Float64Array;
  readonly #spectrum: Float64Array;
  readonly #sums: Float64Array[];

  constructor(steps: Int32Array, spacingHz: number, lagsM: number[]) {
    const span = steps[steps.length - 1];
    const size = 2 ** Math.ceil(Math.log2(span + lagsM.length));
    const halfRateRad = phaseRad(spacingHz, (lagsM[lagsM.length - 1] - lagsM[0]) / (lagsM.length - 1)) / 2;
    const empty = (): Float64Array => new Float64Array(2 * size);
    this.#steps = steps;
    this.#fft = new Fft(size);
    [this.#filter, this.#input, this.#spectrum, ...this.#sums] = Array.from({ length: 5 }, empty);
    this.#twists = Float64Array.from({ length: 2 * steps.length }, (_, at) => {
      const step = steps[at >> 1];
      return (at % 2 ? Math.sin : Math.cos)(phaseRad(step * spacingHz, lagsM[0]) + halfRateRad * step ** 2);
    });
    const chirp = empty().map((_, at) => {
      const offset = at >> 1 < lagsM.length ? at >> 1 : size - (at >> 1);
      return (at % 2 ? Math.sin : Math.cos)(-halfRateRad * offset ** 2);
    });
    this.#fft.transform(this.#filter, chirp);
  }

  /** Of the tones times this power of their frequency. The result lasts until the next call with that power. */
  apply(tones: Float64Array, order: number): Float64Array {
    const [input, spectrum] = [this.#input, this.#spectrum];
    this.#steps.forEach((step, tone) => {
      multiply(input, 2 * step, tones, this.#twists, 2 * tone, order ? step : 1);
    });
    this.#fft.transform(spectrum, input);
    for (let at = 0; at < spectrum.length; at += 2) multiply(spectrum, at, spectrum, this.#filter, at, 1);
    this.#fft.inverseTransform(this.#sums[order], spectrum);
    return this.#sums[order];
  }
}

function multiply(
  into: Float64Array,
  to: number,
  a: Float64Array,
  b: Float64Array,
  at: number,
  factor: number,
): void {
  const re = a[at] * b[at] - a[at + 1] * b[at + 1];
  into[to + 1] = factor * (a[at] * b[at + 1] + a[at + 1] * b[at]);
  into[to] = factor * re;
}
