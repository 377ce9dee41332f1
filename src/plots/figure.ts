import { portableJson } from "../formats/json";
import { THEMES, type Theme, type ThemeColours } from "./colours";
import {
  type Attributes,
  element,
  escapeXml,
  FONT_PX,
  shortened,
  textElement,
  textWidthPx,
  wrapped,
} from "./svg";

export interface PlotOptions {
  /** The page's document, or linkedom's in Node. */
  document: Document;
  theme?: Theme;
  widthPx?: number;
  /** Of the whole figure. Unset, it follows from the content. */
  heightPx?: number;
}

/** The words around a figure. All are plain text. */
export interface FigureText {
  title?: string;
  subtitle?: string;
  /** Small print under the figure. */
  caption?: string;
  /** Stored as JSON in the SVG's `<metadata>`. */
  metadata?: unknown;
}

export interface LegendEntry {
  label: string;
  /** Markup for a symbol around (0, 0), at most 20 px wide and 12 px high. */
  symbol: string;
}

/** A part of a figure, drawn from (0, 0) downward. */
export interface Block {
  heightPx: number;
  markup: string;
}

export interface Figure extends FigureText {
  widthPx: number;
  legend: LegendEntry[];
  /** Draws the axes and data, in the height that the rest leaves if the figure's own is set. */
  drawBody: (heightPx: number | undefined) => Block;
}

const FONT_FAMILY = "Helvetica, Arial, 'Liberation Sans', 'Nimbus Sans', 'DejaVu Sans', sans-serif";
const PADDING_PX = 12;
const LEAST_BODY_PX = 100;
const LEGEND = { rowPx: 18, symbolPx: 26, gapPx: 14 };

export function coloursOf(options: PlotOptions): ThemeColours {
  return THEMES[options.theme ?? "light"];
}

/** Stacks title, body, legend and caption into one SVG that needs no style sheet. */
export function figureSvg(figure: Figure, options: PlotOptions): string {
  const { background, text, faintText } = coloursOf(options);
  const { widthPx } = figure;
  const above = [
    paragraph(figure.title, widthPx, 15, { "font-weight": "bold" }),
    paragraph(figure.subtitle, widthPx, FONT_PX, { fill: faintText }),
  ];
  const below = [legend(figure.legend, widthPx), paragraph(figure.caption, widthPx, 10, { fill: faintText })];
  const takenPx = [...above, ...below].reduce((sum, block) => sum + block.heightPx, 2 * PADDING_PX);
  const body = figure.drawBody(options.heightPx && Math.max(LEAST_BODY_PX, options.heightPx - takenPx));
  const heightPx = Math.round(takenPx + body.heightPx);
  return element(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      "xmlns:xlink": "http://www.w3.org/1999/xlink",
      width: widthPx,
      height: heightPx,
      viewBox: `0 0 ${widthPx} ${heightPx}`,
      role: "img",
      color: text,
      fill: text,
      "font-family": FONT_FAMILY,
      "font-size": FONT_PX,
    },
    figure.title ? element("title", {}, escapeXml(figure.title)) : "",
    figure.metadata === undefined ? "" : element("metadata", {}, portableJson(figure.metadata)),
    element("rect", { width: widthPx, height: heightPx, fill: background }),
    stacked([...above, body, ...below]),
  );
}

function stacked(blocks: Block[]): string {
  let topPx = PADDING_PX;
  let markup = "";
  for (const block of blocks.filter(({ heightPx }) => heightPx > 0)) {
    markup += element("g", { transform: `translate(0,${Math.round(topPx)})` }, block.markup);
    topPx += block.heightPx;
  }
  return markup;
}

function paragraph(text: string | undefined, widthPx: number, fontPx: number, style: Attributes): Block {
  const linePx = Math.round(fontPx * 1.4);
  // Bold type runs wider than the estimate.
  const lines = wrapped(text ?? "", (widthPx - 2 * PADDING_PX) * (style["font-weight"] ? 0.94 : 1), fontPx);
  const markup = lines.map((line, index) =>
    textElement(line, { x: PADDING_PX, y: index * linePx + fontPx, "font-size": fontPx, ...style }),
  );
  return { heightPx: lines.length * linePx, markup: markup.join("") };
}

function legend(entries: LegendEntry[], widthPx: number): Block {
  let [leftPx, middlePx, markup] = [PADDING_PX, LEGEND.rowPx / 2, ""];
  for (const entry of entries) {
    const label = shortened(entry.label, widthPx - 2 * PADDING_PX - LEGEND.symbolPx);
    const entryPx = LEGEND.symbolPx + textWidthPx(label);
    if (leftPx > PADDING_PX && leftPx + entryPx > widthPx - PADDING_PX) {
      leftPx = PADDING_PX;
      middlePx += LEGEND.rowPx;
    }
    markup += element("g", { transform: `translate(${Math.round(leftPx) + 10},${middlePx})` }, entry.symbol);
    markup += textElement(label, { x: leftPx + LEGEND.symbolPx, y: middlePx + 4 });
    leftPx += entryPx + LEGEND.gapPx;
  }
  return { heightPx: entries.length === 0 ? 0 : middlePx + LEGEND.rowPx / 2 + 4, markup };
}

export function swatch(fill: string): string {
  return element("rect", { x: -8, y: -6, width: 16, height: 12, fill });
}
