import type { Grid } from "../common/grid";
import type { Site } from "../network/sites";
import { type AxisLayout, FRAME_MARGIN, type Frame, framedPlot, leftMarginPx } from "./axes";
import { colourBarMarkup, colourBarWidthPx, colourTicks } from "./colour-bar";
import {
  type ColourScale,
  cssColour,
  fitColourScale,
  PALETTES,
  paletteIndex,
  type ThemeColours,
} from "./colours";
import { contourMarkup } from "./contour-lines";
import {
  type Block,
  coloursOf,
  type FigureText,
  figureSvg,
  type LegendEntry,
  type PlotOptions,
  swatch,
} from "./figure";
import { type Ground, groundLegend, groundMarkup } from "./ground";
import { Labels } from "./labels";
import { rasterMarkup } from "./raster";
import { type ShownSite, siteLegend, siteMarkup } from "./site-marks";
import { element } from "./svg";
import { formatNumber, roundTicks } from "./ticks";

/** A layer over a grid, seen from above with north up. */
export interface Field extends FigureText, Ground {
  /** What the colours show, with its unit, such as "SINR (dB)". */
  label: string;
  /** Unset, a linear scale is fitted to the values. */
  scale?: ColourScale;
  /** Names the values of a categorical scale in the legend. */
  categoryLabel?: (value: number) => string;
  /** What a hole means; "No value" unless set. */
  holeLabel?: string;
  /** For a route: each value is a dot over the buildings, and the other points are no holes. */
  isSparse?: boolean;
  sites?: readonly Site[];
  /** Sites to point out, by their indices, and what the legend calls them. */
  ringed?: { sites: readonly number[]; label: string };
  /** The levels of contour lines, or true for those of the colour bar's ticks. */
  contours?: boolean | number[];
}

const DEFAULT_WIDTH_PX = 760;
/** A strip of a map is stretched to this, or it could not be seen. */
const THINNEST_FRAME_PX = 40;
const SHORTEST_BAR_PX = 170;
const PLAIN_MARGIN_PX = 22;
const KILOMETRES_FROM_M = 10_000;

/** A layer with its sites, contours and colour bar, as a standalone SVG. */
export function fieldSvg(field: Field, options: PlotOptions): string {
  const widthPx = options.widthPx ?? DEFAULT_WIDTH_PX;
  const scale = field.scale ?? fitColourScale([field.values]);
  const hatching = hatchPattern(coloursOf(options));
  const holes = field.isSparse ? 0 : countHoles(field, scale);
  const hasBar = scale.kind !== "categorical" && Array.prototype.some.call(field.values, Number.isFinite);
  const sites = (field.sites ?? []).filter((site) => frameShare(field.grid, site));
  const legend = [
    ...(scale.kind === "categorical" ? categoryLegend(field, scale) : []),
    ...siteLegend(sites, field.ringed?.sites.length ? field.ringed.label : undefined),
    ...groundLegend(field, coloursOf(options)),
    ...(holes > 0 ? [{ label: field.holeLabel ?? "No value", symbol: swatch(hatching.fill) }] : []),
  ];
  const drawBody = (heightPx: number | undefined): Block => {
    const marginsPx = FRAME_MARGIN.topPx + FRAME_MARGIN.bottomPx;
    const tallestPx = heightPx ? heightPx - marginsPx : Math.round(0.95 * widthPx);
    const frame = fitFrame(
      field.grid,
      widthPx - (hasBar ? colourBarWidthPx(scale) : PLAIN_MARGIN_PX),
      tallestPx,
    );
    const bar = { ...frame, heightPx: Math.max(frame.heightPx, Math.min(tallestPx, SHORTEST_BAR_PX)) };
    const box = { x: frame.leftPx, y: frame.topPx, width: frame.widthPx, height: frame.heightPx };
    const hatched = holes > 0 ? hatching.markup + element("rect", { ...box, fill: hatching.fill }) : "";
    const markup = [
      groundMarkup(field, frame, coloursOf(options), (values) =>
        field.isSparse ? "" : hatched + rasterMarkup(field.grid, values, scale, frame),
      ),
      field.isSparse ? dotMarkup(field, scale, frame, coloursOf(options)) : "",
      overlayMarkup(field, scale, frame),
      framedPlot(frame, mapAxes(field.grid, frame.widthPx, frame.heightPx), [], options.document),
      hasBar ? colourBarMarkup(scale, field.label, bar) : "",
    ];
    const neededPx = Math.max(frame.heightPx + marginsPx, hasBar ? bar.heightPx + 2 * FRAME_MARGIN.topPx : 0);
    return { heightPx: heightPx ?? neededPx, markup: markup.join("") };
  };
  return figureSvg({ ...field, widthPx, legend, drawBody }, options);
}

function dotMarkup({ grid, values }: Field, scale: ColourScale, frame: Frame, colours: ThemeColours): string {
  const stepPx = frame.widthPx / grid.columns;
  const dots = Array.from(values, (value, point) => {
    if (!Number.isFinite(value)) return "";
    const cx = frame.leftPx + ((point % grid.columns) + 0.5) * stepPx;
    const cy = frame.topPx + (1 - (Math.floor(point / grid.columns) + 0.5) / grid.rows) * frame.heightPx;
    const fill = cssColour(PALETTES[scale.kind][paletteIndex(scale, value)]);
    return element("circle", { cx, cy, r: 0.7 * stepPx, fill });
  });
  return element("g", { stroke: colours.faintText, "stroke-width": 0.3 }, dots.join(""));
}

