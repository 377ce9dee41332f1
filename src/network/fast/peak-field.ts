import { powerFromDb } from "../../common/units";
import { pathLossDb } from "../../propagation/law";
import { arrayGainDb, beamGainDbi } from "../antennas";
import type { ForecastBudget } from "../forecast-budget";
import type { Resources } from "../resources";
import type { Listener } from "./far-field";
import type { Disc } from "./power-range";

/** Covers rounding, and the small steps of a law at its breakpoint. */
const MARGIN_DB = 0.05;
/** Over a far site's range of distances, the probability of sight has no peak this far above its ends. */
const PROBABILITY_MARGIN = 1.25;
/** A cell that is left out may use this share of the allowance that remains, so that some is left for the next. */
const MOST_SHARE = 0.25;

/**
 * The most that the cells of far sites can deliver anywhere in a disc, in sight and blocked, before shadowing and
 * rooms. At a point, two looks into the world then show whether a site can matter there.
 */
export class PeakField {
  readonly #budget: ForecastBudget;
  readonly #sites: readonly number[];
  readonly #outer: PeakField | null;
  /** By site. */
  readonly #mostProbability: Float64Array;
  /** Blocked and in sight, by site for its strongest cell, and by cell. */
  readonly #sitePeaksMw: Float64Array;
  readonly #cellPeaksMw: Float64Array;
  /** At the present point, the factors on each site's two peaks. */
  readonly #gains: Float64Array;

  constructor(budget: ForecastBudget, sites: readonly number[], disc: Disc, outer: PeakField | null) {
    const { firstCell } = budget;
    const cells = sites.reduce((count, site) => count + firstCell[site + 1] - firstCell[site], 0);
    this.#budget = budget;
    this.#sites = sites;
    this.#outer = outer;
    this.#mostProbability = new Float64Array(sites.length);
    this.#sitePeaksMw = new Float64Array(2 * sites.length);
    this.#cellPeaksMw = new Float64Array(2 * cells);
    this.#gains = new Float64Array(2 * sites.length);
    for (let index = 0, at = 0; index < sites.length; index++) at = this.#bound(index, at, disc);
  }

  get size(): number {
    return 6 * this.#sites.length + this.#cellPeaksMw.length;
  }

  /** Has the listener hear every site that may be a link. */
  reportTo(listener: Listener): void {
    const budget = this.#budget;
    const { world } = budget;
    const sites = this.#sites;
    const peaksMw = this.#sitePeaksMw;
    const gains = this.#gains;
    const roomGain = world.indoor ? powerFromDb(-budget.leastWallLossDb - world.roomLossDb) : 1;
    const entryMw = listener.entryMw();
    for (let index = 0; index < sites.length; index++) {
      const site = sites[index];
      const blocked = roomGain * world.shadowGain(site, false, false);
      const clear = budget.isInSight(site, this.#mostProbability[index])
        ? roomGain * Math.max(world.shadowGain(site, true, false), world.shadowGain(site, true, true))
        : 0;
      const mayBeLink = Math.max(blocked * peaksMw[2 * index], clear * peaksMw[2 * index + 1]) >= entryMw;
      if (mayBeLink) listener.hearSite(site);
      gains[2 * index] = mayBeLink ? 0 : blocked;
      gains[2 * index + 1] = mayBeLink ? 0 : clear;
    }
    this.#outer?.reportTo(listener);
  }

  /** Has the listener hear sites, until the rest fit in each resource's allowance. The farthest are left out first. */
  reportInterference(listener: Listener, resources: Resources, allowancesMw: Float64Array): void {
    this.#outer?.reportInterference(listener, resources, allowancesMw);
    const { firstCell } = this.#budget;
    const sites = this.#sites;
    const peaksMw = this.#cellPeaksMw;
    const gains = this.#gains;
    for (let index = 0, at = 0; index < sites.length; index++) {
      const site = sites[index];
      let fits = true;
      for (let cell = firstCell[site], end = firstCell[site + 1]; cell < end; cell++, at += 2) {
        const mostMw = Math.max(gains[2 * index] * peaksMw[at], gains[2 * index + 1] * peaksMw[at + 1]);
        fits &&= mostMw <= MOST_SHARE * resources.least(allowancesMw, cell);
        if (fits) resources.add(allowancesMw, cell, -mostMw);
      }
      if (!fits) listener.hearSite(site);
    }
  }

  /** Fills in one site, whose cells' peaks start at `at`, and returns where they end. */
  #bound(index: number, at: number, disc: Disc): number {
    const budget = this.#budget;
    const { law, beam, settings, firstCell } = budget;
    const site = this.#sites[index];
    const eastM = disc.xM - budget.siteXM[site];
    const northM = disc.yM - budget.siteYM[site];
    const groundM = Math.sqrt(eastM * eastM + northM * northM);
    const [nearestM, farthestM] = [groundM - disc.radiusM, groundM + disc.radiusM];
    const bearingRad = budget.bearingRad(site, eastM, northM);
    const swingRad = Math.asin(disc.radiusM / groundM);
    const flattestRad = budget.belowHorizonRad(site, farthestM);
    const [flatSine, steepSine] = [Math.sin(flattestRad), Math.sin(budget.belowHorizonRad(site, nearestM))];

    const depthM = settings.indoor === "none" ? 0 : (law.indoors?.mostDepthM ?? 0);
    const probability = (distanceM: number): number =>
      law.losProbability(budget.path(firstCell[site], distanceM));
    this.#mostProbability[index] =
      PROBABILITY_MARGIN *
      Math.max(probability(nearestM - depthM), probability(nearestM), probability(farthestM));

    let next = at;
    for (let cell = firstCell[site]; cell < firstCell[site + 1]; cell++, next += 2) {
      const offRad = Math.max(Math.abs(budget.offBoresightRad(cell, bearingRad)) - swingRad, 0);
      const u = (flatSine + steepSine) / 2 - budget.sineOfTilt[cell];
      const arrayDb =
        settings.antenna === "column"
          ? arrayGainDb(settings.antennaElements, u, Math.abs(steepSine - flatSine) / 2)
          : 0;
      const sentDbm =
        budget.powerDbm[cell] + beamGainDbi(beam, offRad, flattestRad) + arrayDb + settings.receiverGainDbi;
      const path = budget.path(cell, nearestM);
      for (let state = 0; state < 2; state++) {
        const peakMw = powerFromDb(sentDbm + MARGIN_DB - pathLossDb(law, path, state === 1));
        this.#cellPeaksMw[next + state] = peakMw;
        this.#sitePeaksMw[2 * index + state] = Math.max(this.#sitePeaksMw[2 * index + state], peakMw);
      }
    }
    return next;
  }
}
