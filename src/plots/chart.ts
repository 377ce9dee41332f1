import * as Plot from "@observablehq/plot";
import { type AxisLayout, FRAME_MARGIN, framedPlot, leftMarginPx } from "./axes";
import type { ThemeColours } from "./colours";
import { type Block, coloursOf, type FigureText, figureSvg, type PlotOptions, swatch } from "./figure";
import { element } from "./svg";
import { formatNumber, roundTicks } from "./ticks";

export interface Axis {
  /** With its unit, such as "Error (m)". */
  label: string;
  log?: boolean;
  /** Unset, it holds all the data. */
  domain?: [low: number, high: number];
  ticks?: number[];
  format?: (tick: number) => string;
}

/** Points that are not finite, or not positive on a logarithmic axis, leave a gap. */
export interface Series {
  /** A series with a label is listed in the legend. */
  label?: string;
  /** `line` unless set. A `step` holds each y until the next x; `stem` and `area` rise from 0. */
  kind?: "line" | "line-dots" | "step" | "stem" | "dots" | "area";
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** The ends of an error bar at each point. */
  yLow?: ArrayLike<number>;
  yHigh?: ArrayLike<number>;
  /** An index into the theme's series colours, or a colour. Unset, it is the series' own index. */
  colour?: number | string;
  dashed?: boolean;
}

/** A labelled line across the frame, such as a threshold. */
export interface Rule {
  axis: "x" | "y";
  value: number;
  label?: string;
}

export interface Chart extends FigureText {
  x: Axis;
  y: Axis;
  series: Series[];
  rules?: Rule[];
}

const DEFAULT_WIDTH_PX = 640;
const RIGHT_MARGIN_PX = 22;
const DASHES = "5 3";
const LINE_PX = 1.6;
const AREA_OPACITY = 0.35;
const MOST_LARGE_DOTS = 200;

/** Lines, steps, stems, dots and rules on linear or logarithmic axes, as a standalone SVG. */
export function chartSvg(chart: Chart, options: PlotOptions): string {
  const widthPx = options.widthPx ?? DEFAULT_WIDTH_PX;
  const colours = coloursOf(options);
  const legend = chart.series.flatMap((series, index) =>
    series.label
      ? [{ label: series.label, symbol: seriesSymbol(series, seriesColour(series, index, colours)) }]
      : [],
  );
  const drawBody = (heightPx = Math.round(widthPx * 0.56)): Block => {
    const innerPx = heightPx - FRAME_MARGIN.topPx - FRAME_MARGIN.bottomPx;
    const axes = { x: layOutAxis(chart, "x", widthPx / 90), y: layOutAxis(chart, "y", innerPx / 50) };
    const leftPx = leftMarginPx(axes.y);
    const frame = {
      leftPx,
      topPx: FRAME_MARGIN.topPx,
      widthPx: widthPx - leftPx - RIGHT_MARGIN_PX,
      heightPx: innerPx,
    };
    const gridStyle = { stroke: colours.hairline, strokeOpacity: 1 };
    const marks = [
      Plot.gridX(axes.x.ticks, gridStyle),
      Plot.gridY(axes.y.ticks, gridStyle),
      chart.series.map((series, index) => seriesMarks(series, seriesColour(series, index, colours), axes)),
      (chart.rules ?? []).map((rule) => ruleMarks(rule, axes[rule.axis], colours)),
    ];
    return { heightPx, markup: framedPlot(frame, axes, marks, options.document) };
  };
  return figureSvg({ ...chart, widthPx, legend, drawBody }, options);
}

function seriesColour({ colour }: Series, index: number, { series }: ThemeColours): string {
  return typeof colour === "string" ? colour : series[(colour ?? index) % series.length];
}

function canShow(value: number, { log }: Pick<Axis, "log">): boolean {
  return Number.isFinite(value) && (!log || value > 0);
}

function layOutAxis(chart: Chart, name: "x" | "y", tickCount: number): AxisLayout {
  const axis = chart[name];
  const domain = axis.domain && axis.domain[1] > axis.domain[0] ? axis.domain : fitDomain(chart, name);
  const ticks = axis.ticks ?? roundTicks(domain, axis.log ?? false, Math.max(3, tickCount));
  return {
    ...axis,
    domain,
    ticks: ticks.filter((tick) => tick >= domain[0] && tick <= domain[1]),
    format: axis.format ?? ((tick) => formatNumber(tick)),
  };
}

