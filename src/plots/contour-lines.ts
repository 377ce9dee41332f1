import type { Grid } from "../common/grid";
import { type Raster, regionsWithin } from "../formats/regions";
import type { Frame } from "./axes";
import { type ColourScale, PALETTES, paletteIndex } from "./colours";
import type { Labels } from "./labels";
import { nearestIndices } from "./raster";
import { element } from "./svg";
import { formatNumber } from "./ticks";

type Line = [x: number, y: number][];

const PX_PER_SAMPLE = 2;
/** Shorter lines are the Monte Carlo's noise. */
const SHORTEST_LINE_PX = 30;
const SHORTEST_LABELLED_PX = 90;
const LABELS_PER_LEVEL = 2;

/** Lines of equal value. They end at holes and at the map's edge. */
export function contourMarkup(
  layer: { grid: Grid; values: ArrayLike<number>; scale: ColourScale },
  levels: number[],
  frame: Frame,
  labels: Labels,
): string {
  const samples = sampled(layer.grid, layer.values, frame);
  if (samples.columns < 2 || samples.rows < 2) return "";
  const toPx = (line: Line): Line =>
    line.map(([x, y]) => [
      frame.leftPx + ((x + 0.5) / samples.columns) * frame.widthPx,
      frame.topPx + (1 - (y + 0.5) / samples.rows) * frame.heightPx,
    ]);
  const paths = levels.map((level) => {
    const lines = linesAt(samples, level)
      .map(toPx)
      .filter((line) => lengthPx(line) >= SHORTEST_LINE_PX);
    labelLongest(lines, formatNumber(level, 4), labels);
    const d = lines.map((line) => `M${line.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ")}`);
    return element("path", { d: d.join(""), stroke: inkOver(layer.scale, level) });
  });
  const pen = { fill: "none", "stroke-opacity": 0.4, "stroke-width": 0.6 };
  return element("g", { "aria-label": "contours", ...pen }, ...paths);
}

/** Black or white, whichever shows on the level's own colour (by the luma of ITU-R BT.601). */
function inkOver(scale: ColourScale, level: number): string {
  const [red, green, blue] = PALETTES[scale.kind][Math.max(0, paletteIndex(scale, level))];
  return 0.299 * red + 0.587 * green + 0.114 * blue < 100 ? "#fff" : "#000";
}

/** The layer, no finer than its contours can be drawn. */
function sampled(grid: Grid, values: ArrayLike<number>, frame: Frame): Raster {
  const pick = (length: number, px: number): number[] =>
    nearestIndices(Math.min(length, Math.ceil(px / PX_PER_SAMPLE)), length);
  const [columns, rows] = [pick(grid.columns, frame.widthPx), pick(grid.rows, frame.heightPx)];
  const picked = rows.flatMap((row) => columns.map((column) => values[row * grid.columns + column]));
  return { columns: columns.length, rows: rows.length, values: picked };
}

function linesAt(samples: Raster, level: number): Line[] {
  const lines: Line[] = [];
  for (const ring of [...regionsWithin(samples, level)].flat()) {
    // Starting at a break keeps the line through the ring's first vertex in one piece.
    const start = Math.max(
      0,
      ring.findIndex((vertex) => !vertex.onLevel),
    );
    lines.push([]);
    for (const { column, row, onLevel } of [...ring.slice(start), ...ring.slice(0, start + 1)]) {
      if (onLevel) lines[lines.length - 1].push([column, row]);
      else lines.push([]);
    }
  }
  return lines.filter((line) => line.length > 1);
}

function lengthPx(line: Line): number {
  return line
    .slice(1)
    .reduce((sum, [x, y], index) => sum + Math.hypot(x - line[index][0], y - line[index][1]), 0);
}

function labelLongest(lines: Line[], text: string, labels: Labels): void {
  const longest = lines
    .map((line) => ({ line, px: lengthPx(line) }))
    .filter(({ px }) => px >= SHORTEST_LABELLED_PX)
    .sort((first, second) => second.px - first.px);
  for (const { line } of longest.slice(0, LABELS_PER_LEVEL)) {
    const places = [0.5, 0.3, 0.7, 0.15, 0.85].map((share) => line[Math.floor(share * line.length)]);
    labels.place(text, places, { "font-style": "italic" });
  }
}
