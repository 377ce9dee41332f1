import type { LinkBudget } from "../link-budget";
import type { Radio } from "../radio";
import { Ranking } from "../ranking";
import { Expansions } from "./expansions";
import type { FarField, Listener, Survey } from "./far-field";
import { type Disc, PowerRanges } from "./power-range";
import { Quadtree, type Tile } from "./quadtree";
import { ShadowedField } from "./shadowed-field";
import { SummedField } from "./summed-field";

/** With so few near sites beyond the links, splitting a tile costs more than it saves. */
const SPARE_INTERFERERS = 64;
const SPARE_CANDIDATES = 4;
/** Splitting does not help to tell apart sites whose power varies less than this over the tile. */
const SETTLED_DB = 0.05;

/** Each site that matters in it is a candidate, near, or in the far field. */
interface MacroTile extends Tile {
  /** The sites that can be a link somewhere in the tile, shadowing aside. */
  candidates: readonly number[];
  /** The other sites that have to be evaluated exactly. */
  nearSites: readonly number[];
  farField: FarField | null;
}

/** The paper's law is smooth, so polynomials stand in for the sites that are far from a tile. */
export class Tiles implements Survey {
  readonly pinnedSite: number;
  readonly #radio: Radio<LinkBudget>;
  readonly #ranges: PowerRanges;
  readonly #expansions: Expansions;
  readonly #surest: Ranking;
  readonly #tree: Quadtree<MacroTile>;

  constructor(radio: Radio<LinkBudget>, pinnedSite = -1) {
    this.pinnedSite = pinnedSite;
    this.#radio = radio;
    this.#ranges = new PowerRanges(radio.budget);
    this.#expansions = new Expansions(radio.budget);
    this.#surest = new Ranking(radio.linksPerPoint);
    const splits = this.#splits(radio.onAir.length);
    const everywhere = { candidates: radio.onAir, nearSites: [], farField: null, splits, size: 0 };
    this.#tree = new Quadtree<MacroTile>(everywhere, (outer, disc) => this.#refine(outer, disc));
  }

  findLinks(listener: Listener): void {
    const tile = this.#tree.at(listener.xM, listener.yM);
    listener.hear(tile.candidates);
    listener.hear(tile.nearSites);
    tile.farField?.reportTo(listener);
  }

  #refine(outer: MacroTile, disc: Disc): MacroTile {
    const { candidates, others, unsettled } = this.#sortOut(outer.candidates, disc);
    const farField = this.#farFieldOver(disc, outer.farField);
    const nearSites = farField?.absorb(outer.nearSites.concat(others), this.#expansions) ?? [];
    const size = candidates.length + nearSites.length + (farField?.size() ?? 0);
    return { candidates, nearSites, farField, splits: this.#splits(unsettled + nearSites.length), size };
  }

  /** A site is no candidate once `linksPerPoint` others are stronger all over the disc. */
  #sortOut(
    sites: readonly number[],
    disc: Disc,
  ): { candidates: number[]; others: number[]; unsettled: number } {
    const { lowestDbm, highestDbm } = this.#ranges;
    this.#surest.clear();
    for (const site of sites) {
      this.#ranges.update(site, disc);
      this.#surest.offer(site, lowestDbm[site]);
    }
    const entryDbm = this.#surest.entryDbm();
    const candidates: number[] = [];
    const others: number[] = [];
    let unsettled = 0;
    for (const site of sites) {
      const stays = highestDbm[site] >= entryDbm || site === this.pinnedSite;
      (stays ? candidates : others).push(site);
      if (stays && highestDbm[site] - lowestDbm[site] > SETTLED_DB) unsettled++;
    }
    return { candidates, others, unsettled };
  }

  /** Null where a site that is no candidate has no effect. */
  #farFieldOver(disc: Disc, outer: FarField | null): FarField | null {
    const radio = this.#radio;
    if (radio.budget.shadowing) {
      return new ShadowedField(
        radio,
        radio.budget.shadowing,
        disc,
        outer instanceof ShadowedField ? outer : null,
      );
    }
    return radio.resources.count > 0
      ? new SummedField(radio, disc, outer instanceof SummedField ? outer : null)
      : null;
  }

  #splits(nearSites: number): boolean {
    const { resources, linksPerPoint } = this.#radio;
    return nearSites > linksPerPoint + (resources.count > 0 ? SPARE_INTERFERERS : SPARE_CANDIDATES);
  }
}
