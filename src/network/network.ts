import { dbFromPower, powerFromDb } from "../common/units";
import { LinkBudget, noiseDbm } from "./link-budget";
import type { NetworkSettings } from "./settings";
import type { Site } from "./sites";

/** A site as heard at one point, through its strongest cell. */
export interface Link {
  /** Indices into the network's `sites` and that site's `cells`. */
  site: number;
  cell: number;
  /** Where the site is. */
  xM: number;
  yM: number;
  powerDbm: number;
  sinrDb: number;
}

export class Network {
  readonly sites: Site[];
  readonly #settings: NetworkSettings;
  readonly #budget: LinkBudget;

  constructor(settings: NetworkSettings, sites: readonly Site[]) {
    this.sites = [...sites];
    this.#settings = settings;
    this.#budget = new LinkBudget(settings, sites);
  }

  linksAt(xM: number, yM: number): Link[] {
    return this.#allLinks(xM, yM).slice(0, this.#settings.linksPerPoint);
  }

  siteSinrDb(siteIndex: number, xM: number, yM: number): number {
    return this.#allLinks(xM, yM).find((link) => link.site === siteIndex)?.sinrDb ?? Number.NaN;
  }

  #allLinks(xM: number, yM: number): Link[] {
    const budget = this.#budget;
    const { interference } = this.#settings;
    const cells = this.sites.flatMap((site, index) => {
      if (site.off) return [];
      const lossDb = budget.spreadingDb((xM - site.xM) ** 2 + (yM - site.yM) ** 2);
      const bearingRad = budget.bearingRad(index, xM - site.xM, yM - site.yM);
      return site.cells.map(({ pci = 0 }, cell) => {
        const id = budget.firstCell[index] + cell;
        const powerDbm = budget.receivedDbm(id, lossDb, budget.offBoresightRad(id, bearingRad));
        return { site: index, cell, powerDbm, powerMw: powerFromDb(powerDbm), shift: pci % 6 };
      });
    });
    cells.sort((a, b) => Math.round(b.powerDbm * 1e6) - Math.round(a.powerDbm * 1e6));
    const best = cells.filter((own) => cells.find(({ site }) => site === own.site) === own);
    return best.map((own) => {
      let sumMw = powerFromDb(noiseDbm(this.#settings));
      for (const other of interference === "coordinated" ? [] : cells) {
        if (other === own || (interference === "cancellation" && other === cells[0])) continue;
        sumMw += other.powerMw * (interference === "reuse-6" ? 6 * +(other.shift === own.shift) : 1);
      }
      const { site, cell, powerDbm } = own;
      const { xM, yM } = this.sites[site];
      return { site, cell, xM, yM, powerDbm, sinrDb: powerDbm - dbFromPower(sumMw) };
    });
  }
}
