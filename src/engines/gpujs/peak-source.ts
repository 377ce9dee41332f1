import { TERMS } from "../../ranging/reduced/segments";
import { declare, eachPart, horner, vector } from "./source-text";

// The twin of shaders/peak.wgsl.

/** The coefficients of R, from x⁰ to x¹¹. */
export const POLYNOMIAL = vector("term", TERMS);
const DERIVATIVE = vector("derived", TERMS - 1);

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

/** A segment, as expressions. */
export type SegmentSource = Record<"startX" | "endX" | "lags" | "centreM" | "halfLengthM", string>;

/** Searches the segment for a peak that reaches `needed`, and if it holds one sets `bestPower` and `bestM`. */
export function findPeak(isEarliest: boolean, segment: SegmentSource): string {
  const secondDerivative = DERIVATIVE.slice(1).map((term, at) => `${at + 1} * ${term}`);
  return `
    const startX = ${segment.startX};
    const endX = ${segment.endX};
    const lags = ${segment.lags};
    const stepX = (endX - startX) / (lags - 1);
    let power = 0;
    let slope = -1;
    let peakPower = 0;
    let peakX = 0;
    if (isOpen) {
      ${eachPart(DERIVATIVE, (name, at, part) => `${name} = ${at + 1} * ${POLYNOMIAL[at + 1]}${part};`)}
    }
    for (let lag = 0; lag < lags; lag++) {
      const x = startX + stepX * lag;
      if (${isEarliest ? "isOpen && peakPower === 0" : "isOpen"}) {
        const lastPower = power;
        const lastSlope = slope;
        ${powerAt("x")}
        const turns = lastSlope > 0 && slope <= 0;
        const fall = Math.abs(lastSlope) + Math.abs(slope) + 1e-30;
        const stepsBack = turns ? -slope / fall : 0;
        const height = power + stepsBack * (lastPower - power + fall * (1 - stepsBack) * stepX);
        if (${isEarliest ? "turns && height >= needed" : "height > peakPower"}) {
          peakPower = ${isEarliest ? "1" : "height"};
          peakX = x - stepsBack * stepX;
        }
      }
    }
    if (peakPower > 0) {
      ${powerAt("peakX")}
      ${evaluate("bend", secondDerivative, "peakX")}
      const descent = -(tangentRe * tangentRe + tangentIm * tangentIm + valueRe * bendRe + valueIm * bendIm);
      if (Math.abs(slope) < stepX * descent) {
        peakX += slope / descent;
      }
      peakX = Math.min(Math.max(peakX, startX), endX);
      bestM = ${segment.centreM} + peakX * ${segment.halfLengthM};
      bestPower = peakPower;
    }`;
}
