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
  /** Evaluates sites exactly. */
  hear(sites: readonly number[]): void;
}

/** Sites that are weak and smooth enough over one tile to be replaced by polynomials. */
export interface FarField {
  /** Called once, with sites that are no candidates. Returns those that are too near to be taken in. */
  absorb(sites: readonly number[], view: SiteView): number[];
  reportTo(listener: Listener): void;
  /** How many numbers it holds; 0 if it took in no site. */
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
  #isEmpty = true;

  constructor(disc: Disc, budget: LinkBudget, channels: Channels) {
    this.#disc = disc;
    this.#budget = budget;
    this.#channels = channels;
    this.#terms = new Float64Array(TERMS * channels.count);
  }

  absorb(sites: readonly number[], view: SiteView): number[] {
    const { firstCell } = this.#budget;
    const channels = this.#channels;
    return sites.filter((site) => {
      if (!view.isSmooth(site, this.#disc)) return true;
      this.#isEmpty = false;
      for (let cell = firstCell[site]; cell < firstCell[site + 1]; cell++) {
        view.expand(cell, cellTerms, 0);
        for (let term = 0; term < TERMS; term++)
          channels.add(this.#terms, cell, cellTerms[term], term * channels.count);
      }
      return false;
    });
  }

  reportTo({ xM, yM, sumsMw }: Listener): void {
    const x = xM - this.#disc.xM;
    const y = yM - this.#disc.yM;
    for (let channel = 0; channel < sumsMw.length; channel++) {
      sumsMw[channel] += polynomial(this.#terms, channel, sumsMw.length, x, y);
    }
  }

  size(): number {
    return this.#isEmpty ? 0 : this.#terms.length;
  }
}

/** With shadowing each site has its own gain at each point, which can also raise it to a link. */
export class ShadowedFarField implements FarField {
  readonly #disc: Disc;
  readonly #budget: LinkBudget;
  readonly #channels: Channels;
  readonly #shadowing: Shadowing;
  #sites = new Int32Array();
  /** Each site's greatest power in the tile, without shadowing, and the greatest of those. */
  #peaksMw = new Float64Array();
  #peakMw = 0;
  /** Cell by cell, term by term; empty where nothing interferes. */
  #terms = new Float64Array();

  constructor(disc: Disc, budget: LinkBudget, channels: Channels, shadowing: Shadowing) {
    this.#disc = disc;
    this.#budget = budget;
    this.#channels = channels;
    this.#shadowing = shadowing;
  }

  absorb(sites: readonly number[], view: SiteView): number[] {
    const { firstCell } = this.#budget;
    const interferes = this.#channels.count > 0;
    const cells = interferes
      ? sites.reduce((sum, site) => sum + firstCell[site + 1] - firstCell[site], 0)
      : 0;
    const taken = new Int32Array(sites.length);
    const peaksMw = new Float64Array(sites.length);
    const terms = new Float64Array(TERMS * cells);
    let count = 0;
    let at = 0;
    const tooNear = sites.filter((site) => {
      if (!interferes) view.look(site, this.#disc);
      else if (!view.isSmooth(site, this.#disc)) return true;
      taken[count] = site;
      peaksMw[count] = powerFromDb(view.unlimitedDbm);
      this.#peakMw = Math.max(this.#peakMw, peaksMw[count++]);
      for (let cell = firstCell[site]; interferes && cell < firstCell[site + 1]; cell++, at += TERMS) {
        view.expand(cell, terms, at);
      }
      return false;
    });
    this.#sites = taken.slice(0, count);
    this.#peaksMw = peaksMw.slice(0, count);
    this.#terms = terms.slice(0, at);
    return tooNear;
  }

  reportTo(listener: Listener): void {
    const interferes = this.#channels.count > 0;
    const entryMw = listener.entryMw();
    if (!interferes && this.#peakMw * this.#shadowing.greatestGain() < entryMw) return;
    const sites = this.#sites;
    const peaksMw = this.#peaksMw;
    const gains = this.#shadowing.gains(sites);
    const raised: number[] = [];
    for (let index = 0; index < sites.length; index++) {
      if (peaksMw[index] * gains[index] < entryMw) continue;
      raised.push(sites[index]);
      // A site that is heard brings its exact interference with it.
      gains[index] = 0;
    }
    listener.hear(raised);
    if (interferes) this.#addInterference(listener, gains);
  }

  size(): number {
    return 2 * this.#sites.length + this.#terms.length;
  }

  #addInterference({ xM, yM, sumsMw }: Listener, gains: Float64Array): void {
    const { firstCell, ceilingMw } = this.#budget;
    const channels = this.#channels;
    const sites = this.#sites;
    const terms = this.#terms;
    const x = xM - this.#disc.xM;
    const y = yM - this.#disc.yM;
    for (let index = 0, at = 0; index < sites.length; index++) {
      const site = sites[index];
      for (let cell = firstCell[site], end = firstCell[site + 1]; cell < end; cell++, at += TERMS) {
        channels.add(sumsMw, cell, Math.min(gains[index] * polynomial(terms, at, 1, x, y), ceilingMw[cell]));
      }
    }
  }
}

function polynomial(terms: Float64Array, at: number, stride: number, x: number, y: number): number {
  const alongX = terms[at + stride] + terms[at + 3 * stride] * x + terms[at + 4 * stride] * y;
  const alongY = terms[at + 2 * stride] + terms[at + 5 * stride] * y;
  return terms[at] + alongX * x + alongY * y;
}
