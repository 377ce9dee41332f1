import { powerFromDb } from "../common/units";
import { type LinkBudget, wrapRad } from "./link-budget";

/** A polynomial in the offset (x, y) from a tile's centre has the terms 1, x, y, x², xy and y². */
export const TERMS = 6;

/** No cell's polynomial is further than this share from its power, so no sum of them is: 0.09 dB. */
const TOLERANCE = 0.02;
const NEPERS_PER_DB = Math.LN10 / 10;

export interface Disc {
  xM: number;
  yM: number;
  radiusM: number;
}

/**
 * What can be said of one site's power, without shadowing, over a whole disc.
 *
 * Write the offset from the site as its value at the disc's centre times 1 + w, with w complex and |w| ≤ t.
 * Then ln(1 + w) = λ + iφ holds the change of log distance and of bearing, and neither exceeds ℓ = −ln(1 − t).
 * At θ off the boresight, ln(power) changes by −nλ − 2aθφ − aφ², with a = 0 where the pattern is flat.
 */
export class SiteView {
  /** Bounds on the power of the site's strongest cell, before and after the minimum coupling loss. */
  unlimitedDbm = 0;
  highestDbm = 0;
  lowestDbm = 0;
  readonly #budget: LinkBudget;
  /** Beyond this t, the cubic term of the distance alone uses up the tolerance. */
  readonly #greatestReach: number;
  #site = 0;
  #eastM = 0;
  #northM = 0;
  #spreadingDb = 0;
  #bearingRad = 0;
  /** t and ℓ. */
  #reach = 0;
  #swing = 0;
  #meetsCeiling = false;

  constructor(budget: LinkBudget) {
    this.#budget = budget;
    const n = budget.pathLossExponent;
    this.#greatestReach = Math.cbrt((6 * TOLERANCE) / (n * (n + 1) * (n + 2)));
  }

  look(site: number, disc: Disc): void {
    const budget = this.#budget;
    this.#site = site;
    this.#eastM = disc.xM - budget.siteXM[site];
    this.#northM = disc.yM - budget.siteYM[site];
    const distanceM2 = this.#eastM ** 2 + this.#northM ** 2;
    this.#reach = disc.radiusM / Math.sqrt(distanceM2);
    if (this.#reach < 1) {
      this.#swing = -Math.log(1 - this.#reach);
      this.#spreadingDb = budget.spreadingDb(distanceM2);
      this.#bearingRad = budget.bearingRad(site, this.#eastM, this.#northM);
      this.#boundPower();
    } else {
      this.unlimitedDbm = this.highestDbm = Number.POSITIVE_INFINITY;
      this.lowestDbm = Number.NEGATIVE_INFINITY;
      this.#meetsCeiling = true;
    }
  }

