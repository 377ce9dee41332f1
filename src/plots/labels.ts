import type { Frame } from "./axes";
import { type Attributes, element, textElement, textWidthPx } from "./svg";

export const LABEL_FONT_PX = 10;

/** Small texts over a map, each where it covers nothing placed before it. */
export class Labels {
  readonly #frame: Frame;
  readonly #taken: Frame[] = [];
  readonly #texts: string[] = [];

  constructor(frame: Frame) {
    this.#frame = frame;
  }

  keepClear(xPx: number, yPx: number, radiusPx: number): void {
    this.#taken.push(boxAround(xPx, yPx, 2 * radiusPx, 2 * radiusPx));
  }

  /** Centres the text on the first of the places that has room, if any has. */
  place(text: string, places: [xPx: number, yPx: number][], style: Attributes = {}): void {
    const widthPx = textWidthPx(text, LABEL_FONT_PX) + 2;
    for (const [x, y] of places) {
      const box = boxAround(x, y, widthPx, LABEL_FONT_PX + 2);
      if (!contains(this.#frame, box) || this.#taken.some((other) => overlap(other, box))) continue;
      this.#taken.push(box);
      this.#texts.push(textElement(text, { x, y: y + 0.35 * LABEL_FONT_PX, ...style }));
      return;
    }
  }

  /** White on a dark halo, which reads on every colour of a map. */
  markup(): string {
    const halo = { stroke: "#000", "stroke-opacity": 0.8, "stroke-width": 2.4, "stroke-linejoin": "round" };
    const type = {
      fill: "#fff",
      "font-size": LABEL_FONT_PX,
      "text-anchor": "middle",
      "paint-order": "stroke",
    };
    return element("g", { ...halo, ...type }, ...this.#texts);
  }
}

function boxAround(xPx: number, yPx: number, widthPx: number, heightPx: number): Frame {
  return { leftPx: xPx - widthPx / 2, topPx: yPx - heightPx / 2, widthPx, heightPx };
}

function overlap(first: Frame, second: Frame): boolean {
  return (
    first.leftPx < second.leftPx + second.widthPx &&
    second.leftPx < first.leftPx + first.widthPx &&
    first.topPx < second.topPx + second.heightPx &&
    second.topPx < first.topPx + first.heightPx
  );
}

function contains(outer: Frame, inner: Frame): boolean {
  return (
    inner.leftPx >= outer.leftPx &&
    inner.topPx >= outer.topPx &&
    inner.leftPx + inner.widthPx <= outer.leftPx + outer.widthPx &&
    inner.topPx + inner.heightPx <= outer.topPx + outer.heightPx
  );
}
