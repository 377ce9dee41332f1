import { type Grid, gridPoint } from "../../common/grid";
import type { EngineInfo } from "../../engines/engine";
import { csvRow } from "../../formats/csv";
import { type Chart, chartSvg, type Series } from "../chart";
import type { FigureText } from "../figure";
import type { ReportFigure } from "./report";

const COLUMN_WIDTH_PX = 560;
const CHART_HEIGHT_PX = 440;

export function figureWidthPx(wide = false): number {
  return wide ? 2 * COLUMN_WIDTH_PX : COLUMN_WIDTH_PX;
}

/** The words that every figure of one report carries, so that it can be computed again. */
export type RunText = Pick<FigureText, "caption" | "metadata">;

export function runText(
  { version, engine, seed }: { version: string; engine: EngineInfo; seed: number },
  metadata: object,
): RunText {
  return { caption: `otdoa-lab ${version} · ${engine.name} engine · seed ${seed}`, metadata };
}

interface ReportChart extends Chart, Pick<ReportFigure, "name" | "wide"> {
  title: string;
  /** The CSV's names for x and y. */
  columns: [x: string, y: string];
  /** Series that are only in the CSV. */
  undrawn?: Series[];
}

/** A chart, and its series as rows of (series, x, y). */
export function chartFigure({ name, wide, columns, undrawn = [], ...chart }: ReportChart): ReportFigure {
  const rows = ({ label, x, y }: Series): string[] =>
    Array.from(x, (value, index) => csvRow([label, rounded(value), rounded(y[index])]));
  return {
    name,
    title: chart.title,
    wide,
    svg: (options) =>
      chartSvg(chart, { ...options, widthPx: figureWidthPx(wide), heightPx: CHART_HEIGHT_PX }),
    csv: () => [csvRow(["series", ...columns]), ...[...chart.series, ...undrawn].flatMap(rows)].join(""),
  };
}

export function layerCsv(grid: Grid, values: Float32Array, column: string): string {
  const rows = Array.from(values, (value, index) => {
    const { xM, yM } = gridPoint(grid, index);
    return csvRow([xM, yM, rounded(value)]);
  });
  return csvRow(["x_m", "y_m", column]) + rows.join("");
}

function rounded(value: number): number {
  return Number(value.toPrecision(6));
}
