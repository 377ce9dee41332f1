import { ELEMENT_USES, type ElementUse, type GridSubframe } from "../../signal/elements";
import { type Band, SUBCARRIERS_PER_RB } from "../../signal/pilots";
import { type AxisLayout, FRAME_MARGIN, type Frame, framedPlot, leftMarginPx } from "../axes";
import type { ThemeColours } from "../colours";
import { type Block, coloursOf, type FigureText, figureSvg, type PlotOptions, swatch } from "../figure";
import { figureWidthPx } from "../report/chart-figure";
import { element } from "../svg";

export interface GridPicture extends FigureText {
  subframes: GridSubframe[];
  /** Unset: LTE's, and all of it is shown. */
  band?: Band;
}

const RIGHT_MARGIN_PX = 22;
/** A wide band makes the picture taller, so that each subcarrier keeps two pixels. */
const LEAST_HEIGHT_PX = 360;
/** Single elements are outlined where they are at least this wide and high. */
const OUTLINED_PX = 4;
const MOST_BAND_TICKS = 15;

const USE_LABELS: Partial<Record<ElementUse, string>> = {
  control: "Control region",
  data: "Data (PDSCH)",
  empty: "Empty",
};

function paints({ series, faintText, background }: ThemeColours): Record<ElementUse, string> {
  return {
    PRS: series[1],
    CRS: series[0],
    PSS: series[2],
    SSS: series[6],
    PBCH: series[4],
    control: blended(faintText, background, 0.38),
    data: blended(series[5], background, 0.28),
    empty: background,
  };
}

/** An opaque mix of two #rrggbb colours, which prints alike everywhere. */
function blended(colour: string, ground: string, share: number): string {
  const part = (hex: string, start: number): number => Number.parseInt(hex.slice(start, start + 2), 16);
  return `rgb(${[1, 3, 5].map((at) => Math.round(share * part(colour, at) + (1 - share) * part(ground, at)))})`;
}

/** What each resource element carries, with time across and frequency up, as a standalone SVG. */
export function resourceGridSvg(picture: GridPicture, options: PlotOptions): string {
  const widthPx = options.widthPx ?? figureWidthPx(picture.subframes.length > 1);
  const colours = coloursOf(options);
  const fills = paints(colours);
  const columns = picture.subframes.flatMap(({ uses }) => uses);
  const present = ELEMENT_USES.filter((use) => columns.some((column) => column.includes(use)));
  const outline = { stroke: colours.faintText, "stroke-width": 0.5 };
  const legend = present.map((use) => ({
    label: USE_LABELS[use] ?? use,
    symbol: element("g", outline, swatch(fills[use])),
  }));
  const drawBody = (bodyPx: number | undefined): Block => {
    const marginsPx = FRAME_MARGIN.topPx + FRAME_MARGIN.bottomPx;
    const heightPx = bodyPx ? bodyPx - marginsPx : Math.max(LEAST_HEIGHT_PX, 2 * columns[0].length);
    const axes = { x: timeAxis(picture.subframes), y: bandAxis(columns[0].length, picture.band) };
    const leftPx = leftMarginPx(axes.y);
    const frame = {
      leftPx,
      topPx: FRAME_MARGIN.topPx,
      widthPx: widthPx - leftPx - RIGHT_MARGIN_PX,
      heightPx,
    };
    const areas = present.map((use) => element("path", { d: usePath(columns, use), fill: fills[use] }));
    const markup =
      element("g", { transform: gridTransform(frame, columns), "shape-rendering": "crispEdges" }, ...areas) +
      element("g", { stroke: colours.text }, dividers(frame, columns, picture.subframes)) +
      framedPlot(frame, axes, [], options.document);
    return { heightPx: heightPx + marginsPx, markup };
  };
  return figureSvg({ ...picture, widthPx, legend, drawBody }, options);
}

/** One subframe or slot is counted in symbols, and several by their numbers. */
function timeAxis(subframes: GridSubframe[]): AxisLayout {
  const single = subframes.length === 1;
  const numbers = subframes.map(({ subframe, slot }) => slot ?? subframe);
  const names = single ? [...subframes[0].uses.keys()] : numbers;
  const [unit, heading] =
    subframes[0].slot === undefined ? ["subframe", "Subframe (1 ms)"] : ["slot", "Slot"];
  return {
    label: single ? `OFDM symbol of ${unit} ${numbers[0]}` : heading,
    domain: [-0.5, names.length - 0.5],
    ticks: [...names.keys()],
    format: (tick) => String(names[tick]),
  };
}

function bandAxis(subcarriers: number, band?: Band): AxisLayout {
  const { spacingHz = 15_000, subcarrierCount = subcarriers } = band ?? {};
  const part = subcarriers < subcarrierCount ? `, the lowest ${subcarriers} of ${subcarrierCount}` : "";
  const rb = subcarriers / SUBCARRIERS_PER_RB;
  const rbPerTick = rb > MOST_BAND_TICKS ? 5 : 1;
  return {
    label: `Subcarrier (${spacingHz / 1000} kHz)${part}`,
    domain: [-0.5, subcarriers - 0.5],
    ticks: Array.from({ length: rb / rbPerTick }, (_, tick) => tick * rbPerTick * SUBCARRIERS_PER_RB),
    format: String,
  };
}

/** From (symbol, subcarrier) to pixels. */
function gridTransform({ leftPx, topPx, widthPx, heightPx }: Frame, columns: ElementUse[][]): string {
  return `translate(${leftPx},${topPx + heightPx}) scale(${widthPx / columns.length},${-heightPx / columns[0].length})`;
}

/** A rectangle for each run of subcarriers with this use. */
function usePath(columns: ElementUse[][], use: ElementUse): string {
  let path = "";
  columns.forEach((column, symbol) => {
    for (let start = column.indexOf(use); start >= 0; ) {
      let end = start;
      while (column[end] === use) end++;
      path += `M${symbol},${start}h1V${end}h-1z`;
      start = column.indexOf(use, end);
    }
  });
  return path;
}

/** Lines between subframes, slots and resource blocks, and between elements where there is room. */
function dividers(frame: Frame, columns: ElementUse[][], subframes: GridSubframe[]): string {
  const slots = subframes.length * (subframes[0].slot === undefined ? 2 : 1);
  const { leftPx, topPx, widthPx, heightPx } = frame;
  const subcarriers = columns[0].length;
  const cuts = (parts: number, startPx: number, spanPx: number): string[] =>
    Array.from({ length: parts - 1 }, (_, cut) => (startPx + ((cut + 1) * spanPx) / parts).toFixed(2));
  const lines = (across: number, up: number, opacity: number): string => {
    const upright = cuts(across, leftPx, widthPx).map((xPx) => `M${xPx},${topPx}v${heightPx}`);
    const level = cuts(up, topPx, heightPx).map((yPx) => `M${leftPx},${yPx}h${widthPx}`);
    return element("path", { d: [...upright, ...level].join(""), "stroke-width": 0.6, opacity });
  };
  const outlined = Math.min(widthPx / columns.length, heightPx / subcarriers) >= OUTLINED_PX;
  return [
    outlined ? lines(columns.length, subcarriers, 0.12) : "",
    lines(slots, subcarriers / SUBCARRIERS_PER_RB, 0.35),
    subframes.length > 1 ? lines(subframes.length, 1, 1) : "",
  ].join("");
}
