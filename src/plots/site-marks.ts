import { type Site, siteLabel } from "../network/sites";
import type { LegendEntry } from "./figure";
import { LABEL_FONT_PX, type Labels } from "./labels";
import { element, shortened, textWidthPx } from "./svg";

/** A site within the frame, at its place in the figure. */
export interface ShownSite {
  index: number;
  xPx: number;
  yPx: number;
}

const RADIUS_PX = 3.2;
const SECTOR_PX = 8.5;
const LONGEST_NAME_PX = 96;
const LONGEST_WHOLE_NAME = 20;
/** With less of the frame to each site, in px², sectors and then names would hide the map. */
const ROOM_FOR = { sectors: 1500, names: 3000 };

/** Marks the sites, with their sectors and names where there is room. The marks shrink as they crowd. */
export function siteMarkup(
  sites: readonly Site[],
  shown: ShownSite[],
  areaPx: number,
  labels: Labels,
): string {
  const roomPx = areaPx / shown.length;
  if (roomPx < ROOM_FOR.sectors) {
    const radiusPx = Math.min(2.4, Math.max(0.35, Math.sqrt(roomPx) / 12));
    return marks(sites, shown, radiusPx, false);
  }
  for (const { xPx, yPx } of shown) labels.keepClear(xPx, yPx, RADIUS_PX + 2);
  if (roomPx >= ROOM_FOR.names)
    for (const site of shown) placeName(siteLabel(sites, site.index), site, labels);
  return marks(sites, shown, RADIUS_PX, true);
}

export function siteLegend(sites: readonly Site[]): LegendEntry[] {
  const entry = (label: string, off: boolean): LegendEntry[] =>
    sites.some((site) => Boolean(site.off) === off)
      ? [
          {
            label,
            symbol: marks(
              [{ xM: 0, yM: 0, cells: [], off }],
              [{ index: 0, xPx: 0, yPx: 0 }],
              RADIUS_PX,
              false,
            ),
          },
        ]
      : [];
  return [...entry("Site", false), ...entry("Site switched off", true)];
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
    { "aria-label": "sites", fill: "none", "stroke-linecap": "round" },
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
  ]);
}
