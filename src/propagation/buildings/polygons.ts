import type { AreaM, Grid } from "../../common/grid";
import type { PointM } from "../../common/units";

/** An outline and its courtyards. A ring is x, y, x, y… in metres, and does not repeat its first corner. */
export interface Polygon {
  ringsM: number[][];
  /** Of a building's roof. A region has none. */
  heightM?: number;
}

/**
 * Many polygons in flat arrays. Polygon p has the rings from `firstRing[p]` up to `firstRing[p + 1]`, and ring r
 * the corners from `firstCorner[r]` up to `firstCorner[r + 1]`. Here a ring ends on its first corner again.
 */
export interface Polygons {
  count: number;
  boundsM: AreaM;
  heightM: Float64Array;
  firstRing: Int32Array;
  firstCorner: Int32Array;
  xM: Float64Array;
  yM: Float64Array;
}

/** Calls back with the corner at which each edge of a polygon starts. It ends at the next. */
export function forEachEdge(polygons: Polygons, polygon: number, visit: (corner: number) => void): void {
  const { firstRing, firstCorner } = polygons;
  for (let ring = firstRing[polygon]; ring < firstRing[polygon + 1]; ring++) {
    for (let corner = firstCorner[ring]; corner < firstCorner[ring + 1] - 1; corner++) visit(corner);
  }
}

/** The bounding box of the polygons from `first` up to `end`, or of one. */
export function boundsOf(polygons: Polygons, first: number, end = first + 1): AreaM {
  const { firstRing, firstCorner, xM, yM } = polygons;
  let [westM, southM, eastM, northM] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let corner = firstCorner[firstRing[first]]; corner < firstCorner[firstRing[end]]; corner++) {
    westM = Math.min(westM, xM[corner]);
    eastM = Math.max(eastM, xM[corner]);
    southM = Math.min(southM, yM[corner]);
    northM = Math.max(northM, yM[corner]);
  }
  return [westM, southM, eastM, northM];
}

/** Where an edge crosses a line from west to east, or NaN. The edge's northern end is not part of it. */
function crossingXM({ xM, yM }: Polygons, corner: number, lineYM: number): number {
  if (yM[corner] > lineYM === yM[corner + 1] > lineYM) return Number.NaN;
  return xM[corner] + ((lineYM - yM[corner]) * (xM[corner + 1] - xM[corner])) / (yM[corner + 1] - yM[corner]);
}

/** By the even-odd rule. A point on an edge that two polygons share is in one of them. */
export function isInPolygon(polygons: Polygons, polygon: number, xM: number, yM: number): boolean {
  let isInside = false;
  forEachEdge(polygons, polygon, (corner) => {
    if (crossingXM(polygons, corner, yM) <= xM) isInside = !isInside;
  });
  return isInside;
}

/** The middle of a polygon's widest stretch from west to east, halfway north; undefined if it has no width there. */
export function pointWithin(polygons: Polygons, polygon: number): PointM | undefined {
  const [, southM, , northM] = boundsOf(polygons, polygon);
  const yM = (southM + northM) / 2;
  const crossingsM: number[] = [];
  forEachEdge(polygons, polygon, (corner) => crossingsM.push(crossingXM(polygons, corner, yM)));
  const sortedM = crossingsM.filter(Number.isFinite).sort((a, b) => a - b);
  let [widestM, xM] = [0, 0];
  for (let index = 0; index < sortedM.length; index += 2) {
    const widthM = sortedM[index + 1] - sortedM[index];
    if (widthM > widestM) [widestM, xM] = [widthM, sortedM[index] + widthM / 2];
  }
  return widestM > 0 ? { xM, yM } : undefined;
}

/** 1 for each point of the grid that `isInPolygon` finds in any polygon, at the cost of one pass over each. */
export function pointsInPolygons(polygons: Polygons, grid: Grid): Uint8Array {
  const { x0M, y0M, stepM, columns, rows } = grid;
  const inside = new Uint8Array(columns * rows);
  const flips = new Uint8Array(columns * rows);
  const columnFrom = (xM: number): number => firstIndexFrom(xM, x0M, stepM, columns);
  const rowFrom = (yM: number): number => firstIndexFrom(yM, y0M, stepM, rows);
  for (let polygon = 0; polygon < polygons.count; polygon++) {
    const [westM, southM, eastM, northM] = boundsOf(polygons, polygon);
    // A column to spare on each side, as a crossing may round to just beyond the bounds.
    const [firstColumn, endColumn] = [
      Math.max(columnFrom(westM) - 1, 0),
      Math.min(columnFrom(eastM) + 2, columns),
    ];
    forEachEdge(polygons, polygon, (corner) => {
      const [fromRow, toRow] = [rowFrom(polygons.yM[corner]), rowFrom(polygons.yM[corner + 1])];
      for (let row = Math.min(fromRow, toRow); row < Math.max(fromRow, toRow); row++) {
        const column = columnFrom(crossingXM(polygons, corner, y0M + row * stepM));
        if (column < endColumn) flips[row * columns + column] ^= 1;
      }
    });
    for (let row = rowFrom(southM), endRow = rowFrom(northM); row < endRow; row++) {
      let parity = 0;
      for (let point = row * columns + firstColumn; point < row * columns + endColumn; point++) {
        parity ^= flips[point];
        flips[point] = 0;
        inside[point] |= parity;
      }
    }
  }
  return inside;
}

/** The first of `count` steps that is at or beyond a coordinate, rounded just as `gridPoint` rounds. */
function firstIndexFrom(atM: number, startM: number, stepM: number, count: number): number {
  const index = Math.min(Math.max(Math.round((atM - startM) / stepM), 0), count);
  return index < count && startM + index * stepM < atM ? index + 1 : index;
}
