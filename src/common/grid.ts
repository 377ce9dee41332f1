import type { PointM } from "./units";

/** West, south, east and north edges. */
export type AreaM = [x0: number, y0: number, x1: number, y1: number];

/** A map's points. Index 0 is the south-west corner, and x runs fastest. */
export interface Grid {
  x0M: number;
  y0M: number;
  stepM: number;
  columns: number;
  rows: number;
}

export function gridOver([x0M, y0M, x1M, y1M]: AreaM, stepM: number): Grid {
  // The slack keeps an edge that is a whole number of steps away, such as 0.3 / 0.1.
  const count = (spanM: number): number => Math.floor(spanM / stepM + 1e-9) + 1;
  return { x0M, y0M, stepM, columns: count(x1M - x0M), rows: count(y1M - y0M) };
}

export function pointCount(grid: Grid): number {
  return grid.columns * grid.rows;
}

export function gridPoint(grid: Grid, index: number): PointM {
  return {
    xM: grid.x0M + (index % grid.columns) * grid.stepM,
    yM: grid.y0M + Math.floor(index / grid.columns) * grid.stepM,
  };
}

/**
 * For drawing: each point that is not mapped takes the value of a mapped neighbour, so that colour reaches up to
 * the walls and borders drawn over it. `reached` is 0 where there is no such neighbour.
 */
export function spreadToEdges(
  { columns, rows }: Grid,
  values: ArrayLike<number>,
  mapped: Uint8Array,
): { values: Float32Array; reached: Uint8Array } {
  const [spread, reached] = [Float32Array.from(values), mapped.slice()];
  const asides = [-1, 1, 0, 0, -1, 1, -1, 1];
  const aboves = [0, 0, -1, 1, -1, -1, 1, 1];
  for (let point = 0; point < columns * rows; point++) {
    for (let side = 0; side < asides.length && !reached[point]; side++) {
      const column = (point % columns) + asides[side];
      const neighbour = point + asides[side] + aboves[side] * columns;
      if (column < 0 || column >= columns || !mapped[neighbour]) continue;
      spread[point] = values[neighbour];
      reached[point] = 1;
    }
  }
  return { values: spread, reached };
}
