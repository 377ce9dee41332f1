import { powerFromDb } from "../../common/units";
import { wrapRad } from "../cells";
import type { LinkBudget } from "../link-budget";
import { type Disc, swingOf } from "./power-range";

/** A polynomial in the offset (x, y) from a disc's centre has the terms 1, x, y, x², xy and y². */
export const TERMS = 6;

const NEPERS_PER_DB = Math.LN10 / 10;

export function polynomial(terms: Float64Array, at: number, stride: number, x: number, y: number): number {
  const alongX = terms[at + stride] + terms[at + 3 * stride] * x + terms[at + 4 * stride] * y;
  const alongY = terms[at + 2 * stride] + terms[at + 5 * stride] * y;
  return terms[at] + alongX * x + alongY * y;
}

/**
 * Second-order Taylor polynomials of cells' powers over a disc, without shadowing, and bounds on their errors.
 *
 * Write the offset from a site as its value at the disc's centre times 1 + w, with w complex and |w| ≤ t.
 * Then ln(1 + w) = λ + iφ holds the change of log distance and of bearing, and neither exceeds ℓ = −ln(1 − t).
 * At θ off the boresight, ln(power) changes by −nλ − 2aθφ − aφ², with a = 0 where the pattern is flat.
 * With c = |n + 2iaθ|, the series of exp(cℓ + aℓ²) in t therefore bounds that of the power term by term.
 */
export class Expansions {
  /** One entry for each cell of the sites last expanded, in their order; `terms` has `TERMS` for each. */
  readonly terms: Float64Array;
  readonly errorMw: Float64Array;
  readonly lowestMw: Float64Array;
  readonly highestMw: Float64Array;
  readonly #budget: LinkBudget;

  constructor(budget: LinkBudget) {
    const cells = budget.siteOfCell.length;
    this.terms = new Float64Array(TERMS * cells);
    this.errorMw = new Float64Array(cells);
    this.lowestMw = new Float64Array(cells);
    this.highestMw = new Float64Array(cells);
    this.#budget = budget;
  }

  /** Expands the powers before the minimum coupling loss, for sites outside the disc. Returns the cell count. */
  expand(sites: readonly number[], disc: Disc): number {
    const budget = this.#budget;
    const { firstCell, pathLossExponent: n } = budget;
    const { terms, errorMw, lowestMw, highestMw } = this;
    let entry = 0;
    for (let index = 0; index < sites.length; index++) {
      const site = sites[index];
      const eastM = disc.xM - budget.siteXM[site];
      const northM = disc.yM - budget.siteYM[site];
      const distanceM2 = eastM * eastM + northM * northM;
      const spreadingDb = budget.spreadingDb(distanceM2);
      const bearingRad = budget.bearingRad(site, eastM, northM);
      const t = disc.radiusM / Math.sqrt(distanceM2);
      const swing = swingOf(t);
      // In w = p + iq, p = αx + βy points away from the site and q = βx − αy clockwise around it.
      const alpha = eastM / distanceM2;
      const beta = northM / distanceM2;
      for (let cell = firstCell[site], end = firstCell[site + 1]; cell < end; cell++, entry++) {
        const angleRad = budget.offBoresightRad(cell, bearingRad);
        const powerMw = powerFromDb(budget.unlimitedDbm(cell, spreadingDb, angleRad));
        const inBeam = budget.isSector(cell) && budget.patternLossDb(angleRad) < budget.frontToBackDb;
        const a = inBeam ? NEPERS_PER_DB * budget.beamDbPerRad2 : 0;
        const slope = 2 * a * angleRad;
        const pp = (n * (n + 1)) / 2;
        const pq = slope * (n + 1);
        const qq = (slope * slope - n) / 2 - a;
        const at = TERMS * entry;
        terms[at] = powerMw;
        terms[at + 1] = powerMw * (-n * alpha - slope * beta);
        terms[at + 2] = powerMw * (-n * beta + slope * alpha);
        terms[at + 3] = powerMw * (pp * alpha * alpha + pq * alpha * beta + qq * beta * beta);
        terms[at + 4] = powerMw * (2 * (pp - qq) * alpha * beta + pq * (beta * beta - alpha * alpha));
        terms[at + 5] = powerMw * (pp * beta * beta - pq * alpha * beta + qq * alpha * alpha);

        const c = Math.sqrt(n * n + slope * slope);
        const cornerDb = budget.isSector(cell) ? cornerGainDb(budget, Math.abs(angleRad), swing, inBeam) : 0;
        const growth = Math.exp((c + a * swing) * swing + NEPERS_PER_DB * cornerDb);
        errorMw[entry] = powerMw * (growth - 1 - c * t - ((c * (c + 1)) / 2 + a) * t * t);
        lowestMw[entry] = powerMw / growth;
        highestMw[entry] = powerMw * growth;
      }
    }
    return entry;
  }

  /** Replaces the polynomial of a cell that can reach its ceiling by the ceiling. */
  limit(entry: number, ceilingMw: number): void {
    if (this.highestMw[entry] <= ceilingMw) return;
    this.terms.fill(0, TERMS * entry, TERMS * (entry + 1));
    this.terms[TERMS * entry] = ceilingMw;
    this.lowestMw[entry] = Math.min(this.lowestMw[entry], ceilingMw);
    this.errorMw[entry] = ceilingMw - this.lowestMw[entry];
  }
}

/** A pattern has corners at the beam's edge and at the back. Past one, it gains this on the piece at the centre. */
function cornerGainDb(budget: LinkBudget, angleRad: number, swingRad: number, inBeam: boolean): number {
  const farthestRad = inBeam ? angleRad + swingRad : Math.max(angleRad - swingRad, 0);
  const pieceLossDb = inBeam ? budget.beamDbPerRad2 * farthestRad * farthestRad : budget.frontToBackDb;
  return pieceLossDb - budget.patternLossDb(wrapRad(farthestRad));
}
