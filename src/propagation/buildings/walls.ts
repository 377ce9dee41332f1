import { boundsOf, forEachEdge, type Polygons } from "./polygons";

/** A wall is also listed in cells that it misses by this much, so that rounding never hides it. */
const MARGIN_CELLS = 1e-4;
/** A walk steps this far beyond a cell's edge. */
const NUDGE_CELLS = 1e-6;
const CELL_IN_MEAN_WALLS = 1.5;
const MOST_CELLS_PER_WALL = 16;
const MOST_CELLS = 4_000_000;
/** Each level of the pyramid joins 4 × 4 cells of the one below. */
const LEVEL_BITS = 2;

export const NO_WALL = -1;

/** A straight path from a phone to an antenna. */
export class Path {
  xM = 0;
  yM = 0;
  zM = 0;
  eastM = 0;
  northM = 0;
  upM = 0;
}

/**
 * The walls of all buildings in square cells, under a pyramid of the cells' highest roofs. A path is walked from
 * the phone, where it is lowest and soonest stopped, and strides over whatever lies below it.
 * A wall is known by the corner at which it starts.
 */
export class Walls {
  readonly buildingOf: Int32Array;
  readonly #xM: Float64Array;
  readonly #yM: Float64Array;
  readonly #heightM: Float64Array;
  readonly #westM: number;
  readonly #southM: number;
  readonly #cellsPerM: number;
  readonly #columns: number;
  readonly #rows: number;
  /** Cell c lists the walls from `#firstEntry[c]` up to `#firstEntry[c + 1]`, highest first. */
  readonly #firstEntry: Int32Array;
  readonly #entries: Int32Array;
  readonly #topsM: Float64Array[] = [];

