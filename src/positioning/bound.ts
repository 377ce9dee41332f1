import { LIMITS } from "../common/limits";
import type { PointM } from "../common/units";
import { areCollinear } from "./collinear";

/** A site, and how far it is above the phone. Ranges are distances in space. */
export interface Antenna extends PointM {
  heightM?: number;
}

export interface CovarianceM2 {
  xx: number;
  xy: number;
  yy: number;
}

export interface PositionBound {
  errorM: number;
  covarianceM2: CovarianceM2;
}

/** A geometry that magnifies equal ranging errors more than this counts as singular. */
const GREATEST_GDOP = 1000;
/** Keeps the weight of a perfect link finite. */
const LEAST_SIGMA_M = 1e-9;

/** The Cramér-Rao bound of eq. 7 to 10, or null for no fix. A link with an infinite σ drops out. */
export function positionBound(
  atM: PointM,
  sites: readonly Antenna[],
  sigmasM: ArrayLike<number>,
): PositionBound | null {
  const geometry = new BoundGeometry();
  geometry.place(atM, sites);
  const errorM = geometry.errorM(sigmasM);
  return Number.isNaN(errorM) ? null : { errorM, covarianceM2: geometry.covarianceM2 };
}

/** The bound for many sets of σ at one point after another, without allocating. */
export class BoundGeometry {
  /** Of the last call of `errorM`, if that had a fix. */
  readonly covarianceM2: CovarianceM2 = { xx: Number.NaN, xy: Number.NaN, yy: Number.NaN };
  readonly #siteXM = new Float64Array(LIMITS.linksPerPoint);
  readonly #siteYM = new Float64Array(LIMITS.linksPerPoint);
  readonly #unitX = new Float64Array(LIMITS.linksPerPoint);
  readonly #unitY = new Float64Array(LIMITS.linksPerPoint);
  readonly #weights = new Float64Array(LIMITS.linksPerPoint);
  #links = 0;
  /** One bit per link of the set that `#gdop` holds for. */
  #testedLinks = 0;
  /** Of that set; NaN if it is singular. */
  #gdop = Number.NaN;

  /** Takes at most `LIMITS.linksPerPoint` sites. */
  place(atM: PointM, sites: readonly Antenna[]): void {
    if (sites.length > LIMITS.linksPerPoint) throw new RangeError(`${sites.length} links are too many.`);
    this.#weights.fill(0, sites.length, this.#links);
    this.#links = sites.length;
    this.#testedLinks = 0;
    this.#gdop = Number.NaN;
    for (let link = 0; link < sites.length; link++) {
      const eastM = atM.xM - sites[link].xM;
      const northM = atM.yM - sites[link].yM;
      // On top of a site its direction is the zero vector.
      const distanceM = Math.sqrt(eastM * eastM + northM * northM + (sites[link].heightM ?? 0) ** 2) || 1;
      this.#siteXM[link] = eastM;
      this.#siteYM[link] = northM;
      this.#unitX[link] = eastM / distanceM;
      this.#unitY[link] = northM / distanceM;
    }
  }

  /** Eq. 10 with the σ from `offset` on, one per site. NaN for no fix. */
  errorM(sigmasM: ArrayLike<number>, offset = 0): number {
    let usableLinks = 0;
    for (let link = 0; link < this.#links; link++) {
      if (sigmasM[offset + link] < Infinity) usableLinks |= 1 << link;
    }
    if (Number.isNaN(this.#gdopOf(usableLinks))) return Number.NaN;
    for (let link = 0; link < this.#links; link++) {
      const sigmaM = Math.max(sigmasM[offset + link], LEAST_SIGMA_M);
      this.#weights[link] = sigmaM < Infinity ? 1 / (sigmaM * sigmaM) : 0;
    }
    return this.#invertInformation();
  }

  /** The error that σ = 1 m on every link would give. NaN for no fix. */
  gdop(): number {
    return this.#gdopOf((1 << this.#links) - 1);
  }

  #gdopOf(usableLinks: number): number {
    if (usableLinks === this.#testedLinks) return this.#gdop;
    for (let link = 0; link < this.#links; link++) this.#weights[link] = (usableLinks >> link) & 1;
    // Sites on one line cannot tell a point from its mirror image, though eq. 8 does not show it.
    const gdop = areCollinear(this.#siteXM, this.#siteYM, this.#weights)
      ? Number.NaN
      : this.#invertInformation();
    this.#testedLinks = usableLinks;
    this.#gdop = gdop <= GREATEST_GDOP ? gdop : Number.NaN;
    return this.#gdop;
  }

  /**
   * With the R of eq. 7, DᵀR⁻¹D is the weighted scatter of the unit vectors about their mean, whichever link is
   * the reference. It is inverted by regressing y on x, since its determinant cancels when the σ differ widely.
   */
  #invertInformation(): number {
    const links = this.#links;
    const weights = this.#weights;
    const meanX = this.#weightedMean(this.#unitX);
    const meanY = this.#weightedMean(this.#unitY);
    let xx = 0;
    let xy = 0;
    for (let link = 0; link < links; link++) {
      const dx = this.#unitX[link] - meanX;
      xx += weights[link] * dx * dx;
      xy += weights[link] * dx * (this.#unitY[link] - meanY);
    }
    const slope = xy / xx;
    let unexplained = 0;
    for (let link = 0; link < links; link++) {
      const residual = this.#unitY[link] - meanY - slope * (this.#unitX[link] - meanX);
      unexplained += weights[link] * residual * residual;
    }
    this.covarianceM2.xx = 1 / xx + (slope * slope) / unexplained;
    this.covarianceM2.xy = -slope / unexplained;
    this.covarianceM2.yy = 1 / unexplained;
    return Math.sqrt(this.covarianceM2.xx + this.covarianceM2.yy);
  }

  #weightedMean(values: Float64Array): number {
    let sum = 0;
    let total = 0;
    for (let link = 0; link < this.#links; link++) {
      sum += this.#weights[link] * values[link];
      total += this.#weights[link];
    }
    return sum / total;
  }
}

/** The one-σ ellipse. The major axis's bearing is clockwise from north, from 0 up to 180. */
export function errorEllipse({ xx, xy, yy }: CovarianceM2): {
  semiMajorM: number;
  semiMinorM: number;
  bearingDeg: number;
} {
  const meanM2 = (xx + yy) / 2;
  const swingM2 = Math.hypot((yy - xx) / 2, xy);
  return {
    semiMajorM: Math.sqrt(meanM2 + swingM2),
    semiMinorM: Math.sqrt(Math.max(meanM2 - swingM2, 0)),
    bearingDeg: ((Math.atan2(2 * xy, yy - xx) * 90) / Math.PI + 180) % 180,
  };
}