  /** Looks at a site, and says whether `expand` is within the tolerance for all its cells, all over the disc. */
  isSmooth(site: number, disc: Disc): boolean {
    const distanceM2 =
      (disc.xM - this.#budget.siteXM[site]) ** 2 + (disc.yM - this.#budget.siteYM[site]) ** 2;
    if (disc.radiusM ** 2 > distanceM2 * this.#greatestReach ** 2) return false;
    this.look(site, disc);
    if (this.#meetsCeiling) return false;
    const { firstCell } = this.#budget;
    for (let cell = firstCell[this.#site]; cell < firstCell[this.#site + 1]; cell++) {
      if (!(this.#errorBound(cell) <= TOLERANCE)) return false;
    }
    return true;
  }

  /** Writes the second-order Taylor polynomial of a cell's power in mW. */
  expand(cell: number, terms: Float64Array, at: number): void {
    const budget = this.#budget;
    const angleRad = budget.offBoresightRad(cell, this.#bearingRad);
    const powerMw = powerFromDb(budget.unlimitedDbm(cell, this.#spreadingDb, angleRad));
    const n = budget.pathLossExponent;
    const a = this.#beamCurvature(cell, angleRad);
    const slope = 2 * a * angleRad;
    // In w = p + iq the quadratic terms are these; p = αx + βy points away from the site and q = βx − αy clockwise.
    const pp = (n * (n + 1)) / 2;
    const pq = slope * (n + 1);
    const qq = (slope * slope - n) / 2 - a;
    const distanceM2 = this.#eastM ** 2 + this.#northM ** 2;
    const alpha = this.#eastM / distanceM2;
    const beta = this.#northM / distanceM2;
    terms[at] = powerMw;
    terms[at + 1] = powerMw * (-n * alpha - slope * beta);
    terms[at + 2] = powerMw * (-n * beta + slope * alpha);
    terms[at + 3] = powerMw * (pp * alpha * alpha + pq * alpha * beta + qq * beta * beta);
    terms[at + 4] = powerMw * (2 * (pp - qq) * alpha * beta + pq * (beta * beta - alpha * alpha));
    terms[at + 5] = powerMw * (pp * beta * beta - pq * alpha * beta + qq * alpha * alpha);
  }

  #boundPower(): void {
    const budget = this.#budget;
    const swingDb = (budget.pathLossExponent * this.#swing) / NEPERS_PER_DB;
    this.unlimitedDbm = this.highestDbm = this.lowestDbm = Number.NEGATIVE_INFINITY;
    this.#meetsCeiling = false;
    for (let cell = budget.firstCell[this.#site]; cell < budget.firstCell[this.#site + 1]; cell++) {
      const angleRad = Math.abs(budget.offBoresightRad(cell, this.#bearingRad));
      const swingRad = budget.isSector(cell) ? this.#swing : 0;
      const highDbm = budget.unlimitedDbm(
        cell,
        this.#spreadingDb - swingDb,
        Math.max(angleRad - swingRad, 0),
      );
      const lowDbm = budget.receivedDbm(cell, this.#spreadingDb + swingDb, angleRad + swingRad);
      this.unlimitedDbm = Math.max(this.unlimitedDbm, highDbm);
      this.highestDbm = Math.max(this.highestDbm, Math.min(highDbm, budget.ceilingDbm[cell]));
      this.lowestDbm = Math.max(this.lowestDbm, lowDbm);
      this.#meetsCeiling ||= highDbm > budget.ceilingDbm[cell];
    }
  }

  /**
   * The polynomial's greatest error as a share of the power. With c = |n + 2iaθ|, the series of F = exp(cℓ + aℓ²)
   * in t bounds that of the power term by term, and the power is at least 1/F of its value at the centre.
   */
  #errorBound(cell: number): number {
    const angleRad = Math.abs(this.#budget.offBoresightRad(cell, this.#bearingRad));
    const a = this.#beamCurvature(cell, angleRad);
    const c = Math.sqrt(this.#budget.pathLossExponent ** 2 + (2 * a * angleRad) ** 2);
    const t = this.#reach;
    const whole = Math.exp((c + a * this.#swing) * this.#swing);
    const kept = 1 + c * t + ((c * (c + 1)) / 2 + a) * t * t;
    return (whole - kept) * whole + (this.#budget.isSector(cell) ? this.#cornerError(angleRad, a) : 0);
  }

  /** The pattern has corners at the beam's edge and at the back. This is how far one can bend it in the disc. */
  #cornerError(angleRad: number, a: number): number {
    const budget = this.#budget;
    if (a === 0) {
      return (
        NEPERS_PER_DB * (budget.frontToBackDb - budget.patternLossDb(Math.max(angleRad - this.#swing, 0)))
      );
    }
    const widestRad = angleRad + this.#swing;
    return a * widestRad * widestRad - NEPERS_PER_DB * budget.patternLossDb(wrapRad(widestRad));
  }

  /** a. */
  #beamCurvature(cell: number, angleRad: number): number {
    const budget = this.#budget;
    const inBeam = budget.isSector(cell) && budget.patternLossDb(angleRad) < budget.frontToBackDb;
    return inBeam ? NEPERS_PER_DB * budget.beamDbPerRad2 : 0;
  }
}
