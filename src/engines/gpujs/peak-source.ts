import { TERMS } from "../../ranging/reduced/segments";
import { declare, eachPart, horner, vector } from "./source-text";

// The twin of shaders/peak.wgsl.

/** The coefficients of R, from x⁰ to x¹¹. */
export const POLYNOMIAL = vector("term", TERMS);
const DERIVATIVE = vector("derived", TERMS - 1);

const DERIVE = eachPart(
  DERIVATIVE,
  (name, at, part) => `${name} = ${at + 1} * ${POLYNOMIAL[at + 1]}${part};`,
);
const MOST_STEP_X = 0.125;

export const PEAK_VARIABLES = `${declare(DERIVATIVE)} ${declare(["value", "tangent", "bend"])}`;

function evaluate(name: string, terms: string[], x: string): string {
  return eachPart(
    [name],
    (result, _, part) =>
      `${result} = ${horner(
        terms.map((term) => term + part),
        x,
      )};`,
  );
}

/** Sets `power` to |R|², and `slope` to half its derivative. */
function powerAt(x: string): string {
  return `
    ${evaluate("value", POLYNOMIAL, x)}
    ${evaluate("tangent", DERIVATIVE, x)}
    power = valueRe * valueRe + valueIm * valueIm;
    slope = valueRe * tangentRe + valueIm * tangentIm;`;
}

/** One Newton step on `peakX`, unless it is longer than this. */
function refine(mostStepX: string): string {
  const secondDerivative = DERIVATIVE.slice(1).map((term, at) => `${at + 1} * ${term}`);
  return `
    ${powerAt("peakX")}
    ${evaluate("bend", secondDerivative, "peakX")}
    const descent = -(tangentRe * tangentRe + tangentIm * tangentIm + valueRe * bendRe + valueIm * bendIm);
    if (Math.abs(slope) < ${mostStepX} * descent) {
      peakX += slope / descent;
    }`;
}

/** Declares `peakX`: the top of |R| near this place. */
export function topNear(x: string): string {
  return `
    let power = 0;
    let slope = 0;
    let peakX = ${x};
    ${DERIVE}
    for (let turn = 0; turn < 2; turn++) {
      ${refine(`${MOST_STEP_X}`)}
    }`;
}

/** A segment, as expressions. */
export type SegmentSource = Record<"startX" | "endX" | "lags" | "centreM" | "halfLengthM", string>;

/** Searches the segment for its earliest peak that reaches `needed`, and if it holds one sets `isFound` and `peakM`. */
export function findPeak(segment: SegmentSource): string {
  return `
    const startX = ${segment.startX};
    const endX = ${segment.endX};
    const lags = ${segment.lags};
    const stepX = (endX - startX) / (lags - 1);
    let power = 0;
    let slope = -1;
    let hasPeak = false;
    let peakX = 0;
    if (isOpen) {
      ${DERIVE}
    }
    for (let lag = 0; lag < lags; lag++) {
      const x = startX + stepX * lag;
      if (isOpen && !hasPeak) {
        const lastPower = power;
        const lastSlope = slope;
        ${powerAt("x")}
        const turns = lastSlope > 0 && slope <= 0;
        const fall = Math.abs(lastSlope) + Math.abs(slope) + 1e-30;
        const stepsBack = -slope / fall;
        const height = power + stepsBack * (lastPower - power + fall * (1 - stepsBack) * stepX);
        if (turns && height >= needed) {
          hasPeak = true;
          peakX = x - stepsBack * stepX;
        }
      }
    }
    if (hasPeak) {
      ${refine("stepX")}
      peakX = Math.min(Math.max(peakX, startX), endX);
      peakM = ${segment.centreM} + peakX * ${segment.halfLengthM};
      isFound = true;
    }`;
}
