import { LIMITS } from "../../common/limits";
import type { Disc } from "./power-range";

const ROOT_HALF_SIDE_M = 2 ** Math.ceil(Math.log2(LIMITS.coordinateM));
const LEAST_HALF_SIDE_M = 0.5;
/** All tiles are forgotten when they hold this many numbers. The same ones are then built again as needed. */
const MOST_NUMBERS = 8_000_000;
const NUMBERS_PER_TILE = 64;

/** What is known of a square. */
export interface Tile {
  /** Whether its quarters would know enough more to be worth building. */
  splits: boolean;
  /** How many numbers it holds. */
  size: number;
}

/** A square, and the disc around it. */
interface Square<Content> extends Disc {
  halfSideM: number;
  tile: Content;
  /** Null for a square that is not split. */
  quarters: (Square<Content> | undefined)[] | null;
}

/** Built as it is asked. It is fixed to the coordinates, so the order of asking plays no part. */
export class Quadtree<Content extends Tile> {
  readonly #refine: (outer: Content, disc: Disc) => Content;
  readonly #root: Square<Content>;
  #last: Square<Content>;
  #numbers = 0;

  constructor(everywhere: Content, refine: (outer: Content, disc: Disc) => Content) {
    this.#refine = refine;
    this.#root = square(0, 0, ROOT_HALF_SIDE_M, () => everywhere);
    this.#last = this.#root;
  }

  at(xM: number, yM: number): Content {
    if (this.#last.quarters === null && contains(this.#last, xM, yM)) return this.#last.tile;
    let found = this.#root;
    if (!contains(found, xM, yM)) return found.tile;
    if (this.#numbers > MOST_NUMBERS) {
      found.quarters?.fill(undefined);
      this.#numbers = 0;
    }
    while (found.quarters) {
      const quarter = (xM < found.xM ? 0 : 1) + (yM < found.yM ? 0 : 2);
      found = found.quarters[quarter] ??= this.#split(found, quarter);
    }
    this.#last = found;
    return found.tile;
  }

  #split(outer: Square<Content>, quarter: number): Square<Content> {
    const halfSideM = outer.halfSideM / 2;
    const xM = outer.xM + (quarter & 1 ? halfSideM : -halfSideM);
    const yM = outer.yM + (quarter & 2 ? halfSideM : -halfSideM);
    const inner = square(xM, yM, halfSideM, (disc) => this.#refine(outer.tile, disc));
    this.#numbers += NUMBERS_PER_TILE + inner.tile.size;
    return inner;
  }
}

function square<Content extends Tile>(
  xM: number,
  yM: number,
  halfSideM: number,
  tileOver: (disc: Disc) => Content,
): Square<Content> {
  const radiusM = Math.SQRT2 * halfSideM;
  const tile = tileOver({ xM, yM, radiusM });
  const splits = tile.splits && halfSideM > LEAST_HALF_SIDE_M;
  return {
    xM,
    yM,
    radiusM,
    halfSideM,
    tile,
    quarters: splits ? [undefined, undefined, undefined, undefined] : null,
  };
}

function contains(
  { xM: middleXM, yM: middleYM, halfSideM }: Square<unknown>,
  xM: number,
  yM: number,
): boolean {
  return (
    xM >= middleXM - halfSideM &&
    xM < middleXM + halfSideM &&
    yM >= middleYM - halfSideM &&
    yM < middleYM + halfSideM
  );
}