function fitDomain(chart: Chart, name: "x" | "y"): [number, number] {
  const axis = chart[name];
  const lists = chart.series.flatMap(({ x, y, yLow = [], yHigh = [], kind }) =>
    name === "x" ? [x] : [y, yLow, yHigh, kind === "stem" || kind === "area" ? [0] : []],
  );
  const ruled = (chart.rules ?? []).filter((rule) => rule.axis === name).map((rule) => rule.value);
  const values = [...lists, ruled]
    .flatMap((list) => Array.from(list))
    .filter((value) => canShow(value, axis));
  if (values.length === 0) return axis.log ? [1, 10] : [0, 1];
  const low = values.reduce((least, value) => Math.min(least, value));
  const high = values.reduce((most, value) => Math.max(most, value));
  if (axis.log) {
    const factor = high > low ? (high / low) ** 0.04 : 2;
    return [low / factor, high * factor];
  }
  const margin = 0.04 * (high - low) || Math.abs(low) / 10 || 1;
  return [low === 0 ? 0 : low - margin, high + margin];
}

function seriesMarks(series: Series, colour: string, axes: { x: AxisLayout; y: AxisLayout }): Plot.Markish {
  const shown = (values: ArrayLike<number>, axis: AxisLayout): number[] =>
    Array.from(values, (value) => (canShow(value, axis) ? value : Number.NaN));
  const [x, y] = [shown(series.x, axes.x), shown(series.y, axes.y)];
  const base = axes.y.log ? axes.y.domain[0] : 0;
  const pen = {
    stroke: colour,
    strokeWidth: LINE_PX,
    strokeDasharray: series.dashed ? DASHES : undefined,
    clip: true,
  };
  const line = (curve: Plot.CurveName): Plot.Markish => Plot.line(x, { x, y, curve, ...pen });
  // Dots on the frame's edge stay whole, so those outside it are left out rather than clipped.
  const within = (value: number, { domain }: AxisLayout): boolean => value >= domain[0] && value <= domain[1];
  const filter = x.map((value, index) => within(value, axes.x) && within(y[index], axes.y));
  const dots = (): Plot.Markish =>
    Plot.dot(x, { x, y, filter, fill: colour, r: x.length > MOST_LARGE_DOTS ? 1.3 : 3 });
  const byKind = {
    line: () => line("linear"),
    "line-dots": () => [line("linear"), dots()],
    step: () => line("step-after"),
    stem: () => [Plot.ruleX(x, { x, y1: base, y2: y, ...pen }), dots()],
    dots,
    area: () => Plot.areaY(x, { x, y1: base, y2: y, fill: colour, fillOpacity: AREA_OPACITY, clip: true }),
  };
  const { yLow, yHigh } = series;
  const bars =
    yLow &&
    yHigh &&
    Plot.ruleX(x, { x, y1: shown(yLow, axes.y), y2: shown(yHigh, axes.y), ...pen, strokeWidth: 1 });
  return [bars, byKind[series.kind ?? "line"]()];
}

function ruleMarks(
  { axis, value, label }: Rule,
  { domain }: AxisLayout,
  colours: ThemeColours,
): Plot.Markish {
  if (!(value >= domain[0] && value <= domain[1])) return null;
  const pen = { stroke: colours.faintText, strokeDasharray: "3 3" };
  const halo = { fill: colours.faintText, stroke: colours.background, strokeWidth: 3, fontSize: 11 };
  const place: Plot.TextOptions =
    axis === "x"
      ? { x: value, frameAnchor: "top", rotate: -90, textAnchor: "end", lineAnchor: "bottom", dx: -4, dy: 6 }
      : { y: value, frameAnchor: "right", lineAnchor: "bottom", dx: -6, dy: -4 };
  return [
    axis === "x" ? Plot.ruleX([value], pen) : Plot.ruleY([value], pen),
    label ? Plot.text([label], { ...place, ...halo }) : null,
  ];
}

function seriesSymbol({ kind, dashed }: Series, colour: string): string {
  if (kind === "area") return element("g", { opacity: AREA_OPACITY }, swatch(colour));
  const pen = { stroke: colour, "stroke-width": LINE_PX, "stroke-dasharray": dashed ? DASHES : undefined };
  const line = element("path", { d: kind === "stem" ? "M0,-3V7" : "M-10,0H10", ...pen });
  const dot = element("circle", { cy: kind === "stem" ? -3 : 0, r: 3, fill: colour });
  if (kind === "dots") return dot;
  return kind === "stem" || kind === "line-dots" ? line + dot : line;
}
