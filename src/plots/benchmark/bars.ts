import { type Block, coloursOf, type FigureText, figureSvg, type PlotOptions, swatch } from "../figure";
import { element, shortened, textElement, textWidthPx } from "../svg";

/** A bar with its words above it. Its figure is written out, so the bars need no axis. */
export interface Bar {
  label: string;
  figure: string;
  /** Small print under the bar. */
  note: string;
  /** Laid end to end. A colour is an index into the theme's series colours. */
  parts: { length: number; colour: number }[];
  /** A whisker, in the unit of the lengths. */
  range?: [low: number, high: number];
}

export interface BarChart extends FigureText {
  bars: Bar[];
  /** The length that fills the width. Unset, it is the longest bar's. */
  fullLength?: number;
  legend?: { label: string; colour: number }[];
}

export const BAR_PITCH_PX = 58;
const DEFAULT_WIDTH_PX = 640;
const MARGIN_PX = 12;
const GAP_PX = 16;
const BAR = { y: 23, height: 12 };
const LEAST_PART_PX = 1.5;
const NOTE_FONT_PX = 11;

export function barsSvg(chart: BarChart, options: PlotOptions): string {
  const widthPx = options.widthPx ?? DEFAULT_WIDTH_PX;
  const innerPx = widthPx - 2 * MARGIN_PX;
  const { series, hairline, faintText, text } = coloursOf(options);
  const reach = ({ parts, range }: Bar): number =>
    Math.max(
      parts.reduce((sum, { length }) => sum + length, 0),
      range?.[1] ?? 0,
    );
  const fullLength = Math.max(chart.fullLength ?? 0, ...chart.bars.map(reach)) || 1;
  const toPx = (length: number): number => (innerPx * length) / fullLength;

  const barMarkup = ({ label, figure, note, parts, range }: Bar): string[] => {
    let x = 0;
    const rectangles = parts.map(({ length, colour }) => {
      const width = Math.max(LEAST_PART_PX, toPx(length));
      x += width;
      return element("rect", { ...BAR, x: x - width, width, fill: series[colour] });
    });
    const [lowPx, highPx] = (range ?? []).map((length) => toPx(length).toFixed(1));
    const whisker = `M${lowPx},${BAR.y + 3}v6m0,-3H${highPx}m0,-3v6`;
    return [
      textElement(shortened(label, Math.max(GAP_PX, innerPx - textWidthPx(figure) - GAP_PX)), { y: 17 }),
      textElement(figure, { x: innerPx, y: 17, "text-anchor": "end", "font-weight": "bold" }),
      element("rect", { ...BAR, width: innerPx, fill: hairline, "fill-opacity": 0.5 }),
      ...rectangles,
      range ? element("path", { d: whisker, stroke: text, fill: "none" }) : "",
      textElement(shortened(note, innerPx, NOTE_FONT_PX), {
        y: 49,
        fill: faintText,
        "font-size": NOTE_FONT_PX,
      }),
    ];
  };
  const drawBody = (): Block => ({
    heightPx: chart.bars.length * BAR_PITCH_PX + 4,
    markup: chart.bars
      .map((bar, row) =>
        element("g", { transform: `translate(${MARGIN_PX},${row * BAR_PITCH_PX})` }, ...barMarkup(bar)),
      )
      .join(""),
  });
  const legend = (chart.legend ?? []).map(({ label, colour }) => ({ label, symbol: swatch(series[colour]) }));
  return figureSvg({ ...chart, widthPx, legend, drawBody }, options);
}
