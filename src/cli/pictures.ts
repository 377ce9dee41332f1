import { parseHTML } from "linkedom";

const PIXELS_PER_SVG_UNIT = 2;

/** A document for the plots to draw in. */
export function svgDocument(): Document {
  return parseHTML("<!doctype html><html><body></body></html>").document;
}

/** Loads the PNG renderer. Its binary is an optional package, so call this before any long work. */
export async function loadRenderer(): Promise<typeof import("@resvg/resvg-js")> {
  try {
    return await import("@resvg/resvg-js");
  } catch {
    throw new Error(
      "PNG needs the binary of @resvg/resvg-js, which is not installed. Install without --omit=optional, or write .svg.",
    );
  }
}

export async function svgToPng(svg: string): Promise<Uint8Array> {
  const { Resvg } = await loadRenderer();
  return new Resvg(svg, { fitTo: { mode: "zoom", value: PIXELS_PER_SVG_UNIT } }).render().asPng();
}
