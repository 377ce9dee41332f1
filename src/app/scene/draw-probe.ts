import type { PointM } from "../../common/units";
import type { ErrorEllipse, PointResult } from "../../study/results";
import { areaOf, isInside } from "../layers/sampling";
import { formatCount } from "../words";
import { onSurface, type Viewport } from "./layout";
import { MARK, type Pen, seriesColour } from "./pen";
import { ellipseOutline, hyperbola, magnification } from "./probe-curves";
import type { Pixel } from "./projection";

const ELLIPSE_PX = 42;

/** Under the sites: one hyperbola for each link but the reference, and a disc of the same colour at its site. */
export function drawLinks(pen: Pen, viewport: Viewport, { links, atM }: PointResult): void {
  const areaM = areaOf(viewport.panel.grid);
  const used = links.filter(({ sigmaM }) => Number.isFinite(sigmaM));
  for (const link of used) {
    const colour = seriesColour(pen.colours, links.indexOf(link));
    const curve = hyperbola(used[0], link, atM, 1.5 * viewport.projection.spanM);
    const lines = overMap(viewport, curve, viewport.levelAt(atM) || 0);
    pen.lines(lines, pen.colours.background, 3.8);
    pen.lines(lines, colour, 2.4);
    if (!isInside(areaM, link)) continue;
    pen.dots([onSurface(viewport, link)], MARK.fill, 9);
    pen.dots([onSurface(viewport, link)], colour, 7.8);
  }
}

/** The pieces of a curve that lie over the map. They stay at one height, since draping would hide their shape. */
function overMap({ panel, projection }: Viewport, curve: PointM[], level: number): Pixel[][] {
  const areaM = areaOf(panel.grid);
  const pieces: Pixel[][] = [[]];
  for (const point of curve) {
    if (isInside(areaM, point)) pieces[pieces.length - 1].push(projection.toScreen(point, level));
    else pieces.push([]);
  }
  return pieces.filter((piece) => piece.length > 1);
}

/** Metres of error are specks on a map of kilometres, so the ellipse and the fixes are magnified. */
function ellipseTimes({ projection }: Viewport, { semiMajorM }: ErrorEllipse): number {
  return magnification(semiMajorM * projection.pxPerM, ELLIPSE_PX);
}

export function probeNote(viewport: Viewport, result: PointResult | null): string {
  const times = result?.ellipse ? ellipseTimes(viewport, result.ellipse) : 1;
  return times > 1 ? `ellipse magnified ×${formatCount(times)}` : "";
}

export function drawProbe(pen: Pen, viewport: Viewport, atM: PointM, result: PointResult | null): void {
  const { projection } = viewport;
  const centre = onSurface(viewport, atM);
  if (result?.ellipse) {
    const times = ellipseTimes(viewport, result.ellipse);
    const level = viewport.levelAt(atM) || 0;
    const magnified = ({ xM, yM }: PointM): Pixel =>
      projection.toScreen({ xM: atM.xM + times * xM, yM: atM.yM + times * yM }, level);
    const fixes = (result.fixes?.cloudM ?? []).map(({ xM, yM }) =>
      magnified({ xM: xM - atM.xM, yM: yM - atM.yM }),
    );
    pen.dots(fixes, "rgb(255 255 255 / 0.55)", 0.7);
    const outline = ellipseOutline(result.ellipse).map(magnified);
    pen.edgedLines([outline], MARK.fill, 1.8);
  }
  pen.dots([centre], MARK.fill, 4.6);
  pen.dots([centre], "#e5254b", 3.2);
}
