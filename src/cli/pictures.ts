import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parseHTML } from "linkedom";

const SIZE = { mode: "zoom", value: 2 } as const;

/** Servers often have no font at all. This one is about as wide as the Helvetica that the plots are laid out for. */
const FONTS = ["DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf"];
const FAMILIES = { defaultFontFamily: "DejaVu Sans", sansSerifFamily: "DejaVu Sans" };
const BEYOND_OWN_FONT = /[^\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Common}]/u;

const { resolve } = createRequire(import.meta.url);

let wasmReady: Promise<void> | undefined;

/** A document for the plots to draw in. */
export function svgDocument(): Document {
  return parseHTML("<!doctype html><html><body></body></html>").document;
}

export async function svgToPng(svg: string): Promise<Uint8Array> {
  const fontFiles = FONTS.map((name) => resolve(`dejavu-fonts-ttf/ttf/${name}`));
  // The native renderer starts ten times sooner, but its binary is an optional package.
  const native = await import("@resvg/resvg-js").catch(() => undefined);
  if (!native) return renderInWasm(svg, fontFiles);
  const font = { ...FAMILIES, fontFiles, loadSystemFonts: BEYOND_OWN_FONT.test(svg) };
  return new native.Resvg(svg, { fitTo: SIZE, font }).render().asPng();
}

async function renderInWasm(svg: string, fontFiles: string[]): Promise<Uint8Array> {
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  wasmReady ??= initWasm(readFileSync(resolve("@resvg/resvg-wasm/index_bg.wasm")));
  await wasmReady;
  const font = { ...FAMILIES, fontBuffers: fontFiles.map((path) => readFileSync(path)) };
  return new Resvg(svg, { fitTo: SIZE, font }).render().asPng();
}
