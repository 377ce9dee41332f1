import type { Frame } from "./axes";
import { type ColourScale, cssColour, PALETTES, scalePosition } from "./colours";
import { element, FONT_PX, textElement, textWidthPx } from "./svg";
import { formatNumber, roundTicks } from "./ticks";

const GAP_PX = 14;
const BAR_PX = 14;
const ARROW_PX = 10;
const GRADIENT_STOPS = 32;

export function colourTicks(scale: ColourScale): number[] {
  return roundTicks(scale.domain, scale.log);
}

/** The room that the bar needs right of the frame. */
export function colourBarWidthPx(scale: ColourScale): number {
  return labelOffsetPx(scale) + (scaleNote(scale) ? 26 : 12);
}

function labelOffsetPx(scale: ColourScale): number {
  const ticksPx = Math.max(...colourTicks(scale).map((tick) => textWidthPx(formatNumber(tick), FONT_PX - 1)));
  return Math.ceil(GAP_PX + BAR_PX + ticksPx + 24);
}

function scaleNote({ domain, extent, log }: ColourScale): string {
  const ends = [
    extent[0] < domain[0] ? `min ${formatNumber(extent[0], 3)}` : "",
    extent[1] > domain[1] ? `max ${formatNumber(extent[1], 3)}` : "",
  ].filter(Boolean);
  if (ends.length === 0) return log ? "Logarithmic" : "";
  return `${log ? "Logarithmic," : "Scale"} clipped: ${ends.join(", ")}`;
}

/** An upright bar right of the frame. An end beyond which there are values is an arrow, and a note says how far. */
export function colourBarMarkup(scale: ColourScale, label: string, beside: Frame): string {
  const palette = PALETTES[scale.kind];
  const topPx = scale.extent[1] > scale.domain[1] ? ARROW_PX : 0;
  const bottomPx = beside.heightPx - (scale.extent[0] < scale.domain[0] ? ARROW_PX : 0);
  const stops = Array.from({ length: GRADIENT_STOPS + 1 }, (_, stop) => {
    const offset = stop / GRADIENT_STOPS;
    const colour = palette[Math.round(offset * (palette.length - 1))];
    return element("stop", { offset: String(offset), "stop-color": cssColour(colour) });
  });
  // Figures on one page share their IDs, so an ID names all that its gradient depends on.
  const id = `otdoa-${scale.kind}-${topPx}-${bottomPx}`;
  const along = { gradientUnits: "userSpaceOnUse", x1: 0, x2: 0, y1: bottomPx, y2: topPx };
  const [leftPx, middlePx, rightPx] = [GAP_PX, GAP_PX + BAR_PX / 2, GAP_PX + BAR_PX];
  const outline = `M${leftPx},${topPx}L${middlePx},0L${rightPx},${topPx}V${bottomPx}L${middlePx},${beside.heightPx}L${leftPx},${bottomPx}Z`;
  const ticks = colourTicks(scale).map((tick) => {
    const y = bottomPx + scalePosition(scale, tick) * (topPx - bottomPx);
    const mark = element("line", { x1: rightPx, x2: rightPx + 4, y1: y, y2: y, stroke: "currentColor" });
    return mark + textElement(formatNumber(tick), { x: rightPx + 7, y: y + 4, "font-size": FONT_PX - 1 });
  });
  const upright = `translate(${labelOffsetPx(scale)},${beside.heightPx / 2}) rotate(-90)`;
  return element(
    "g",
    { "aria-label": "colour bar", transform: `translate(${beside.leftPx + beside.widthPx},${beside.topPx})` },
    element("linearGradient", { id, ...along }, ...stops),
    element("path", { d: outline, fill: `url(#${id})`, stroke: "currentColor", "stroke-width": 0.6 }),
    ...ticks,
    element(
      "g",
      { transform: upright, "text-anchor": "middle" },
      textElement(label, {}),
      textElement(scaleNote(scale), { y: 14, "font-size": 10, opacity: 0.75 }),
    ),
  );
}
