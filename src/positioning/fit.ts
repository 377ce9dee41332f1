import type { PointM } from "../common/units";

/** What float32 rounding leaves uncertain of a range, as a share of it. */
const RANGE_ROUNDING = 3e-7;
/** Keeps directions finite on top of a site, and the weight of a perfect link. */
export const LEAST_LENGTH_M = 1e-4;
/** Keeps a step finite where the normal equations are singular; as a share of their squared trace. */
const LEAST_DETERMINANT = 1e-12;

/** The same for a step in height, as a share of that unknown's own term. */
const LEAST_HEIGHT_SHARE = 1e-5;

export const FIT_TOLERANCES = { RANGE_ROUNDING, LEAST_LENGTH_M, LEAST_DETERMINANT, LEAST_HEIGHT_SHARE };

export interface PositionM extends PointM {
  zM: number;
}

/** What is solved for beside x and y: a clock or none, and a height within these limits or none. */
export interface Freedom {
  clock: boolean;
  heightsM: [lowest: number, highest: number] | null;
}

/** A detected link. */
export interface Measurement extends PointM {
  /** Of the site above the phone, or where that height is unknown, above any one level. */
  heightM: number;
  pseudorangeM: number;
  weight: number;
  /** For `robust`: the misfit at which the link's weight is halved in the end. */
  scaleM: number;
}

/** The misfit at one place, and the Gauss-Newton step from there. */
export interface Fit {
  atM: PositionM;
  chi2: number;
  stepM: PositionM;
  /** The fall in χ² that the step promises. */
  promisedChi2: number;
  /** A promise below this is rounding. */
  roundingChi2: number;
  /** The receiver's clock that fits best here, and to first order after the step. */
  clockM: number;
  nextClockM: number;
}

export function rangeFromM(atM: PositionM, { xM, yM, heightM }: Measurement): number {
  const eastM = atM.xM - xM;
  const northM = atM.yM - yM;
  const upM = atM.zM - heightM;
  return Math.sqrt(eastM * eastM + northM * northM + upM * upM + LEAST_LENGTH_M * LEAST_LENGTH_M);
}

/** Taking out the weighted means removes the receiver's clock, and equals weighting the differences by eq. 7. */
export function fitAt(links: readonly Measurement[], atM: PositionM, { clock, heightsM }: Freedom): Fit {
  const sum = { x: 0, y: 0, z: 0, missM: 0, weight: clock ? 0 : 1 };
  for (const link of clock ? links : []) {
    const rangeM = rangeFromM(atM, link);
    sum.x += (link.weight * (atM.xM - link.xM)) / rangeM;
    sum.y += (link.weight * (atM.yM - link.yM)) / rangeM;
    if (heightsM) sum.z += (link.weight * (atM.zM - link.heightM)) / rangeM;
    sum.missM += link.weight * (link.pseudorangeM - rangeM);
    sum.weight += link.weight;
  }
  const normal = { xx: 0, xy: 0, yy: 0, zz: 0 };
  const withHeight = { xM: 0, yM: 0 };
  const pull = { xM: 0, yM: 0, zM: 0 };
  let chi2 = 0;
  let roundingChi2 = 0;
  for (const link of links) {
    const { weight } = link;
    const rangeM = rangeFromM(atM, link);
    const x = (atM.xM - link.xM) / rangeM;
    const y = (atM.yM - link.yM) / rangeM;
    const z = (atM.zM - link.heightM) / rangeM;
    const dx = x - sum.x / sum.weight;
    const dy = y - sum.y / sum.weight;
    const residualM = link.pseudorangeM - rangeM - sum.missM / sum.weight;
    // Next to a site whose range is too long, the range's curvature is what stops the steps from circling it.
    const bend = Math.max(-residualM, 0) / rangeM;
    normal.xx += weight * (dx * dx + bend * (y * y + z * z));
    normal.xy += weight * (dx * dy - bend * x * y);
    normal.yy += weight * (dy * dy + bend * (x * x + z * z));
    pull.xM += weight * dx * residualM;
    pull.yM += weight * dy * residualM;
    chi2 += weight * residualM * residualM;
    roundingChi2 += weight * (RANGE_ROUNDING * rangeM) * (RANGE_ROUNDING * rangeM);
    if (!heightsM) continue;
    const dz = z - sum.z / sum.weight;
    withHeight.xM += weight * (dx * dz - bend * x * z);
    withHeight.yM += weight * (dy * dz - bend * y * z);
    normal.zz += weight * (dz * dz + bend * (x * x + y * y));
    pull.zM += weight * dz * residualM;
  }
  let stepM = solveSymmetric(normal, pull);
  if (heightsM) {
    // x and y follow whatever step the limits leave to the height.
    const following = solveSymmetric(normal, withHeight);
    const least = LEAST_HEIGHT_SHARE * normal.zz + LEAST_DETERMINANT * (normal.xx + normal.yy);
    const freeM =
      (pull.zM - dot(withHeight, stepM)) / Math.max(normal.zz - dot(withHeight, following), least);
    const zM = Math.min(Math.max(freeM, heightsM[0] - atM.zM), heightsM[1] - atM.zM);
    stepM = { ...moved(stepM, following, -zM), zM };
  }
  const promisedChi2 = dot(stepM, pull) + stepM.zM * pull.zM;
  const clockM = sum.missM / sum.weight;
  const nextClockM = clockM - (sum.x * stepM.xM + sum.y * stepM.yM + sum.z * stepM.zM) / sum.weight;
  return { atM, chi2, stepM, promisedChi2, roundingChi2, clockM, nextClockM };
}

interface Symmetric {
  xx: number;
  xy: number;
  yy: number;
}

export function determinant({ xx, xy, yy }: Symmetric): number {
  return xx * yy - xy * xy;
}

export function solveSymmetric(matrix: Symmetric, { xM, yM }: PointM): PositionM {
  const divisor = Math.max(determinant(matrix), LEAST_DETERMINANT * (matrix.xx + matrix.yy) ** 2);
  return {
    xM: (matrix.yy * xM - matrix.xy * yM) / divisor,
    yM: (matrix.xx * yM - matrix.xy * xM) / divisor,
    zM: 0,
  };
}

/** Over the ground. */
export function dot(a: PointM, b: PointM): number {
  return a.xM * b.xM + a.yM * b.yM;
}

export function moved(fromM: PositionM, byM: PositionM, times: number): PositionM {
  return { xM: fromM.xM + times * byM.xM, yM: fromM.yM + times * byM.yM, zM: fromM.zM + times * byM.zM };
}
