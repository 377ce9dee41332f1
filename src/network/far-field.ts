import { powerFromDb } from "../common/units";
import type { Channels } from "./channels";
import type { LinkBudget } from "./link-budget";
import type { Shadowing } from "./shadowing";
import { type Disc, type SiteView, TERMS } from "./site-view";

/** What a far field reports to. */
export interface Listener {
  readonly xM: number;
  readonly yM: number;
  /** Interference so far, by channel. */
  readonly sumsMw: Float64Array;
  /** No site below this power can be a link. */
  entryMw(): number;
  /** Evaluates a site exactly. */
  hear(site: number): void;
}

/** Sites that are weak and smooth enough over one tile to be replaced by polynomials. */
export interface FarField {
  /** Takes in the site that `view` is looking at. */
  include(site: number, view: SiteView): void;
  reportTo(listener: Listener): void;
  /** How many numbers it holds. */
  size(): number;
}

const cellTerms = new Float64Array(TERMS);

/** Without shadowing the polynomials add up to one per channel, however many sites there are. */
export class SummedFarField implements FarField {
  readonly #disc: Disc;
  readonly #budget: LinkBudget;
  readonly #channels: Channels;
  /** Term by term, channel by channel. */
  readonly #terms: Float64Array;

  constructor(disc: Disc, budget: LinkBudget, channels: Channels) {
    this.#disc = disc;
    this.#budget = budget;
    this.#channels = channels;
    this.#terms = new Float64Array(TERMS * channels.count);
  }

  include(site: number, view: SiteView): void {
    const { firstCell } = this.#budget;
    const channels = this.#channels;
    for (let cell = firstCell[site]; cell < firstCell[site + 1]; cell++) {
      view.expand(cell, cellTerms);
      for (let term = 0; term < TERMS; term++)
        channels.add(this.#terms, cell, cellTerms[term], term * channels.count);
    }
  }

  reportTo({ xM, yM, sumsMw }: Listener): void {
    const x = xM - this.#disc.xM;
    const y = yM - this.#disc.yM;
    for (let channel = 0; channel < sumsMw.length; channel++) {
      sumsMw[channel] += polynomial(this.#terms, channel, sumsMw.length, x, y);
    }
  }

  size(): number {
    return this.#terms.length;
  }
}

/** With shadowing each site has its own gain at each point, which can also raise it to a link. */
export class ShadowedFarField implements FarField {
  readonly #disc: Disc;
  readonly #budget: LinkBudget;
  readonly #channels: Channels;
  readonly #shadowing: Shadowing;
  readonly #sites: number[] = [];
  /** Each site's greatest power in the tile, without shadowing, and the greatest of those. */
  readonly #peaksMw: number[] = [];
  #peakMw = 0;
  /** For each cell its terms and then its ceiling; empty where nothing interferes. */
  readonly #cells: number[] = [];

  constructor(disc: Disc, budget: LinkBudget, channels: Channels, shadowing: Shadowing) {
    this.#disc = disc;
    this.#budget = budget;
    this.#channels = channels;
    this.#shadowing = shadowing;
  }

  include(site: number, view: SiteView): void {
    const peakMw = powerFromDb(view.unlimitedDbm);
    this.#sites.push(site);
    this.#peaksMw.push(peakMw);
    this.#peakMw = Math.max(this.#peakMw, peakMw);
    if (this.#channels.count === 0) return;
    const { firstCell, ceilingDbm } = this.#budget;
    for (let cell = firstCell[site]; cell < firstCell[site + 1]; cell++) {
      view.expand(cell, cellTerms);
      for (let term = 0; term < TERMS; term++) this.#cells.push(cellTerms[term]);
      this.#cells.push(powerFromDb(ceilingDbm[cell]));
    }
  }

  reportTo(listener: Listener): void {
    if (this.#channels.count === 0) this.#findLinks(listener);
    else this.#findLinksAndInterference(listener);
  }

  size(): number {
    return 2 * this.#sites.length + this.#cells.length;
  }

  #findLinks(listener: Listener): void {
    const entryMw = listener.entryMw();
    if (this.#peakMw * this.#shadowing.greatestGain() < entryMw) return;
    for (let index = 0; index < this.#sites.length; index++) {
      const site = this.#sites[index];
      if (this.#peaksMw[index] * this.#shadowing.gain(site) >= entryMw) listener.hear(site);
    }
  }

  #findLinksAndInterference(listener: Listener): void {
    const { firstCell } = this.#budget;
    const { sumsMw } = listener;
    const sites = this.#sites;
    const cells = this.#cells;
    const entryMw = listener.entryMw();
    const x = listener.xM - this.#disc.xM;
    const y = listener.yM - this.#disc.yM;
    for (let index = 0, at = 0; index < sites.length; index++) {
      const site = sites[index];
      const gain = this.#shadowing.gain(site);
      const mayBeLink = this.#peaksMw[index] * gain >= entryMw;
      if (mayBeLink) listener.hear(site);
      for (let cell = firstCell[site]; cell < firstCell[site + 1]; cell++, at += TERMS + 1) {
        if (mayBeLink) continue;
        const powerMw = gain * polynomial(cells, at, 1, x, y);
        this.#channels.add(sumsMw, cell, Math.min(powerMw, cells[at + TERMS]));
      }
    }
  }
}

function polynomial(terms: ArrayLike<number>, at: number, stride: number, x: number, y: number): number {
  const alongX = terms[at + stride] + terms[at + 3 * stride] * x + terms[at + 4 * stride] * y;
  const alongY = terms[at + 2 * stride] + terms[at + 5 * stride] * y;
  return terms[at] + alongX * x + alongY * y;
}
