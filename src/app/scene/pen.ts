import type { Frame } from "../../plots/axes";
import { THEMES, type Theme, type ThemeColours } from "../../plots/colours";
import type { Pixel } from "./projection";

export interface Type {
  sizePx?: number;
  weight?: number;
  colour?: string;
  align?: CanvasTextAlign;
  /** Clockwise. */
  angleRad?: number;
  /** An outline that keeps the text readable over a map. */
  halo?: string;
  /** Longer text is cut, with an ellipsis. */
  widestPx?: number;
}

/** Marks over a map are white on a dark edge, which reads on every colour and in both themes. */
export const MARK = { fill: "#fff", edge: "rgb(12 15 20 / 0.8)" };

/** The colour that a chart gives its series of this index. */
export function seriesColour({ series }: ThemeColours, index: number): string {
  return series[index % series.length];
}

/** Draws lines and text on a flat canvas, in CSS pixels. */
export class Pen {
  readonly context: CanvasRenderingContext2D;
  readonly colours: ThemeColours;
  readonly #fontFamily = getComputedStyle(document.body).fontFamily;

  /** Sizes and clears the canvas. */
  constructor(
    canvas: HTMLCanvasElement,
    size: Pick<Frame, "widthPx" | "heightPx">,
    pixelRatio: number,
    theme: Theme,
  ) {
    canvas.width = Math.floor(size.widthPx * pixelRatio);
    canvas.height = Math.floor(size.heightPx * pixelRatio);
    this.context = canvas.getContext("2d") as CanvasRenderingContext2D;
    this.context.scale(pixelRatio, pixelRatio);
    Object.assign(this.context, { lineCap: "round", lineJoin: "round", textBaseline: "middle" });
    this.colours = THEMES[theme];
  }

  lines(lines: Pixel[][], colour: string, widthPx = 1): void {
    const { context } = this;
    context.beginPath();
    for (const line of lines) {
      context.moveTo(...line[0]);
      for (let index = 1; index < line.length; index++) context.lineTo(...line[index]);
    }
    Object.assign(context, { strokeStyle: colour, lineWidth: widthPx }).stroke();
  }

  edgedLines(lines: Pixel[][], colour: string, widthPx: number): void {
    this.lines(lines, MARK.edge, widthPx + 1.6);
    this.lines(lines, colour, widthPx);
  }

  /** Drawn one by one, which is far quicker than one path of thousands of circles. */
  dots(centres: Pixel[], colour: string, radiusPx: number): void {
    const context = Object.assign(this.context, { fillStyle: colour });
    for (const [xPx, yPx] of centres) {
      if (radiusPx < 2) {
        context.fillRect(xPx - radiusPx, yPx - radiusPx, 2 * radiusPx, 2 * radiusPx);
        continue;
      }
      context.beginPath();
      context.arc(xPx, yPx, radiusPx, 0, 2 * Math.PI);
      context.fill();
    }
  }

  box({ leftPx, topPx, widthPx, heightPx }: Frame, fill: string | CanvasGradient): void {
    Object.assign(this.context, { fillStyle: fill }).fillRect(leftPx, topPx, widthPx, heightPx);
  }

  /** Returns the text's width. */
  text(text: string, [xPx, yPx]: Pixel, type: Type = {}): number {
    const { context } = this;
    const shown = this.fitted(text, type);
    context.save();
    context.translate(xPx, yPx);
    context.rotate(type.angleRad ?? 0);
    context.textAlign = type.align ?? "center";
    if (type.halo)
      Object.assign(context, { strokeStyle: type.halo, lineWidth: 2.6 }).strokeText(shown.text, 0, 0);
    Object.assign(context, { fillStyle: type.colour ?? this.colours.faintText }).fillText(shown.text, 0, 0);
    context.restore();
    return shown.widthPx;
  }

  fitted(
    text: string,
    { sizePx = 11, weight = 400, widestPx = 2000 }: Type,
  ): { text: string; widthPx: number } {
    this.context.font = `${weight} ${sizePx}px ${this.#fontFamily}`;
    const measured = (shown: string): { text: string; widthPx: number } => ({
      text: shown,
      widthPx: this.context.measureText(shown).width,
    });
    let fit = measured(text.slice(0, 400));
    for (let length = fit.text.length - 1; fit.widthPx > widestPx && length > 0; length--) {
      fit = measured(`${text.slice(0, length).trimEnd()}…`);
    }
    return fit;
  }

  within({ leftPx, topPx, widthPx, heightPx }: Frame, draw: () => void): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(leftPx, topPx, widthPx, heightPx);
    context.clip();
    draw();
    context.restore();
  }
}
