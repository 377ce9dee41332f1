import { InputError, quote } from "../common/errors";
import { Shadowing } from "../propagation/shadowing";
import { Tiles } from "./fast/tiles";
import { LinkBudget, noiseDbm } from "./link-budget";
import { planPrs } from "./prs-plan";
import type { Radio } from "./radio";
import { Receiver } from "./receiver";
import { Resources } from "./resources";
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
  /** Of the antenna above the phone. The paper's law has no heights, and no blocked links. */
  heightM: number;
  los: boolean;
  /** Whether the phone is behind a wall. */
  indoor: boolean;
  powerDbm: number;
  sinrDb: number;
}

/**
 * The link budget of a network. Links and their powers are exact; distant interference in a large network is
 * within 0.09 dB. Results depend on the point alone, but come fastest for points in grid order.
 */
export class Network {
  /** With the PRS plan applied. */
  readonly sites: Site[];
  readonly #radio: Radio;
  readonly #receiver: Receiver;
  readonly #tiles: Tiles;
  #pinnedTiles: Tiles | undefined;

  constructor(settings: NetworkSettings, sites: readonly Site[]) {
    this.sites = planPrs(settings, sites);
    this.#radio = {
      budget: new LinkBudget(settings, this.sites),
      resources: new Resources(settings.interference, this.sites),
      shadowing: settings.shadowingDb > 0 ? new Shadowing(settings, sites.length) : null,
      onAir: [...sites.keys()].filter((site) => !sites[site].off),
      linksPerPoint: settings.linksPerPoint,
      noiseDbm: noiseDbm(settings),
      cancelsStrongest: settings.interference === "cancellation",
    };
    this.#receiver = new Receiver(this.#radio);
    this.#tiles = new Tiles(this.#radio);
  }

  /** The `linksPerPoint` strongest sites, strongest first. The nearest site wins a tie, then the lowest. */
  linksAt(xM: number, yM: number): Link[] {
    const { budget } = this.#radio;
    const receiver = this.#receiver;
    receiver.listen(xM, yM, this.#tiles.at(xM, yM), this.#tiles.pinnedSite);
    const links: Link[] = [];
    for (let place = 0; place < receiver.links.count; place++) {
      const cell = receiver.links.indices[place];
      const site = budget.siteOfCell[cell];
      links.push({
        site,
        cell: cell - budget.firstCell[site],
        xM: budget.siteXM[site],
        yM: budget.siteYM[site],
        heightM: 0,
        los: true,
        indoor: false,
        powerDbm: receiver.cellDbm[cell],
        sinrDb: receiver.sinrDb(cell),
      });
    }
    return links;
  }

  /** The SINR of a site's strongest cell, whether or not it is a link. NaN for a site that is off. */
  siteSinrDb(siteIndex: number, xM: number, yM: number): number {
    const site = this.sites[siteIndex];
    if (!site) {
      throw new InputError(
        `site: ${quote(siteIndex)} is no index of a site. Use 0 to ${this.sites.length - 1}.`,
      );
    }
    if (site.off) return Number.NaN;
    if (this.#pinnedTiles?.pinnedSite !== siteIndex) this.#pinnedTiles = new Tiles(this.#radio, siteIndex);
    this.#receiver.listen(xM, yM, this.#pinnedTiles.at(xM, yM), siteIndex);
    return this.#receiver.sinrDb(this.#receiver.strongestCell[siteIndex]);
  }
}
