import Flatbush from "flatbush";
import { type Site, siteLabel } from "../network/sites";
import { RINGED_COLOUR } from "./colours";
import type { LegendEntry } from "./figure";
import { LABEL_FONT_PX, type Labels } from "./labels";
import { element, shortened, textWidthPx } from "./svg";

/** A site within the frame, at its place in the figure. */
export interface ShownSite {
  index: number;
  isRinged: boolean;
  xPx: number;
  yPx: number;
}

const RADIUS_PX = 3.2;
const SECTOR_PX = 8.5;
const LONGEST_NAME_PX = 96;
const LONGEST_WHOLE_NAME = 20;
const RING_PX = 7;
/** A mark's size goes by the gap to the nearest site, so that a town centre does not vanish under its sites. */
const SIZES = [
  { leastGapPx: 24, radiusPx: 2.2, hasSectors: true },
  { leastGapPx: 9, radiusPx: 2.2, hasSectors: false },
  { leastGapPx: 0, radiusPx: 1.4, hasSectors: false },
];
/** Sites closer than this share one mark. */
const SHARED_WITHIN_PX = 4;
/** Among more sites than this, only a few are named: those that stand alone. */
const MOST_ALL_NAMED = 30;
const LONE_SITES = { leastGapPx: 48, most: 8 };

/** Marks the sites, with their sectors and names where there is room. */
export function siteMarkup(sites: readonly Site[], shown: ShownSite[], labels: Labels): string {
  const spaced = withGaps(thinned(shown));
  const isFew = shown.length <= MOST_ALL_NAMED;
  const ringed = spaced.filter(({ isRinged }) => isRinged);
  const sizeOf = (site: { gapPx: number }): (typeof SIZES)[number] | undefined =>
    SIZES.find(({ leastGapPx }) => site.gapPx >= leastGapPx || isFew);
  const lone = spaced
    .filter(({ gapPx }) => gapPx >= LONE_SITES.leastGapPx)
    .sort((first, second) => second.gapPx - first.gapPx)
    .slice(0, LONE_SITES.most);
  const named = [...(ringed.length <= MOST_ALL_NAMED ? ringed : []), ...(isFew ? spaced : lone)];
  for (const { xPx, yPx } of spaced) labels.keepClear(xPx, yPx, RADIUS_PX + 2);
  for (const site of new Set(named)) placeName(siteLabel(sites, site.index), site, labels);
  const groups = SIZES.map((size) =>
    marks(
      sites,
      spaced.filter((site) => sizeOf(site) === size),
      isFew ? RADIUS_PX : size.radiusPx,
      size.hasSectors,
    ),
  );
  return element("g", { "aria-label": "sites" }, ...groups, rings(ringed));
}

/** One site for each small square of the figure. A ringed site always stays. */
function thinned(shown: ShownSite[]): ShownSite[] {
  const taken = new Set<string>();
  return shown.filter(({ xPx, yPx, isRinged }) => {
    const square = `${Math.floor(xPx / SHARED_WITHIN_PX)} ${Math.floor(yPx / SHARED_WITHIN_PX)}`;
    const isFirst = !taken.has(square);
    taken.add(square);
    return isFirst || isRinged;
  });
}

function withGaps(shown: ShownSite[]): (ShownSite & { gapPx: number })[] {
  if (shown.length < 2) return shown.map((site) => ({ ...site, gapPx: Infinity }));
  const index = new Flatbush(shown.length);
  for (const { xPx, yPx } of shown) index.add(xPx, yPx);
  index.finish();
  return shown.map((site) => {
    const { xPx, yPx } = shown[index.neighbors(site.xPx, site.yPx, 2)[1]];
    return { ...site, gapPx: Math.hypot(xPx - site.xPx, yPx - site.yPx) };
  });
}

export function siteLegend(sites: readonly Site[], ringedLabel?: string): LegendEntry[] {
  const sample = [{ index: 0, isRinged: false, xPx: 0, yPx: 0 }];
  const entry = (label: string, off: boolean): LegendEntry[] =>
    sites.some((site) => Boolean(site.off) === off)
      ? [{ label, symbol: marks([{ xM: 0, yM: 0, cells: [], off }], sample, RADIUS_PX, false) }]
      : [];
  const ringEntry = ringedLabel ? [{ label: ringedLabel, symbol: rings(sample, 5) }] : [];
  return [...entry("Site", false), ...entry("Site switched off", true), ...ringEntry];
}

function rings(shown: ShownSite[], r = RING_PX): string {
  const circles = shown.map(({ xPx, yPx }) => element("circle", { cx: xPx, cy: yPx, r }));
  const drawn = (stroke: string, widthPx: number): string =>
    element("g", { fill: "none", stroke, "stroke-width": widthPx }, ...circles);
  return shown.length === 0 ? "" : drawn("#111", 3.2) + drawn(RINGED_COLOUR, 2);
}

function marks(sites: readonly Site[], shown: ShownSite[], radiusPx: number, withSectors: boolean): string {
  const [dots, crosses, sectors] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const { index, xPx, yPx } of shown) {
    const start = `M${xPx.toFixed(1)},${yPx.toFixed(1)}`;
    const { off, cells } = sites[index];
    if (off) crosses.add(start + crossPath(radiusPx));
    else dots.add(`${start}h.01`);
    if (off || !withSectors) continue;
    for (const { azimuthDeg } of cells)
      if (azimuthDeg !== undefined) sectors.add(start + sectorPath(azimuthDeg));
  }
  const outlinePx = Math.min(1.8, 0.6 * radiusPx);
  return element(
    "g",
    { fill: "none", "stroke-linecap": "round" },
    outlined(sectors, 1.2, 1.4),
    outlined(crosses, 0.45 * radiusPx, outlinePx),
    outlined(dots, 2 * radiusPx - outlinePx / 2, outlinePx),
  );
}

function outlined(paths: Set<string>, widthPx: number, outlinePx: number): string {
  if (paths.size === 0) return "";
  const d = [...paths].join("");
  return (
    element("path", { d, stroke: "#111", "stroke-width": widthPx + outlinePx }) +
    element("path", { d, stroke: "#fff", "stroke-width": widthPx })
  );
}

function crossPath(radiusPx: number): string {
  const [half, whole] = [radiusPx.toFixed(1), (2 * radiusPx).toFixed(1)];
  return `m-${half},-${half}l${whole},${whole}m0,-${whole}l-${whole},${whole}`;
}

function sectorPath(azimuthDeg: number): string {
  const angle = (azimuthDeg * Math.PI) / 180;
  return `l${(SECTOR_PX * Math.sin(angle)).toFixed(1)},${(-SECTOR_PX * Math.cos(angle)).toFixed(1)}`;
}

function placeName(name: string, { xPx, yPx }: ShownSite, labels: Labels): void {
  // A long name is often an address, whose first part says most.
  const part = name.length > LONGEST_WHOLE_NAME ? name.split(", ")[0] : name;
  const text = shortened(part.replace(/\s+/g, " "), LONGEST_NAME_PX, LABEL_FONT_PX);
  const asidePx = textWidthPx(text, LABEL_FONT_PX) / 2 + SECTOR_PX + 2;
  const abovePx = SECTOR_PX + 6;
  labels.place(text, [
    [xPx, yPx - abovePx],
    [xPx + asidePx, yPx],
    [xPx - asidePx, yPx],
    [xPx, yPx + abovePx],
    // For a site in a corner.
    [xPx - asidePx, yPx + abovePx],
    [xPx + asidePx, yPx - abovePx],
  ]);
}
