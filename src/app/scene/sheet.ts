import { mean } from "d3-array";
import type { AreaM, Grid } from "../../common/grid";
import { nearestIndex } from "../layers/sampling";
import { findSteps, type Steps } from "./steps";

const RIM_ROUNDS = 4;

/** Triangles over the unit square. A vertex that is also on a step's wall comes twice, so that the wall is lit by itself. */
export interface Sheet {
  /** z is the level. */
  positions: Float32Array;
  /** For each vertex: its place in the unit square before a step drew it aside, its level, and 1 on a wall. */
  samples: Float32Array;
  indices: Uint32Array;
  /** Whether there is a vertex for every point, so that the vertices can give the colours. */
  isWhole: boolean;
}

/**
 * At most `mostPerSide` vertices along a side. The colours of a thinned sheet come from the texture, so it loses
 * relief but no detail. Negative levels are not part of the surface.
 */
export function buildSheet(
  [westM, southM, eastM, northM]: AreaM,
  texels: { grid: Grid; levels: Float32Array },
  mostPerSide: number,
): Sheet {
  const stride = Math.ceil(Math.max(texels.grid.columns, texels.grid.rows) / mostPerSide);
  const count = (points: number): number => Math.max(2, Math.ceil((points - 1) / stride) + 1);
  const [columns, rows] = [count(texels.grid.columns), count(texels.grid.rows)];
  const acrossOf = (vertex: number): number => (vertex % columns) / (columns - 1);
  const upOf = (vertex: number): number => Math.floor(vertex / columns) / (rows - 1);
  const levels = new Float32Array(columns * rows).map((_, vertex) => {
    const point = {
      xM: westM + acrossOf(vertex) * (eastM - westM),
      yM: southM + upOf(vertex) * (northM - southM),
    };
    return texels.levels[nearestIndex(texels.grid, point)];
  });
  const heights = withEvenRims(levels, columns);
  const steps = findSteps(heights, columns);
  const { indices, copies } = triangles(heights, columns, steps.isStep);
  const vertices = [...levels.keys(), ...copies];
  const [positions, samples] = [new Float32Array(3 * vertices.length), new Float32Array(4 * vertices.length)];
  vertices.forEach((vertex, index) => {
    positions[3 * index] = acrossOf(vertex) + steps.shifts[2 * vertex] / (columns - 1);
    positions[3 * index + 1] = upOf(vertex) + steps.shifts[2 * vertex + 1] / (rows - 1);
    positions[3 * index + 2] = heights[vertex];
    samples[4 * index] = acrossOf(vertex);
    samples[4 * index + 1] = upOf(vertex);
    samples[4 * index + 2] = levels[vertex] < 0 ? heights[vertex] : levels[vertex];
    samples[4 * index + 3] = index < levels.length ? 0 : 1;
  });
  return { positions, samples, indices, isWhole: stride === 1 };
}

/**
 * The error soars next to a hole, and how far depends on how near a point happens to lie, which would crown the rim
 * with teeth. So heights are evened along it, and the hole's vertices sit level with it. Colours stay as they are.
 */
function withEvenRims(levels: Float32Array, columns: number): Float32Array {
  const around = (vertex: number): number[] =>
    [-1, 0, 1]
      .filter((aside) => (vertex % columns) + aside >= 0 && (vertex % columns) + aside < columns)
      .flatMap((aside) => [vertex + aside - columns, vertex + aside, vertex + aside + columns]);
  const hasValueIn = (middle: number): boolean =>
    levels[middle - 1] >= 0 || levels[middle] >= 0 || levels[middle + 1] >= 0;
  const holes = [...levels.keys()].filter(
    (vertex) =>
      levels[vertex] < 0 &&
      (hasValueIn(vertex - columns) || hasValueIn(vertex) || hasValueIn(vertex + columns)),
  );
  const rim = new Set(holes.flatMap((hole) => around(hole).filter((vertex) => levels[vertex] >= 0)));
  // A thinned sheet may still show a speck deep in a hole.
  const usualRim = mean(rim, (vertex) => levels[vertex]) ?? 0;
  let heights = levels.map((level) => (level < 0 ? usualRim : level));
  const meanOnRim = (vertex: number): number =>
    mean(
      around(vertex).filter((near) => rim.has(near)),
      (near) => heights[near],
    ) ?? usualRim;
  for (let round = 0; round < RIM_ROUNDS; round++) {
    const next = heights.slice();
    for (const vertex of rim) next[vertex] = meanOnRim(vertex);
    heights = next;
  }
  for (const hole of holes) heights[hole] = meanOnRim(hole);
  return heights;
}

/** `copies` lists the vertices that come a second time, after all the others. */
function triangles(
  levels: Float32Array,
  columns: number,
  isStep: Steps["isStep"],
): { indices: Uint32Array; copies: number[] } {
  const indices = new Uint32Array(6 * (columns - 1) * (levels.length / columns - 1));
  const copyOf = new Map<number, number>();
  let length = 0;
  const add = (isWall: boolean, ...corners: number[]): void => {
    for (const corner of corners) {
      if (isWall && !copyOf.has(corner)) copyOf.set(corner, levels.length + copyOf.size);
      indices[length++] = isWall ? (copyOf.get(corner) as number) : corner;
    }
  };
  for (let southWest = 0; southWest < levels.length - columns; southWest++) {
    if (southWest % columns === columns - 1) continue;
    const [southEast, northWest, northEast] = [southWest + 1, southWest + columns, southWest + columns + 1];
    const [south, west] = [isStep(southWest, 0), isStep(southWest, 1)];
    const [north, east] = [isStep(northWest, 0), isStep(southEast, 1)];
    // The flatter diagonal runs along a step, not across it.
    if (Math.abs(levels[southEast] - levels[northWest]) <= Math.abs(levels[southWest] - levels[northEast])) {
      add(south || west, southWest, southEast, northWest);
      add(north || east, southEast, northEast, northWest);
    } else {
      add(south || east, southWest, southEast, northEast);
      add(north || west, southWest, northEast, northWest);
    }
  }
  return { indices, copies: [...copyOf.keys()] };
}
