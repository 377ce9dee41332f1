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
const SPARE_INTERFERERS = 96;
const SPARE_CANDIDATES = 8;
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
  readonly #root: Tile;
  #last: Tile;
  #numbers = 0;

  constructor(radio: Radio, pinnedSite = -1) {
    this.pinnedSite = pinnedSite;
    this.#radio = radio;
    this.#view = new SiteView(radio.budget);
    this.#surest = new Ranking(radio.linksPerPoint);
    this.#root = emptyTile(0, 0, ROOT_HALF_SIDE_M);
    this.#root.nearSites = radio.onAir;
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
    const view = this.#view;
    const interferes = this.#radio.channels.count > 0;
    const entryDbm = this.#entryDbm(parent.nearSites, tile);
    const nearSites: number[] = [];
    let farField: FarField | null = null;
    let unsettled = 0;
    for (const site of parent.nearSites) {
      view.look(site, tile);
      if (view.highestDbm >= entryDbm || site === this.pinnedSite || (interferes && !view.isSmooth())) {
        nearSites.push(site);
        if (view.highestDbm - view.lowestDbm > SETTLED_DB) unsettled++;
      } else {
        farField ??= this.#farFieldOver(tile);
        farField?.include(site, view);
      }
    }
    tile.nearSites = nearSites;
    tile.farFields = farField ? [farField, ...parent.farFields] : parent.farFields;
    tile.quarters = halfSideM > LEAST_HALF_SIDE_M ? this.#quartersFor(unsettled) : null;
    this.#numbers += NUMBERS_PER_TILE + nearSites.length + (farField?.size() ?? 0);
    return tile;
  }

  /** Without shadowing, every link all over the disc is stronger than this. */
  #entryDbm(sites: readonly number[], disc: Disc): number {
    this.#surest.clear();
    for (const site of sites) {
      this.#view.look(site, disc);
      this.#surest.offer(site, this.#view.lowestDbm);
    }
    return this.#surest.entryDbm();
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
  return { xM, yM, halfSideM, radiusM: Math.SQRT2 * halfSideM, nearSites: [], farFields: [], quarters: null };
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
