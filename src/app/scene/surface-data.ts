import type { AreaM, Grid } from "../../common/grid";
import { type ColourScale, scalePosition } from "../../plots/colours";
import { nearestIndex } from "../layers/sampling";

const HOLE = -1;
/** WebGL 2 promises textures of this side. */
const LONGEST_TEXTURE = 2048;

/** A layer as the shader reads it, thinned to fit a texture. */
export function levelTexels(
  grid: Grid,
  values: Float32Array,
  scale: ColourScale,
): { grid: Grid; levels: Float32Array } {
  const stride = Math.ceil(Math.max(grid.columns, grid.rows) / LONGEST_TEXTURE);
  const [columns, rows] = [Math.ceil(grid.columns / stride), Math.ceil(grid.rows / stride)];
  const levels = new Float32Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const value = values[(row * grid.columns + column) * stride];
      const level = scale.kind === "categorical" ? value : scalePosition(scale, value);
      levels[row * columns + column] = Number.isNaN(level) ? HOLE : level;
    }
  }
  return { grid: { ...grid, columns, rows, stepM: grid.stepM * stride }, levels };
}

/**
 * A sheet of vertices over the unit square, at most `mostPerSide` along a side, whose z is the level.
 * The colours come from the texture, so a thinned sheet loses relief but no detail.
 */
export function sheetVertices(
  [westM, southM, eastM, northM]: AreaM,
  texels: { grid: Grid; levels: Float32Array },
  mostPerSide: number,
): { positions: Float32Array; indices: Uint32Array } {
  const stride = Math.ceil(Math.max(texels.grid.columns, texels.grid.rows) / mostPerSide);
  const count = (points: number): number => Math.max(2, Math.ceil((points - 1) / stride) + 1);
  const [columns, rows] = [count(texels.grid.columns), count(texels.grid.rows)];
  const levels = new Float32Array(columns * rows).map((_, vertex) => {
    const xM = westM + ((vertex % columns) / (columns - 1)) * (eastM - westM);
    const yM = southM + (Math.floor(vertex / columns) / (rows - 1)) * (northM - southM);
    return texels.levels[nearestIndex(texels.grid, { xM, yM })];
  });
  const positions = new Float32Array(3 * levels.length);
  for (let vertex = 0; vertex < levels.length; vertex++) {
    positions[3 * vertex] = (vertex % columns) / (columns - 1);
    positions[3 * vertex + 1] = Math.floor(vertex / columns) / (rows - 1);
    positions[3 * vertex + 2] = levels[vertex] === HOLE ? rimLevel(levels, columns, vertex) : levels[vertex];
  }
  return { positions, indices: triangles(columns, rows) };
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

function triangles(columns: number, rows: number): Uint32Array {
  const corners = [0, 1, columns, 1, columns + 1, columns];
  return new Uint32Array(6 * (columns - 1) * (rows - 1)).map((_, index) => {
    const quad = Math.floor(index / 6);
    return quad + Math.floor(quad / (columns - 1)) + corners[index % 6];
  });
}
