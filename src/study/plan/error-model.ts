import { dbFromPower } from "../../common/units";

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
  detection?: { shares: Float32Array; neededZ: number };
}

/** A determinant below this share of the squared trace is rounding: the links give no fix. */
const LEAST_DETERMINANT = 1e-7;
/** Keeps the count of detected links a little uncertain where each is sure. */
const LEAST_COUNT_VARIANCE = 0.02;
/** A fix needs three links. */
const FIX_COUNT = 2.5;

/**
 * The square of the error over the radius, by eq. 10, for the limit that is met worst: at most 1 where the goal
 * is met. Link n has the row `rows[n]`, and its direction at `first + n` of `eastward` and `northward`.
 */
export function squaredExcess(
  curves: readonly LimitCurve[],
  rows: Int32Array,
  count: number,
  { eastward, northward }: { eastward: Float32Array; northward: Float32Array },
  first: number,
): number {
  let worst = 0;
  for (let limit = 0; limit < curves.length; limit++) {
    const { weights, radiusM, detection } = curves[limit];
    let heard = 0;
    let total = 0;
    let x = 0;
    let y = 0;
    let xx = 0;
    let xy = 0;
    let yy = 0;
    for (let link = 0; link < count; link++) {
      const weight = weights[rows[link]];
      if (weight === 0) continue;
      const east = eastward[first + link];
      const north = northward[first + link];
      heard++;
      total += weight;
      x += weight * east;
      y += weight * north;
      xx += weight * east * east;
      xy += weight * east * north;
      yy += weight * north * north;
    }
    if (heard < 3) return Infinity;
    const perTotal = 1 / total;
    xx -= x * x * perTotal;
    xy -= x * y * perTotal;
    yy -= y * y * perTotal;
    const determinant = xx * yy - xy * xy;
    if (!(determinant > LEAST_DETERMINANT * (xx + yy) * (xx + yy))) return Infinity;
    worst = Math.max(worst, (xx + yy) / (determinant * radiusM * radiusM));
    if (detection) worst = Math.max(worst, shortageOfLinks(detection, rows, count));
  }
  return worst;
}

/** Above 1 where fewer trials than the percentile detect three links, by the normal approximation. */
function shortageOfLinks(
  { shares, neededZ }: NonNullable<LimitCurve["detection"]>,
  rows: Int32Array,
  count: number,
): number {
  let mean = 0;
  let variance = LEAST_COUNT_VARIANCE;
  for (let link = 0; link < count; link++) {
    const share = shares[rows[link]];
    mean += share;
    variance += share * (1 - share);
  }
  const shortZ = neededZ - (mean - FIX_COUNT) / Math.sqrt(variance);
  return shortZ > 0 ? 1 + shortZ : Math.max(0, 1 + shortZ / 2) ** 2;
}

/** At this sharpness a pass turns to a fail within about 3% of the radius. */
export const FINAL_SHARPNESS = 5;

/** A pass, softened: 1/(1 + excess^(2^sharpness)). The softer, the more a near miss tells the search. */
export function softPass(excess: number, sharpness: number): number {
  let power = excess;
  for (let squaring = 0; squaring < sharpness; squaring++) power *= power;
  return 1 / (1 + power);
}
