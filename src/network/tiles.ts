import { LIMITS } from "../common/limits";
import type { Channels } from "./channels";
import { type FarField, ShadowedFarField, SummedFarField } from "./far-field";
import type { LinkBudget } from "./link-budget";
import { Ranking } from "./ranking";
import type { Shadowing } from "./shadowing";
import { type Disc, SiteView } from "./site-view";

const ROOT_HALF_SIDE_M = 2 ** Math.ceil(Math.log2(LIMITS.coordinateM));
const LEAST_HALF_SIDE_M = 0.5;
/** With so few near sites beyond the links, splitting a tile costs more than it saves. */
const SPARE_INTERFERERS = 80;
const SPARE_CANDIDATES = 4;
/** Splitting does not help to tell apart sites whose power varies less than this over the tile. */
const SETTLED_DB = 0.05;
/** All tiles are forgotten when they hold this many numbers. The same ones are then built again as needed. */
const MOST_NUMBERS = 8_000_000;
const NUMBERS_PER_TILE = 64;

/** What the tiles are built from. */
export interface Radio {
  budget: LinkBudget;
  channels: Channels;
  shadowing: Shadowing | null;
  /** The sites that are switched on. */
  onAir: readonly number[];
  linksPerPoint: number;
}

/** A square, and the disc around it. Each site that matters there is either near or in one of the far fields. */
export interface Tile extends Disc {
  halfSideM: number;
  nearSites: readonly number[];
  /** The near sites that can be a link somewhere in the tile, shadowing aside. They come first. */
  candidates: number;
  /** Its own and those of the tiles that it lies in, the nearest first. */
  farFields: readonly FarField[];
  /** Null for a tile that is not split. */
  quarters: (Tile | undefined)[] | null;
}

/** A quadtree that is built as it is asked. It is fixed to the coordinates, so the order of asking plays no part. */
export class Tiles {
  /** A site that stays near everywhere, or −1. */
  readonly pinnedSite: number;
  readonly #radio: Radio;
  readonly #view: SiteView;
  readonly #surest: Ranking;
  readonly #highestDbm: Float64Array;
  readonly #lowestDbm: Float64Array;
  readonly #root: Tile;
  #last: Tile;
  #numbers = 0;

  constructor(radio: Radio, pinnedSite = -1) {
    this.pinnedSite = pinnedSite;
    this.#radio = radio;
    this.#view = new SiteView(radio.budget);
    this.#surest = new Ranking(radio.linksPerPoint);
    this.#highestDbm = new Float64Array(radio.onAir.length);
    this.#lowestDbm = new Float64Array(radio.onAir.length);
    this.#root = emptyTile(0, 0, ROOT_HALF_SIDE_M);
    this.#root.nearSites = radio.onAir;
    this.#root.candidates = radio.onAir.length;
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
    const { candidates, others, unsettled } = this.#findCandidates(parent, tile);
    const farField = this.#farFieldOver(tile);
    const tooNear =
      farField?.absorb(others.concat(parent.nearSites.slice(parent.candidates)), this.#view) ?? [];
    tile.nearSites = candidates.concat(tooNear);
    tile.candidates = candidates.length;
    tile.farFields = farField?.size() ? [farField, ...parent.farFields] : parent.farFields;
    tile.quarters = halfSideM > LEAST_HALF_SIDE_M ? this.#quartersFor(unsettled + tooNear.length) : null;
    this.#numbers += NUMBERS_PER_TILE + tile.nearSites.length + (farField?.size() ?? 0);
    return tile;
  }

  /** A site is out once `linksPerPoint` others are stronger all over the tile. */
  #findCandidates(parent: Tile, tile: Tile): { candidates: number[]; others: number[]; unsettled: number } {
    const view = this.#view;
    this.#surest.clear();
    for (let index = 0; index < parent.candidates; index++) {
      view.look(parent.nearSites[index], tile);
      this.#surest.offer(index, view.lowestDbm);
      this.#highestDbm[index] = view.highestDbm;
      this.#lowestDbm[index] = view.lowestDbm;
    }
    const entryDbm = this.#surest.entryDbm();
    const found = { candidates: [] as number[], others: [] as number[], unsettled: 0 };
    for (let index = 0; index < parent.candidates; index++) {
      const site = parent.nearSites[index];
      const stays = this.#highestDbm[index] >= entryDbm || site === this.pinnedSite;
      (stays ? found.candidates : found.others).push(site);
      if (stays && this.#highestDbm[index] - this.#lowestDbm[index] > SETTLED_DB) found.unsettled++;
    }
    return found;
  }

  /** Null where a site that is no link has no effect. */
  #farFieldOver(disc: Disc): FarField | null {
    const { budget, channels, shadowing } = this.#radio;
    if (shadowing) return new ShadowedFarField(disc, budget, channels, shadowing);
    return channels.count > 0 ? new SummedFarField(disc, budget, channels) : null;
  }

  #quartersFor(nearSites: number): Tile["quarters"] {
    const { channels, linksPerPoint } = this.#radio;
    const spare = channels.count > 0 ? SPARE_INTERFERERS : SPARE_CANDIDATES;
    return nearSites > linksPerPoint + spare ? [undefined, undefined, undefined, undefined] : null;
  }
}

function emptyTile(xM: number, yM: number, halfSideM: number): Tile {
  return {
    xM,
    yM,
    halfSideM,
    radiusM: Math.SQRT2 * halfSideM,
    nearSites: [],
    candidates: 0,
    farFields: [],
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
