import * as Plot from "@observablehq/plot";
import { element, FONT_PX, plotMarkup, textElement, textWidthPx } from "./svg";

/** A rectangle in a figure's body, such as the one that the axes enclose. */
export interface Frame {
  leftPx: number;
  topPx: number;
  widthPx: number;
  heightPx: number;
}

export interface AxisLayout {
  /** With its unit, such as "Error (m)". */
  label: string;
  log?: boolean;
  domain: [low: number, high: number];
  ticks: number[];
  format: (tick: number) => string;
}

/** The room above the frame, and below it for the x axis. */
export const FRAME_MARGIN = { topPx: 12, bottomPx: 46 };

const Y_LABEL_PX = 24;

/** The room that the y axis needs left of the frame. */
export function leftMarginPx({ ticks, format }: Pick<AxisLayout, "ticks" | "format">): number {
  return Math.ceil(Y_LABEL_PX + 16 + Math.max(0, ...ticks.map((tick) => textWidthPx(format(tick)))));
}

/** Draws marks in a frame, with ticks and a label along each axis. */
export function framedPlot(
  frame: Frame,
  axes: { x: AxisLayout; y: AxisLayout },
  marks: Plot.Markish[],
  document: Document,
): string {
  const { leftPx, topPx, widthPx, heightPx } = frame;
  const scale = ({ log, domain }: AxisLayout): Plot.ScaleOptions => ({
    type: log ? "log" : "linear",
    domain,
  });
  const ticks = ({ ticks, format }: AxisLayout): Plot.AxisOptions => ({
    ticks,
    // As `tickFormat`, it would be left off some ticks of a logarithmic axis.
    text: format,
    tickSize: 4,
    label: null,
    fontSize: FONT_PX - 1,
  });
  const plot = Plot.plot({
    document,
    width: leftPx + widthPx,
    height: topPx + heightPx,
    margin: 0,
    marginLeft: leftPx,
    marginTop: topPx,
    x: scale(axes.x),
    y: scale(axes.y),
    marks: [marks, Plot.frame({ strokeWidth: 0.8 }), Plot.axisX(ticks(axes.x)), Plot.axisY(ticks(axes.y))],
  });
  const yLabelLeftPx = leftPx - leftMarginPx(axes.y) + Y_LABEL_PX;
  return element(
    "g",
    { "text-anchor": "middle" },
    plotMarkup(plot),
    textElement(axes.x.label, { x: leftPx + widthPx / 2, y: topPx + heightPx + 35 }),
    textElement(axes.y.label, {
      transform: `translate(${yLabelLeftPx},${topPx + heightPx / 2}) rotate(-90)`,
    }),
  );
}
