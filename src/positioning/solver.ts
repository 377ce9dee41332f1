import type { PointM } from "../common/units";
import { SITES_FLATNESS } from "./collinear";

// The shader holds a float32 twin of this file, so every tolerance here suits float32.

const MOST_ITERATIONS = 40;
/** Settled once a step promises less than this fall in χ², which is a step of 3% of the fix's own σ. */
const SETTLED_CHI2 = 1e-3;
/** What float32 rounding leaves uncertain of a range, as a share of it. */
const RANGE_ROUNDING = 3e-7;
/** A step is kept if χ² falls by this share of what it promised. */
const KEPT_PROMISE = 0.25;
/** The farther start has to be better by this much χ², so that the nearer of two exact fits wins. */
const CLEARLY_BETTER_CHI2 = 1;
/** The closed form squares the ranges, which leaves this many times their rounding in a start's χ². */
const START_ROUNDINGS = 1e4;
/** A fix this many times the sites' spread away from them is running off along an asymptote. */
const FARTHEST_SPREADS = 300;
const GREATEST_WEIGHT_RATIO = 1e5;
/** Keeps directions finite on top of a site, and the weight of a perfect link. */
const LEAST_LENGTH_M = 1e-4;
/** Keeps a step finite where the normal equations are singular; as a share of their squared trace. */
const LEAST_DETERMINANT = 1e-12;

/** The shader's overrides of the same names. */
export const SOLVER_TOLERANCES = {
  MOST_ITERATIONS,
  SETTLED_CHI2,
  RANGE_ROUNDING,
  KEPT_PROMISE,
  CLEARLY_BETTER_CHI2,
  START_ROUNDINGS,
  FARTHEST_SPREADS,
  GREATEST_WEIGHT_RATIO,
  LEAST_LENGTH_M,
  LEAST_DETERMINANT,
};

/** A detected link. Its place and pseudorange are relative to their means over all detected links. */
interface Measurement extends PointM {
  pseudorangeM: number;
  weight: number;
}

/** The misfit at one place, and the Gauss-Newton step from there. */
interface Fit {
  atM: PointM;
  chi2: number;
  stepM: PointM;
  /** The fall in χ² that the step promises. */
  promisedChi2: number;
  /** A promise below this is rounding. */
  roundingChi2: number;
}

/**
 * The position that fits the pseudoranges best, by weighted Gauss-Newton with the covariance of eq. 7.
 * A non-finite pseudorange or σ is a miss. Null for fewer than 3 links, collinear sites or no convergence.
 */
export function solveFix(
  sites: readonly PointM[],
  pseudorangesM: ArrayLike<number>,
  sigmasM: ArrayLike<number>,
): PointM | null {
  const links = sites
    .map(({ xM, yM }, link) => ({
      xM,
      yM,
      pseudorangeM: pseudorangesM[link],
      weight: 1 / Math.max(sigmasM[link], LEAST_LENGTH_M) ** 2,
    }))
    .filter(({ pseudorangeM, weight }) => Number.isFinite(pseudorangeM) && weight > 0);
  if (links.length < 3) return null;
  limitWeights(links);
  const middleM = centre(links);
  const startsM = closedFormStarts(links);
  const fixM = startsM && descend(links, bestStart(links, startsM));
  return fixM && moved(middleM, fixM, 1);
}

/** Two links that outweigh the rest without limit add no accuracy, but make a valley too narrow to step along. */
function limitWeights(links: Measurement[]): void {
  const thirdGreatest = links.map(({ weight }) => weight).sort((a, b) => b - a)[2];
  for (const link of links) link.weight = Math.min(link.weight, GREATEST_WEIGHT_RATIO * thirdGreatest);
}

/** Takes the means out of the links, and returns the sites' centroid. */
function centre(links: Measurement[]): PointM {
  const mean = { xM: 0, yM: 0, pseudorangeM: 0 };
  for (const link of links) {
    mean.xM += link.xM / links.length;
    mean.yM += link.yM / links.length;
    mean.pseudorangeM += link.pseudorangeM / links.length;
  }
  for (const link of links) {
    link.xM -= mean.xM;
    link.yM -= mean.yM;
    link.pseudorangeM -= mean.pseudorangeM;
  }
  return mean;
}

/**
 * Up to two places that fit the squared ranges, the nearer first; null for collinear sites.
 * With r the mean range, |p − site|² = (pseudorange + r)² less its mean over the links is linear, which gives
 * p = a + b r. The mean itself is then a quadratic in r.
 */
