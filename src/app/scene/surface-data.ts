import type { Grid } from "../../common/grid";
import { type ColourScale, scalePosition } from "../../plots/colours";
import { TEXEL } from "./surface-shader";

/** WebGL 2 promises textures of this side. */
const LONGEST_TEXTURE = 2048;

/** A layer as the shader reads it, thinned to fit a texture. */
export function levelTexels(
  grid: Grid,
  values: Float32Array,
  scale: ColourScale,
  mapped?: Uint8Array,
): { grid: Grid; levels: Float32Array } {
  const stride = Math.ceil(Math.max(grid.columns, grid.rows) / LONGEST_TEXTURE);
  const [columns, rows] = [Math.ceil(grid.columns / stride), Math.ceil(grid.rows / stride)];
  const levels = new Float32Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const point = (row * grid.columns + column) * stride;
      const value = values[point];
      const level = scale.kind === "categorical" ? value : scalePosition(scale, value);
      levels[row * columns + column] =
        mapped?.[point] === 0 ? TEXEL.unmapped : Number.isNaN(level) ? TEXEL.hole : level;
    }
  }
  return { grid: { ...grid, columns, rows, stepM: grid.stepM * stride }, levels };
}
