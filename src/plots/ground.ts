import { type Grid, spreadToEdges } from "../common/grid";
import { scramble } from "../common/random";
import { boundsOf, type Polygons } from "../propagation/buildings/polygons";
import { hasIndoorPoints, mappedPoints, type Places, polygonsOf } from "../scenario/places";
import type { Frame } from "./axes";
import { parseColour, type ThemeColours } from "./colours";
import { type LegendEntry, swatch } from "./figure";
import { pictureMarkup } from "./raster";
import { element } from "./svg";

/** A layer, and what stands on its ground. */
export interface Ground {
  grid: Grid;
  /** One per point of the grid. A value that is not finite is a hole. */
  values: ArrayLike<number>;
  /** 0 for a point that is not part of the map, and so no hole. */
  mapped?: Uint8Array;
  /** The scenario, for its footprints and its region. */
  places?: Places;
}

/** With more, a figure would take megabytes to show what is smaller than its pixels. */
const MOST_CORNERS = 150_000;

export function groundLegend({ places = {} }: Ground, colours: ThemeColours): LegendEntry[] {
  const outlined = (fill: string, widthPx: number): string =>
    element("g", { stroke: colours.faintText, "stroke-width": widthPx }, swatch(fill));
  const footprint = outlined(hasIndoorPoints(places) ? "none" : colours.building, 0.6);
  return [
    ...(places.buildings ? [{ label: "Building", symbol: footprint }] : []),
    ...(places.region ? [{ label: "Outside the region", symbol: outlined(colours.background, 1) }] : []),
  ];
}

/** The layer as `drawLayer` draws it, cut to the region and under the footprints. */
export function groundMarkup(
  { grid, values, mapped, places = {} }: Ground,
  frame: Frame,
  colours: ThemeColours,
  drawLayer: (values: ArrayLike<number>) => string,
): string {
  if (!mapped && !places.buildings) return drawLayer(values);
  const [footprints, borders] = [places.buildings, places.region].map((packed) => {
    const polygons = polygonsOf(packed);
    return polygons ? polygonPaths(polygons, grid, frame) : [];
  });
  // Without exact outlines, the points that are left out must stand for them.
  const shown =
    mapped && footprints && borders ? spreadToEdges(grid, values, mapped) : { values, reached: mapped };
  const { reached } = shown;
  const inRegion = mappedPoints({ region: places.region }, grid);
  const fills = [colours.background, colours.building].map(parseColour);
  const cover = reached
    ? pictureMarkup(grid, frame, fills, (point) => (reached[point] ? -1 : (inRegion?.[point] ?? 1)))
    : "";
  const style = hasIndoorPoints(places)
    ? { fill: "none", stroke: "#fff", "stroke-opacity": 0.55, "stroke-width": 0.4 }
    : { fill: colours.building, stroke: colours.faintText, "stroke-width": 0.25 };
  const paths = (list: string[] = []): string[] => list.map((d) => element("path", { d }));
  const box = element("rect", {
    x: frame.leftPx,
    y: frame.topPx,
    width: frame.widthPx,
    height: frame.heightPx,
  });
  const layer = drawLayer(shown.values) + cover;
  return clipped(
    [box],
    (borders?.length ? clipped(paths(borders), layer) : layer) +
      element("g", { "aria-label": "buildings", "fill-rule": "evenodd", ...style }, ...paths(footprints)) +
      element("g", { "aria-label": "region", fill: "none", stroke: colours.faintText }, ...paths(borders)),
  );
}

/** Figures on one page share their IDs, so a clip's ID is a hash of its shapes. */
function clipped(shapes: string[], markup: string): string {
  const text = shapes.join("");
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = scramble(hash + text.charCodeAt(index));
  const id = `otdoa-clip-${hash.toString(36)}`;
  return (
    element("clipPath", { id, "clip-rule": "evenodd" }, text) +
    element("g", { "clip-path": `url(#${id})` }, markup)
  );
}

/** The path of each polygon that reaches into the frame. Undefined where they are too many to draw. */
function polygonPaths(polygons: Polygons, grid: Grid, frame: Frame): string[] | undefined {
  const { firstRing, firstCorner, xM, yM } = polygons;
  const across = (atM: number): number => ((atM - grid.x0M) / grid.stepM + 0.5) / grid.columns;
  const up = (atM: number): number => ((atM - grid.y0M) / grid.stepM + 0.5) / grid.rows;
  const paths: string[] = [];
  let corners = 0;
  for (let polygon = 0; polygon < polygons.count; polygon++) {
    const [westM, southM, eastM, northM] = boundsOf(polygons, polygon);
    if (across(eastM) < 0 || across(westM) > 1 || up(northM) < 0 || up(southM) > 1) continue;
    let path = "";
    for (let ring = firstRing[polygon]; ring < firstRing[polygon + 1]; ring++) {
      const places: string[] = [];
      for (let corner = firstCorner[ring]; corner < firstCorner[ring + 1] - 1; corner++) {
        const xPx = frame.leftPx + across(xM[corner]) * frame.widthPx;
        const yPx = frame.topPx + (1 - up(yM[corner])) * frame.heightPx;
        const place = `${xPx.toFixed(1)},${yPx.toFixed(1)}`;
        if (place !== places.at(-1)) places.push(place);
      }
      corners += places.length;
      path += `M${places.join(" ")}Z`;
    }
    if (corners > MOST_CORNERS) return undefined;
    paths.push(path);
  }
  return paths;
}
