import type { LinkBudget } from "../link-budget";

export interface Disc {
  xM: number;
  yM: number;
  radiusM: number;
}

/** A site counts as inside a disc once the radius is this share of its distance from the centre. */
const INSIDE = 0.99;

/**
 * ℓ, the most that the natural logarithm of a site's distance, or its bearing in radians, differs in a disc from
 * its value at the centre. `reach` is the disc's radius over the site's distance from the centre.
 */
export function swingOf(reach: number): number {
  return -Math.log(1 - reach);
}

/** Bounds on the power of each site's strongest cell all over a disc, without shadowing. */
export class PowerRanges {
  readonly lowestDbm: Float64Array;
  readonly highestDbm: Float64Array;
  readonly #budget: LinkBudget;

  constructor(budget: LinkBudget) {
    this.lowestDbm = new Float64Array(budget.siteXM.length);
    this.highestDbm = new Float64Array(budget.siteXM.length);
    this.#budget = budget;
  }

  update(site: number, disc: Disc): void {
    const budget = this.#budget;
    const eastM = disc.xM - budget.siteXM[site];
    const northM = disc.yM - budget.siteYM[site];
    const distanceM = Math.sqrt(eastM * eastM + northM * northM);
    this.lowestDbm[site] = Number.NEGATIVE_INFINITY;
    this.highestDbm[site] = Number.POSITIVE_INFINITY;
    if (disc.radiusM >= INSIDE * distanceM) return;

    const leastLossDb = budget.spreadingDb((distanceM - disc.radiusM) ** 2);
    const mostLossDb = budget.spreadingDb((distanceM + disc.radiusM) ** 2);
    const bearingRad = budget.bearingRad(site, eastM, northM);
    const sectorSwingRad = swingOf(disc.radiusM / distanceM);
    this.highestDbm[site] = Number.NEGATIVE_INFINITY;
    for (let cell = budget.firstCell[site]; cell < budget.firstCell[site + 1]; cell++) {
      const angleRad = Math.abs(budget.offBoresightRad(cell, bearingRad));
      const swingRad = budget.isSector(cell) ? sectorSwingRad : 0;
      const lowDbm = budget.receivedDbm(cell, mostLossDb, angleRad + swingRad);
      const highDbm = budget.receivedDbm(cell, leastLossDb, Math.max(angleRad - swingRad, 0));
      this.lowestDbm[site] = Math.max(this.lowestDbm[site], lowDbm);
      this.highestDbm[site] = Math.max(this.highestDbm[site], highDbm);
    }
  }
}
