import { dot, type Freedom, fitAt, type Measurement, moved, type PositionM, rangeFromM } from "./fit";

const REWEIGHTINGS = 16;
/** What each link's scale has on top of its own: wide at first, so that the search can leave a bad start. */
const FIRST_SCALE_M = 20;
const SCALE_FALL = 0.7;
/** NLOS paths are late, and only a sidelobe or noise is early, so an early link counts as this many times less wrong. */
const EARLY_LENIENCE = 2.5;

/** Late links would drive an unknown height to its limits, or past the sites to its mirror image. It waits until they count for less. */
const LEVEL_STEPS = 8;

/** Late links can drive least squares far along an asymptote. That shows as a fix this many spreads out that fits badly. */
const SUSPECT_SPREADS = 2;
const SUSPECT_SCALES = 2;

/** The shader's overrides of the same names. */
export const ROBUST_TUNING = {
  REWEIGHTINGS,
  LEVEL_STEPS,
  FIRST_SCALE_M,
  SCALE_FALL,
  EARLY_LENIENCE,
  SUSPECT_SPREADS,
  SUSPECT_SCALES,
};

/** Even a LOS path is timed no better than this share of c / B amid multipath. */
export const MULTIPATH_SHARE = 0.1;
/** Cauchy weights with a scale of this many σ keep 95% of least squares' efficiency on Gaussian errors. */
export const SIGMAS_PER_SCALE = 2.4;

/** From what a receiver knows: its bandwidth, and the σ of noise, clocks and rounding. */
export function robustScaleM(resolutionM: number, knownSigmaM: number): number {
  return Math.sqrt((MULTIPATH_SHARE * resolutionM) ** 2 + (SIGMAS_PER_SCALE * knownSigmaM) ** 2);
}

function residualM(link: Measurement, atM: PositionM, clockM: number): number {
  return link.pseudorangeM - rangeFromM(atM, link) - clockM;
}

/** The least-squares fix, unless there is none or it is suspect. Then the sites' centroid, which is the origin. */
export function robustStart(
  links: Measurement[],
  fixM: PositionM | null,
  spreadM2: number,
  freedom: Freedom,
): PositionM {
  const centroidM = { xM: 0, yM: 0, zM: 0 };
  if (!fixM || dot(fixM, fixM) <= SUSPECT_SPREADS ** 2 * spreadM2) return fixM ?? centroidM;
  const { clockM } = fitAt(links, fixM, freedom);
  const excess = links.reduce(
    (sum, link) =>
      sum + link.weight * ((residualM(link, fixM, clockM) / link.scaleM) ** 2 - SUSPECT_SCALES ** 2),
    0,
  );
  return excess > 0 ? centroidM : fixM;
}

/** Gauss-Newton steps with Cauchy weights, whose scale falls from step to step. It changes the links' weights. */
export function reweight(links: Measurement[], startM: PositionM, freedom: Freedom): PositionM {
  const firstWeights = links.map(({ weight }) => weight);
  const level: Freedom = { ...freedom, heightsM: null };
  let atM = { ...startM, zM: 0 };
  let { clockM } = fitAt(links, atM, level);
  // A scale above every misfit leaves the weights much as they are, so those steps are passed over.
  const worstM = links.reduce((most, link) => Math.max(most, Math.abs(residualM(link, atM, clockM))), 0);
  const idleSteps = Math.floor(Math.log(worstM / FIRST_SCALE_M) / Math.log(SCALE_FALL));
  let step = Math.min(Math.max(idleSteps, 0), LEVEL_STEPS - 1);
  for (let scaleM = FIRST_SCALE_M * SCALE_FALL ** step; step < REWEIGHTINGS; step++, scaleM *= SCALE_FALL) {
    for (let at = 0; at < links.length; at++) {
      const lateM = residualM(links[at], atM, clockM);
      const judgedM = lateM < 0 ? lateM / EARLY_LENIENCE : lateM;
      const scaleM2 = links[at].scaleM * links[at].scaleM + scaleM * scaleM;
      links[at].weight = (firstWeights[at] * scaleM2) / (scaleM2 + judgedM * judgedM);
    }
    const fit = fitAt(links, atM, step < LEVEL_STEPS ? level : freedom);
    atM = moved(atM, fit.stepM, 1);
    clockM = fit.nextClockM;
  }
  return atM;
}
