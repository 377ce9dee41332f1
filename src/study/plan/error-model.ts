import { dbFromPower } from "../../common/units";
import type { Samples } from "./samples";

/** A curve has this many steps to the octave of SINR, 0.19 dB each, from −48 to 72 dB. */
const STEP_BITS = 4;
const OCTAVES = { lowest: -16, count: 40 };
const MANTISSA_BITS = 23;
const EXPONENT_BIAS = 127;
const FIRST_STEP = (EXPONENT_BIAS + OCTAVES.lowest) << STEP_BITS;
/** At step 0 a link is not heard. */
export const CURVE_STEPS = OCTAVES.count << STEP_BITS;

const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

/** The step of an SINR, given as a ratio. A float's leading bits are a logarithm that costs nothing. */
export function stepOf(sinr: number): number {
  asFloat[0] = sinr;
  const step = (asBits[0] >> (MANTISSA_BITS - STEP_BITS)) - FIRST_STEP;
  return step < 0 ? 0 : step < CURVE_STEPS ? step : CURVE_STEPS - 1;
}

/** The SINR in the middle of a step. */
export function stepSinrDb(step: number): number {
  asBits[0] = (2 * (step + FIRST_STEP) + 1) << (MANTISSA_BITS - STEP_BITS - 1);
  return dbFromPower(asFloat[0]);
}

/** What a link is worth to one limit of the goal. A curve holds `CURVE_STEPS` rows for each link state. */
export interface LimitCurve {
  radiusM: number;
  /** 1/σ² by row; 0 for a link that drops out. */
  weights: Float32Array;
  /** For `fix`: the share of trials that detect the link, and the normal quantile of the limit's percentile. */
  detection: undefined | { shares: Float32Array; neededZ: number };
}

/** A determinant below this share of the squared trace is rounding: the links give no fix. */
const LEAST_DETERMINANT = 1e-7;
/** Keeps the count of detected links a little uncertain where each is sure. */
const LEAST_COUNT_VARIANCE = 0.02;
/** A fix needs three links. */
const FIX_COUNT = 2.5;
const NO_FIX = Number.POSITIVE_INFINITY;

/** Over a sample's links, for each limit: the count, six weighted sums of directions, and two of detections. */
const SUMS = 9;

/** One sample's error by eq. 10. It keeps sums over the links, so that trying a change to a few costs only those. */
export class SampleError {
  readonly curves: readonly LimitCurve[];
  /** Of each link: its row in the curves, and the row to try. */
  readonly rows: Int32Array;
  readonly trialRows: Int32Array;
  readonly #samples: Samples;
  readonly #sums: Float64Array;
  #firstLink = 0;

  constructor(samples: Samples, curves: readonly LimitCurve[]) {
    this.curves = curves;
    this.rows = new Int32Array(samples.linksEach);
    this.trialRows = new Int32Array(samples.linksEach);
    this.#samples = samples;
    this.#sums = new Float64Array(SUMS * curves.length);
  }

  /** Takes the sample whose links have the `rows`, and returns its excess. */
  take(sample: number): number {
    this.#firstLink = sample * this.#samples.linksEach;
    return this.#excess((1 << this.#samples.linkCounts[sample]) - 1, true);
  }

  /** The excess if the links with a bit in `changed` had their `trialRows`. */
  tryRows(changed: number): number {
    return this.#excess(changed, false);
  }

  /** The square of the error over the radius, for the limit that is met worst: at most 1 where the goal is met. */
  #excess(links: number, isFresh: boolean): number {
    const { curves, rows } = this;
    const { eastward, northward } = this.#samples;
    const newRows = isFresh ? rows : this.trialRows;
    const sums = this.#sums;
    let worst = 0;
    for (let limit = 0, at = 0; limit < curves.length; limit++, at += SUMS) {
      const { weights, radiusM, detection } = curves[limit];
      const kept = isFresh ? 0 : 1;
      let heard = kept * sums[at];
      let total = kept * sums[at + 1];
      let x = kept * sums[at + 2];
      let y = kept * sums[at + 3];
      let xx = kept * sums[at + 4];
      let xy = kept * sums[at + 5];
      let yy = kept * sums[at + 6];
      let detected = kept * sums[at + 7];
      let variance = kept * sums[at + 8];
      for (let rest = links; rest !== 0; rest &= rest - 1) {
        const link = 31 - Math.clz32(rest & -rest);
        const oldRow = isFresh ? 0 : rows[link];
        const newRow = newRows[link];
        const weight = weights[newRow] - weights[oldRow];
        const east = eastward[this.#firstLink + link];
        const north = northward[this.#firstLink + link];
        heard += (weights[newRow] > 0 ? 1 : 0) - (weights[oldRow] > 0 ? 1 : 0);
        total += weight;
        x += weight * east;
        y += weight * north;
        xx += weight * east * east;
        xy += weight * east * north;
        yy += weight * north * north;
        if (!detection) continue;
        const share = detection.shares[newRow];
        const oldShare = detection.shares[oldRow];
        detected += share - oldShare;
        variance += share * (1 - share) - oldShare * (1 - oldShare);
      }
      if (isFresh) {
        sums[at] = heard;
        sums[at + 1] = total;
        sums[at + 2] = x;
        sums[at + 3] = y;
        sums[at + 4] = xx;
        sums[at + 5] = xy;
        sums[at + 6] = yy;
        sums[at + 7] = detected;
        sums[at + 8] = variance;
      }
      // The scatter of the directions about their mean, times `total`.
      xx = xx * total - x * x;
      xy = xy * total - x * y;
      yy = yy * total - y * y;
      const determinant = xx * yy - xy * xy;
      const hasFix = heard >= 3 && determinant > LEAST_DETERMINANT * (xx + yy) * (xx + yy);
      const excess = hasFix ? (total * (xx + yy)) / (determinant * radiusM * radiusM) : NO_FIX;
      if (excess > worst) worst = excess;
      if (detection) worst = Math.max(worst, shortageOfLinks(detected, variance, detection.neededZ));
    }
    return worst;
  }
}

/** Above 1 where fewer trials than the percentile detect three links, by the normal approximation. */
function shortageOfLinks(mean: number, variance: number, neededZ: number): number {
  const shortZ = neededZ - (mean - FIX_COUNT) / Math.sqrt(variance + LEAST_COUNT_VARIANCE);
  const nearness = 1 + shortZ / 2;
  return nearness > 0 ? nearness * nearness : 0;
}

/** At this sharpness a pass turns to a fail within about 3% of the radius. */
export const FINAL_SHARPNESS = 5;

/** A pass, softened: 1/(1 + excess^(2^sharpness)). The softer, the more a near miss tells the search. */
export function softPass(excess: number, sharpness: number): number {
  let power = excess;
  for (let squaring = 0; squaring < sharpness; squaring++) power *= power;
  return 1 / (1 + power);
}
