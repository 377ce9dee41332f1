import { LIMITS } from "../../common/limits";
import type { Radio } from "../radio";
import { Ranking } from "../ranking";
import { Expansions } from "./expansions";
import type { FarField } from "./far-field";
import { type Disc, PowerRanges } from "./power-range";
import { ShadowedField } from "./shadowed-field";
import { SummedField } from "./summed-field";

const ROOT_HALF_SIDE_M = 2 ** Math.ceil(Math.log2(LIMITS.coordinateM));
const LEAST_HALF_SIDE_M = 0.5;
/** With so few near sites beyond the links, splitting a tile costs more than it saves. */
const SPARE_INTERFERERS = 64;
const SPARE_CANDIDATES = 4;
/** Splitting does not help to tell apart sites whose power varies less than this over the tile. */
const SETTLED_DB = 0.05;
/** All tiles are forgotten when they hold this many numbers. The same ones are then built again as needed. */
const MOST_NUMBERS = 8_000_000;
const NUMBERS_PER_TILE = 64;

/** A square, and the disc around it. Each site that matters there is a candidate, near, or in the far field. */
export interface Tile extends Disc {
  halfSideM: number;
  /** The sites that can be a link somewhere in the tile, shadowing aside. */
  candidates: readonly number[];
  /** The other sites that have to be evaluated exactly. */
  nearSites: readonly number[];
  farField: FarField | null;
  /** Null for a tile that is not split. */
  quarters: (Tile | undefined)[] | null;
}

/** A quadtree that is built as it is asked. It is fixed to the coordinates, so the order of asking plays no part. */
export class Tiles {
  /** A site that stays a candidate everywhere, or −1. */
  readonly pinnedSite: number;
  readonly #radio: Radio;
  readonly #ranges: PowerRanges;
  readonly #expansions: Expansions;
  readonly #surest: Ranking;
  readonly #root: Tile;
  #last: Tile;
  #numbers = 0;

  constructor(radio: Radio, pinnedSite = -1) {
    this.pinnedSite = pinnedSite;
    this.#radio = radio;
    this.#ranges = new PowerRanges(radio.budget);
    this.#expansions = new Expansions(radio.budget);
    this.#surest = new Ranking(radio.linksPerPoint);
    this.#root = emptyTile(0, 0, ROOT_HALF_SIDE_M);
    this.#root.candidates = radio.onAir;
    this.#root.quarters = this.#quartersFor(radio.onAir.length);
    this.#last = this.#root;
  }

  at(xM: number, yM: number): Tile {
    if (this.#last.quarters === null && contains(this.#last, xM, yM)) return this.#last;
    let tile = this.#root;
    if (!contains(tile, xM, yM)) return tile;
    if (this.#numbers > MOST_NUMBERS) {
      tile.quarters?.fill(undefined);
      this.#numbers = 0;
    }
    while (tile.quarters) {
      const quarter = (xM < tile.xM ? 0 : 1) + (yM < tile.yM ? 0 : 2);
      tile = tile.quarters[quarter] ??= this.#split(tile, quarter);
    }
    this.#last = tile;
    return tile;
  }

  #split(parent: Tile, quarter: number): Tile {
    const halfSideM = parent.halfSideM / 2;
    const xM = parent.xM + (quarter & 1 ? halfSideM : -halfSideM);
    const yM = parent.yM + (quarter & 2 ? halfSideM : -halfSideM);
    const tile = emptyTile(xM, yM, halfSideM);
    const { candidates, others, unsettled } = this.#sortOut(parent.candidates, tile);
    tile.candidates = candidates;
    tile.farField = this.#farFieldOver(tile, parent.farField);
    if (tile.farField)
      tile.nearSites = tile.farField.absorb(parent.nearSites.concat(others), this.#expansions);
    if (halfSideM > LEAST_HALF_SIDE_M) tile.quarters = this.#quartersFor(unsettled + tile.nearSites.length);
    this.#numbers +=
      NUMBERS_PER_TILE + candidates.length + tile.nearSites.length + (tile.farField?.size() ?? 0);
    return tile;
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
    if (radio.shadowing) {
      return new ShadowedField(radio, radio.shadowing, disc, outer instanceof ShadowedField ? outer : null);
    }
    return radio.resources.count > 0
      ? new SummedField(radio, disc, outer instanceof SummedField ? outer : null)
      : null;
  }

  #quartersFor(nearSites: number): Tile["quarters"] {
    const { resources, linksPerPoint } = this.#radio;
    const spare = resources.count > 0 ? SPARE_INTERFERERS : SPARE_CANDIDATES;
    return nearSites > linksPerPoint + spare ? [undefined, undefined, undefined, undefined] : null;
  }
}

function emptyTile(xM: number, yM: number, halfSideM: number): Tile {
  return {
    xM,
    yM,
    halfSideM,
    radiusM: Math.SQRT2 * halfSideM,
    candidates: [],
    nearSites: [],
    farField: null,
    quarters: null,
  };
}

function contains(tile: Tile, xM: number, yM: number): boolean {
  const { halfSideM } = tile;
  return (
    xM >= tile.xM - halfSideM &&
    xM < tile.xM + halfSideM &&
    yM >= tile.yM - halfSideM &&
    yM < tile.yM + halfSideM
  );
}
