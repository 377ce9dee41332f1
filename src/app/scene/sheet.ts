import type { AreaM, Grid } from "../../common/grid";
import { nearestIndex } from "../layers/sampling";
import { findSteps, type Steps } from "./steps";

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
  const heights = levels.map((level, vertex) => (level < 0 ? rimLevel(levels, columns, vertex) : level));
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
    samples[4 * index + 2] = heights[vertex];
    samples[4 * index + 3] = index < levels.length ? 0 : 1;
  });
  return { positions, samples, indices, isWhole: stride === 1 };
}

/** A hole's vertex sits level with the surface around it, so that the rim does not droop to the floor. */
function rimLevel(levels: Float32Array, columns: number, vertex: number): number {
  let [sum, count] = [0, 0];
  const column = vertex % columns;
  for (let aside = Math.max(-1, -column); aside <= Math.min(1, columns - 1 - column); aside++) {
    for (
      let neighbour = vertex + aside - columns;
      neighbour <= vertex + aside + columns;
      neighbour += columns
    ) {
      if (!(levels[neighbour] >= 0)) continue;
      sum += levels[neighbour];
      count++;
    }
  }
  return count === 0 ? 0 : sum / count;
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