function closedFormStarts(links: readonly Measurement[]): PointM[] | null {
  const scatter = { xx: 0, xy: 0, yy: 0 };
  const aSum = { xM: 0, yM: 0 };
  const bSum = { xM: 0, yM: 0 };
  let meanExcessM2 = 0;
  for (const { xM, yM, pseudorangeM } of links) {
    const excessM2 = xM * xM + yM * yM - pseudorangeM * pseudorangeM;
    meanExcessM2 += excessM2 / links.length;
    scatter.xx += xM * xM;
    scatter.xy += xM * yM;
    scatter.yy += yM * yM;
    aSum.xM += (xM * excessM2) / 2;
    aSum.yM += (yM * excessM2) / 2;
    bSum.xM -= xM * pseudorangeM;
    bSum.yM -= yM * pseudorangeM;
  }
  if (determinant(scatter) <= (SITES_FLATNESS * (scatter.xx + scatter.yy)) ** 2) return null;
  const a = solve(scatter, aSum);
  const b = solve(scatter, bSum);
  const constantM2 = dot(a, a) + meanExcessM2;
  const rootM = Math.sqrt(Math.max(dot(a, b) ** 2 - (dot(b, b) - 1) * constantM2, 0));
  return [rootM - dot(a, b), -rootM - dot(a, b)]
    .filter((divisorM) => constantM2 * divisorM > 0)
    .map((divisorM) => moved(a, b, constantM2 / divisorM));
}

function bestStart(links: readonly Measurement[], startsM: readonly PointM[]): Fit {
  const near = fitAt(links, startsM[0] ?? { xM: 0, yM: 0 });
  if (startsM.length < 2) return near;
  const far = fitAt(links, startsM[1]);
  const marginChi2 = CLEARLY_BETTER_CHI2 + START_ROUNDINGS * near.roundingChi2;
  return far.chi2 + marginChi2 < near.chi2 ? far : near;
}

/** Takes Gauss-Newton steps, and shortens one that does not keep its promise. */
function descend(links: readonly Measurement[], start: Fit): PointM | null {
  const spreadM2 = links.reduce((sum, link) => sum + dot(link, link), 0) / links.length;
  let fit = start;
  let share = 1;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const nextM = moved(fit.atM, fit.stepM, share);
    const promisedChi2 = share * fit.promisedChi2;
    if (promisedChi2 <= SETTLED_CHI2 + fit.roundingChi2) {
      return dot(nextM, nextM) < FARTHEST_SPREADS ** 2 * spreadM2 ? nextM : null;
    }
    const next = fitAt(links, nextM);
    if (next.chi2 < fit.chi2 - KEPT_PROMISE * promisedChi2) {
      fit = next;
      share = Math.min(2 * share, 1);
    } else {
      share /= 4;
    }
  }
  return null;
}

/** Taking out the weighted means removes the receiver's clock, and equals weighting the differences by eq. 7. */
function fitAt(links: readonly Measurement[], atM: PointM): Fit {
  const rays = links.map(({ xM, yM, pseudorangeM, weight }) => {
    const rangeM = Math.max(Math.sqrt((atM.xM - xM) ** 2 + (atM.yM - yM) ** 2), LEAST_LENGTH_M);
    return {
      x: (atM.xM - xM) / rangeM,
      y: (atM.yM - yM) / rangeM,
      missM: pseudorangeM - rangeM,
      rangeM,
      weight,
    };
  });
  const sum = { x: 0, y: 0, missM: 0, weight: 0 };
  for (const { x, y, missM, weight } of rays) {
    sum.x += weight * x;
    sum.y += weight * y;
    sum.missM += weight * missM;
    sum.weight += weight;
  }
  const normal = { xx: 0, xy: 0, yy: 0 };
  const pull = { xM: 0, yM: 0 };
  let chi2 = 0;
  let roundingChi2 = 0;
  for (const { x, y, missM, rangeM, weight } of rays) {
    const dx = x - sum.x / sum.weight;
    const dy = y - sum.y / sum.weight;
    const residualM = missM - sum.missM / sum.weight;
    // Next to a site whose range is too long, the range's curvature is what stops the steps from circling it.
    const bend = Math.max(-residualM, 0) / rangeM;
    normal.xx += weight * (dx * dx + bend * y * y);
    normal.xy += weight * (dx * dy - bend * x * y);
    normal.yy += weight * (dy * dy + bend * x * x);
    pull.xM += weight * dx * residualM;
    pull.yM += weight * dy * residualM;
    chi2 += weight * residualM * residualM;
    roundingChi2 += weight * (RANGE_ROUNDING * rangeM) ** 2;
  }
  const stepM = solve(normal, pull);
  return { atM, chi2, stepM, promisedChi2: dot(stepM, pull), roundingChi2 };
}

interface Symmetric {
  xx: number;
  xy: number;
  yy: number;
}

function determinant({ xx, xy, yy }: Symmetric): number {
  return xx * yy - xy * xy;
}

function solve(matrix: Symmetric, { xM, yM }: PointM): PointM {
  const divisor = Math.max(determinant(matrix), LEAST_DETERMINANT * (matrix.xx + matrix.yy) ** 2);
  return { xM: (matrix.yy * xM - matrix.xy * yM) / divisor, yM: (matrix.xx * yM - matrix.xy * xM) / divisor };
}

function dot(a: PointM, b: PointM): number {
  return a.xM * b.xM + a.yM * b.yM;
}

function moved(fromM: PointM, byM: PointM, times: number): PointM {
  return { xM: fromM.xM + times * byM.xM, yM: fromM.yM + times * byM.yM };
}