function countHoles({ values, mapped }: Field, { kind }: ColourScale): number {
  const least = kind === "categorical" ? 0 : -Number.MAX_VALUE;
  let holes = 0;
  for (let index = 0; index < values.length; index++)
    if (mapped?.[index] !== 0 && !(values[index] >= least && values[index] < Infinity)) holes++;
  return holes;
}

function hatchPattern({ hairline, faintText }: ThemeColours): { markup: string; fill: string } {
  const id = `otdoa-hatch-${hairline.slice(1)}`;
  const markup = element(
    "pattern",
    { id, width: 6, height: 6, patternUnits: "userSpaceOnUse" },
    element("rect", { width: 6, height: 6, fill: hairline }),
    element("path", { d: "M-1,7L7,-1M-1,1L1,-1M5,7L7,5", stroke: faintText, "stroke-width": 0.6 }),
  );
  return { markup, fill: `url(#${id})` };
}

function categoryLegend({ values, label, categoryLabel = String }: Field, scale: ColourScale): LegendEntry[] {
  const palette = PALETTES.categorical;
  const present = new Set<number>();
  for (let index = 0; index < values.length && present.size <= palette.length; index++) {
    if (paletteIndex(scale, values[index]) >= 0) present.add(values[index]);
  }
  const categories = [...present].sort((first, second) => first - second);
  const colours = categories.map((value) => cssColour(palette[paletteIndex(scale, value)]));
  if (new Set(colours).size === colours.length) {
    return categories.map((value, index) => ({
      label: categoryLabel(value),
      symbol: swatch(colours[index]),
    }));
  }
  const stripes = palette
    .slice(0, 4)
    .map((rgb, index) =>
      element("rect", { x: 4 * index - 8, y: -6, width: 4, height: 12, fill: cssColour(rgb) }),
    );
  return [{ label: `${label} (colours repeat)`, symbol: stripes.join("") }];
}

/** The largest frame with one scale on both axes, centred in the room that there is. */
function fitFrame(grid: Grid, roomPx: number, tallestPx: number): Frame {
  const marginPx = leftMarginPx(mapAxes(grid, roomPx, tallestPx).y);
  const pxPerStep = Math.min((roomPx - marginPx) / grid.columns, tallestPx / grid.rows);
  const sidePx = (points: number): number => Math.max(THINNEST_FRAME_PX, Math.round(points * pxPerStep));
  const widthPx = sidePx(grid.columns);
  const leftPx = Math.round((marginPx + roomPx - widthPx) / 2);
  return { leftPx, topPx: FRAME_MARGIN.topPx, widthPx, heightPx: sidePx(grid.rows) };
}

/** Each point is the centre of its pixel, so the axes reach half a step beyond the outer points. */
function mapAxes(grid: Grid, widthPx: number, heightPx: number): { x: AxisLayout; y: AxisLayout } {
  const inKilometres = Math.max(grid.columns, grid.rows) * grid.stepM >= KILOMETRES_FROM_M;
  const axis = (name: string, firstM: number, points: number, tickCount: number): AxisLayout => {
    const domain: [number, number] = [firstM - grid.stepM / 2, firstM + (points - 0.5) * grid.stepM];
    return {
      label: `${name} (${inKilometres ? "km" : "m"})`,
      domain,
      ticks: points === 1 ? [firstM] : roundTicks(domain, false, Math.max(1.5, tickCount)),
      format: (tickM) => formatNumber(inKilometres ? tickM / 1000 : tickM),
    };
  };
  return {
    x: axis("East", grid.x0M, grid.columns, widthPx / 80),
    y: axis("North", grid.y0M, grid.rows, heightPx / 70),
  };
}

/** How far across and up the frame a site lies, from 0 to 1; undefined outside it. */
function frameShare(grid: Grid, { xM, yM }: Site): [across: number, up: number] | undefined {
  const across = ((xM - grid.x0M) / grid.stepM + 0.5) / grid.columns;
  const up = ((yM - grid.y0M) / grid.stepM + 0.5) / grid.rows;
  // A step that does not divide the area ends the frame up to half a step short of sites on its far edges.
  const isShown = Math.min(across, up) >= 0 && across < 1 + 0.5 / grid.columns && up < 1 + 0.5 / grid.rows;
  return isShown ? [Math.min(across, 1), Math.min(up, 1)] : undefined;
}

function overlayMarkup(field: Field, scale: ColourScale, frame: Frame): string {
  const { sites = [], contours = false } = field;
  const ringed = new Set(field.ringed?.sites);
  const shown = sites.flatMap((site, index): ShownSite[] => {
    const share = frameShare(field.grid, site);
    if (!share) return [];
    return [
      {
        index,
        isRinged: ringed.has(index),
        xPx: frame.leftPx + share[0] * frame.widthPx,
        yPx: frame.topPx + (1 - share[1]) * frame.heightPx,
      },
    ];
  });
  const labels = new Labels(frame);
  // Sites claim their room for labels first, but are drawn over the contours.
  const siteMarks = siteMarkup(sites, shown, labels);
  const levels = contours === true ? colourTicks(scale) : contours;
  return (
    (levels ? contourMarkup({ ...field, scale }, levels, frame, labels) : "") + siteMarks + labels.markup()
  );
}
