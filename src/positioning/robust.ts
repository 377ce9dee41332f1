import type { PointM } from "../common/units";
import { fitAt, type Measurement, moved, rangeFromM } from "./fit";

const REWEIGHTINGS = 16;
/** What each link's scale has on top of its own: wide at first, so that the search can leave a bad start. */
const FIRST_SCALE_M = 20;
const SCALE_FALL = 0.7;
/** A blocked or reflected path is late and never early, so an early link counts as this many times less wrong. */
const EARLY_LENIENCE = 3;

/** The shader's overrides of the same names. */
export const ROBUST_TUNING = { REWEIGHTINGS, FIRST_SCALE_M, SCALE_FALL, EARLY_LENIENCE };

/** Even a clear path is timed no better than this share of c / B amid multipath. */
const MULTIPATH_SHARE = 0.1;
/** Cauchy weights with a scale of this many σ keep 95% of least squares' efficiency on Gaussian errors. */
const SIGMAS_PER_SCALE = 2.4;

/** From what a receiver knows: its bandwidth, and the σ of noise, clocks and rounding. */
export function robustScaleM(resolutionM: number, knownSigmaM: number): number {
  return Math.hypot(MULTIPATH_SHARE * resolutionM, SIGMAS_PER_SCALE * knownSigmaM);
}

/** Gauss-Newton steps with Cauchy weights, whose scale falls from step to step. It changes the links' weights. */
export function reweight(links: Measurement[], startM: PointM): PointM {
  const firstWeights = links.map(({ weight }) => weight);
  const missesM = firstWeights.slice();
  let atM = startM;
  for (let step = 0, scaleM = FIRST_SCALE_M; step < REWEIGHTINGS; step++, scaleM *= SCALE_FALL) {
    let sumM = 0;
    let total = 0;
    for (let at = 0; at < links.length; at++) {
      missesM[at] = links[at].pseudorangeM - rangeFromM(atM, links[at]);
      sumM += links[at].weight * missesM[at];
      total += links[at].weight;
    }
    for (let at = 0; at < links.length; at++) {
      const residualM = missesM[at] - sumM / total;
      const judgedM = residualM < 0 ? residualM / EARLY_LENIENCE : residualM;
      const scaleM2 = links[at].scaleM * links[at].scaleM + scaleM * scaleM;
      links[at].weight = (firstWeights[at] * scaleM2) / (scaleM2 + judgedM * judgedM);
    }
    atM = moved(atM, fitAt(links, atM).stepM, 1);
  }
  return atM;
}