  constructor(polygons: Polygons) {
    const { xM, yM, count } = polygons;
    [this.#xM, this.#yM, this.#heightM] = [xM, yM, polygons.heightM];
    this.buildingOf = new Int32Array(xM.length);
    let [walls, lengthM] = [0, 0];
    for (let building = 0; building < count; building++) {
      forEachEdge(polygons, building, (wall) => {
        this.buildingOf[wall] = building;
        lengthM += Math.abs(xM[wall + 1] - xM[wall]) + Math.abs(yM[wall + 1] - yM[wall]);
        walls++;
      });
    }
    const [westM, southM, eastM, northM] = boundsOf(polygons);
    const [widthM, depthM] = [eastM - westM, northM - southM];
    const mostCells = Math.min(MOST_CELLS_PER_WALL * walls, MOST_CELLS);
    const cellM = Math.max(
      (CELL_IN_MEAN_WALLS * lengthM) / walls,
      Math.sqrt((widthM * depthM) / mostCells),
      (widthM + depthM) / mostCells,
      1,
    );
    [this.#westM, this.#southM, this.#cellsPerM] = [westM - cellM / 2, southM - cellM / 2, 1 / cellM];
    [this.#columns, this.#rows] = [Math.ceil(widthM / cellM) + 1, Math.ceil(depthM / cellM) + 1];
    [this.#firstEntry, this.#entries] = this.#listWalls(polygons);
    this.#buildPyramid();
  }

  /** The share of the path at which it hits a wall, or NaN. A wall that an end only touches is not hit. */
  hitShare(wall: number, path: Path): number {
    const startXM = this.#xM[wall] - path.xM;
    const startYM = this.#yM[wall] - path.yM;
    const endXM = this.#xM[wall + 1] - path.xM;
    const endYM = this.#yM[wall + 1] - path.yM;
    const startSide = path.eastM * startYM - path.northM * startXM;
    const endSide = path.eastM * endYM - path.northM * endXM;
    if (startSide * endSide > 0) return Number.NaN;
    const share = (startXM * endYM - startYM * endXM) / (endSide - startSide);
    const isHit = share > 0 && share < 1 && path.zM + share * path.upM < this.#heightM[this.buildingOf[wall]];
    return isHit ? share : Number.NaN;
  }

  /** A wall near the phone that the path hits, of a building that is in neither list; or `NO_WALL`. */
  findHit(path: Path, skipped: readonly number[], alsoSkipped: readonly number[]): number {
    const x = (path.xM - this.#westM) * this.#cellsPerM;
    const y = (path.yM - this.#southM) * this.#cellsPerM;
    const east = path.eastM * this.#cellsPerM;
    const north = path.northM * this.#cellsPerM;
    // A path along an axis gets a slope too small to matter, in place of a division by zero.
    const perEast = 1 / (east || 1e-30);
    const perNorth = 1 / (north || 1e-30);
    const nudge = NUDGE_CELLS / (Math.abs(east) + Math.abs(north));
    const atWest = -x * perEast;
    const atEast = (this.#columns - x) * perEast;
    const atSouth = -y * perNorth;
    const atNorth = (this.#rows - y) * perNorth;
    const end = Math.min(1, Math.max(atWest, atEast), Math.max(atSouth, atNorth)) - nudge;
    let share = Math.max(0, Math.min(atWest, atEast), Math.min(atSouth, atNorth)) + nudge;
    const eastward = perEast > 0 ? 1 : 0;
    const northward = perNorth > 0 ? 1 : 0;
    const topLevel = this.#topsM.length - 1;
    let level = 0;
    while (share < end) {
      const bits = level * LEVEL_BITS;
      const column = (x + share * east) >> bits;
      const row = (y + share * north) >> bits;
      const toColumn = (((column + eastward) << bits) - x) * perEast;
      const toRow = (((row + northward) << bits) - y) * perNorth;
      const exit = Math.max(Math.min(toColumn, toRow), share);
      const lowestM = path.zM + path.upM * (path.upM > 0 ? share - nudge : exit + nudge);
      const cell = row * (((this.#columns - 1) >> bits) + 1) + column;
      if (this.#topsM[level][cell] > lowestM) {
        if (level > 0) {
          level--;
          continue;
        }
        for (let entry = this.#firstEntry[cell]; entry < this.#firstEntry[cell + 1]; entry++) {
          const wall = this.#entries[entry];
          const building = this.buildingOf[wall];
          if (this.#heightM[building] <= lowestM) break;
          if (this.hitShare(wall, path) > 0 && !skipped.includes(building) && !alsoSkipped.includes(building))
            return wall;
        }
      }
      share = exit + nudge;
      const edge = toColumn < toRow ? column + eastward : row + northward;
      if (level < topLevel && edge % (1 << LEVEL_BITS) === 0) level++;
    }
    return NO_WALL;
  }

  #listWalls(polygons: Polygons): [firstEntry: Int32Array, entries: Int32Array] {
    const lowestFirst = Int32Array.from(polygons.heightM.keys()).sort(
      (a, b) => polygons.heightM[a] - polygons.heightM[b],
    );
    const forEachEntry = (visit: (cell: number, wall: number) => void): void => {
      for (const building of lowestFirst) {
        forEachEdge(polygons, building, (wall) => this.#forEachCell(wall, visit));
      }
    };
    const firstEntry = new Int32Array(this.#columns * this.#rows + 1);
    forEachEntry((cell) => firstEntry[cell]++);
    for (let cell = 1; cell < firstEntry.length; cell++) firstEntry[cell] += firstEntry[cell - 1];
    const entries = new Int32Array(firstEntry[firstEntry.length - 1]);
    forEachEntry((cell, wall) => {
      entries[--firstEntry[cell]] = wall;
    });
    return [firstEntry, entries];
  }

  #forEachCell(wall: number, visit: (cell: number, wall: number) => void): void {
    const low = this.#yM[wall] < this.#yM[wall + 1] ? wall : wall + 1;
    const high = 2 * wall + 1 - low;
    const x0 = (this.#xM[low] - this.#westM) * this.#cellsPerM;
    const x1 = (this.#xM[high] - this.#westM) * this.#cellsPerM;
    const y0 = (this.#yM[low] - this.#southM) * this.#cellsPerM;
    const y1 = (this.#yM[high] - this.#southM) * this.#cellsPerM;
    for (let row = Math.floor(y0 - MARGIN_CELLS); row <= y1 + MARGIN_CELLS; row++) {
      const entryX = row - MARGIN_CELLS <= y0 ? x0 : x0 + ((x1 - x0) * (row - MARGIN_CELLS - y0)) / (y1 - y0);
      const top = row + 1 + MARGIN_CELLS;
      const exitX = top >= y1 ? x1 : x0 + ((x1 - x0) * (top - y0)) / (y1 - y0);
      const last = Math.max(entryX, exitX) + MARGIN_CELLS;
      for (let column = Math.floor(Math.min(entryX, exitX) - MARGIN_CELLS); column <= last; column++) {
        visit(row * this.#columns + column, wall);
      }
    }
  }

  #buildPyramid(): void {
    for (let bits = 0; bits === 0 || Math.max(this.#columns, this.#rows) >> bits > 1; bits += LEVEL_BITS) {
      const columns = ((this.#columns - 1) >> bits) + 1;
      const topsM = new Float64Array(columns * (((this.#rows - 1) >> bits) + 1)).fill(-Infinity);
      for (let cell = 0; cell < this.#columns * this.#rows; cell++) {
        const first = this.#firstEntry[cell];
        if (first === this.#firstEntry[cell + 1]) continue;
        const above = ((cell / this.#columns) >> bits) * columns + ((cell % this.#columns) >> bits);
        topsM[above] = Math.max(topsM[above], this.#heightM[this.buildingOf[this.#entries[first]]]);
      }
      this.#topsM.push(topsM);
    }
  }
}
