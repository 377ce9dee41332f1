import type { AreaM } from "../../common/grid";
import type { PointM } from "../../common/units";
import { type Site, siteLabel } from "../../network/sites";
import { RINGED_COLOUR } from "../../plots/colours";
import { areaOf, clamp, clampTo, isInside } from "../layers/sampling";
import { holds, marksFrame, siteLevel, type Viewport } from "./layout";
import { MARK, type Pen } from "./pen";
import { type Pixel, radians } from "./projection";

export interface SiteMark {
  index: number;
  site: Site;
  pixel: Pixel;
  /** Where its mast meets the roof or the ground. */
  foot: Pixel;
}

const SECTOR_PX = 11;
const NAME_ASIDE_PX = 17;
/** With less room to each site, in px², names, then sectors, and then edges would hide the map. */
const ROOM_FOR = { names: 5000, sectors: 1500, edges: 120 };

/** The sites on the map and in view. A dragged site is where the pointer holds it. */
export function siteMarks(viewport: Viewport, dragged: (PointM & { index: number }) | null): SiteMark[] {
  const { grid } = viewport.panel;
  const areaM = areaOf(grid);
  // A step that does not divide the area ends the grid short of its east and north edges, where sites may stand.
  const reachM: AreaM = [areaM[0], areaM[1], areaM[2] + grid.stepM, areaM[3] + grid.stepM];
  return (viewport.panel.map?.sites ?? []).flatMap((site, index) => {
    const place = dragged?.index === index ? dragged : site;
    if (!isInside(reachM, place)) return [];
    const level = siteLevel(viewport, { ...site, ...clampTo(areaM, place) });
    const pixel = viewport.projection.toScreen(place, level);
    const foot = viewport.projection.toScreen(place, Math.min(viewport.levelAt(place) || 0, level));
    return holds(marksFrame(viewport), pixel) ? { index, site, pixel, foot } : [];
  });
}

export function drawSites(pen: Pen, viewport: Viewport, marks: SiteMark[], selected: number | null): void {
  const { frame } = viewport.projection;
  const roomPx = (frame.widthPx * frame.heightPx) / 2 / marks.length;
  const radiusPx = Math.min(viewport.small ? 2.2 : 3.6, Math.max(0.5, Math.sqrt(roomPx) / 9));
  const on = marks.filter(({ site }) => !site.off);
  const chosen = marks.filter(({ index }) => index === selected);
  const masts = marks.filter(({ pixel, foot }) => foot[1] > pixel[1] + 1);
  pen.edgedLines(
    masts.map(({ pixel, foot }) => [foot, pixel]),
    MARK.fill,
    0.8,
  );
  const ringed = marks.filter(({ index }) => viewport.panel.ringed?.includes(index));
  pen.dots(pixelsOf(ringed), MARK.edge, 9);
  pen.dots(pixelsOf(ringed), RINGED_COLOUR, 7.8);
  pen.dots(pixelsOf(chosen), MARK.edge, 11);
  pen.dots(pixelsOf(chosen), pen.colours.series[4], 9.5);
  const detailed = (room: number): boolean => roomPx >= room && !viewport.small;
  pen.edgedLines(
    (detailed(ROOM_FOR.sectors) ? on : chosen).flatMap((mark) => sectorLines(viewport, mark)),
    MARK.fill,
    1.4,
  );
  if (roomPx >= ROOM_FOR.edges) pen.dots(pixelsOf(on), MARK.edge, radiusPx + 0.9);
  pen.dots(pixelsOf(on), MARK.fill, radiusPx);
  const crosses = marks.filter(({ site }) => site.off).flatMap(({ pixel }) => cross(pixel, radiusPx + 1));
  pen.edgedLines(crosses, MARK.fill, 1.6);
  drawNames(
    pen,
    viewport,
    detailed(ROOM_FOR.names) ? [...chosen, ...marks.filter(({ index }) => index !== selected)] : chosen,
    chosen.length,
  );
}

function pixelsOf(marks: SiteMark[]): Pixel[] {
  return marks.map(({ pixel }) => pixel);
}

function cross([xPx, yPx]: Pixel, reachPx: number): Pixel[][] {
  return [1, -1].map((slope) => [
    [xPx - reachPx, yPx - slope * reachPx],
    [xPx + reachPx, yPx + slope * reachPx],
  ]);
}

function sectorLines({ projection: { right, up } }: Viewport, { site, pixel }: SiteMark): Pixel[][] {
  return site.cells.flatMap(({ azimuthDeg }) => {
    if (azimuthDeg === undefined) return [];
    const [east, north] = [Math.sin(radians(azimuthDeg)), Math.cos(radians(azimuthDeg))];
    const tip: Pixel = [
      pixel[0] + SECTOR_PX * (east * right[0] + north * right[1]),
      pixel[1] - SECTOR_PX * (east * up[0] + north * up[1]),
    ];
    return [[pixel, tip]];
  });
}

/** Each name goes above its site or else below, clear of earlier names and, but for the first `forced`, of other sites. */
function drawNames(pen: Pen, { panel, clip }: Viewport, marks: SiteMark[], forced: number): void {
  const type = { colour: MARK.fill, halo: MARK.edge, weight: 500, widestPx: 110 };
  const placed: { pixel: Pixel; widthPx: number }[] = [];
  for (const [turn, { index, pixel: sitePx }] of marks.entries()) {
    const { text, widthPx } = pen.fitted(siteLabel(panel.map?.sites ?? [], index), type);
    const reachPx = widthPx / 2 + 2;
    const xPx = clamp(sitePx[0], clip.leftPx + reachPx, clip.leftPx + clip.widthPx - reachPx);
    const covers = (yPx: number, [otherXPx, otherYPx]: Pixel, acrossPx: number, downPx: number): boolean =>
      Math.abs(otherYPx - yPx) < downPx && Math.abs(otherXPx - xPx) < reachPx + acrossPx;
    const yPx = [sitePx[1] - NAME_ASIDE_PX, sitePx[1] + NAME_ASIDE_PX].find(
      (yPx) =>
        yPx - 8 >= clip.topPx &&
        !placed.some((other) => covers(yPx, other.pixel, other.widthPx / 2 + 2, 14)) &&
        (turn < forced || !marks.some((other) => covers(yPx, other.pixel, 3, 10))),
    );
    if (yPx === undefined) continue;
    placed.push({ pixel: [xPx, yPx], widthPx });
    pen.text(text, [xPx, yPx], type);
  }
}
