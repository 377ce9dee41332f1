import { nice, range, ticks } from "d3-array";
import type { PointM } from "../../common/units";
import type { GeoOrigin } from "../../network/sites";
import type { MapResult } from "../../study/results";
import { textChunks } from "../chunks";
import { openJsonObject } from "../json";
import { longitudeNear, toLatLon } from "../projection";
import { regionsWithin, type Vertex } from "../regions";
import { DEGREE_DECIMALS, type ListedSite, mapMetadata, rounded } from "./contents";

/** GeoJSON is WGS 84 unless it says otherwise, which GDAL and QGIS let it do in the older `crs` member. */
const LOCAL_METRES = {
  description: "Coordinates are local metres east and north, not degrees: the scenario has no origin.",
  crs: { type: "name", properties: { name: 'LOCAL_CS["Local metres",UNIT["metre",1]]' } },
};
const LINEAR_LEVELS = 8;

/** For each level, from the largest down, the area whose error is within it; then the sites. */
export function* geojsonChunks(map: MapResult): Generator<string> {
  const { origin } = map.scenario;
  const { siteList, ...metadata } = mapMetadata(map);
  yield openJsonObject({ type: "FeatureCollection", ...(origin ? {} : LOCAL_METRES), metadata });
  yield ',\n"features": [';
  for (const levelM of contourLevelsM(map)) yield* contourChunks(map, levelM);
  yield* textChunks(
    siteList.length,
    (index) => `${index > 0 ? "," : ""}\n${siteFeature(siteList[index], origin)}`,
  );
  yield "\n]\n}\n";
}

/** Round levels, the last of which holds every fix, and the radii of the accuracy rules among them. */
function contourLevelsM({ summary }: MapResult): number[] {
  const { min, max } = summary.errorM;
  if (min === null || max === null) return [];
  const decades = range(Math.floor(Math.log10(Math.max(min, 1e-3))), Math.log10(max) + 1);
  const round =
    max > 10 * min
      ? decades.flatMap((exponent) => [1, 2, 5].map((multiple) => Number(`${multiple}e${exponent}`)))
      : ticks(...nice(min, max, LINEAR_LEVELS), LINEAR_LEVELS);
  const top = round.find((level) => level >= max) ?? max;
  const radii = summary.rules.flatMap((rule) => rule.limits.map((limit) => limit.radiusM));
  const below = [...new Set([...round, ...radii])].filter((level) => level >= min && level < max);
  return [top, ...below.sort((first, second) => second - first)];
}

function* contourChunks({ grid, errorM, scenario }: MapResult, levelM: number): Generator<string> {
  const vertexText = ({ column, row }: Vertex): string =>
    `[${position({ xM: grid.x0M + column * grid.stepM, yM: grid.y0M + row * grid.stepM }, scenario.origin)}]`;
  const properties = JSON.stringify({ kind: "contour", error_m: levelM });
  yield `\n{"type":"Feature","properties":${properties},"geometry":{"type":"MultiPolygon","coordinates":[`;
  let separator = "";
  for (const region of regionsWithin({ ...grid, values: errorM }, levelM)) {
    yield* textChunks(region.length, (index) => {
      const ring = region[index];
      const end = index === region.length - 1 ? "]" : "";
      return `${index > 0 ? "," : `${separator}[`}[${[...ring, ring[0]].map(vertexText)}]${end}`;
    });
    separator = ",";
  }
  yield "]}},";
}

function siteFeature(site: ListedSite, origin: GeoOrigin | null): string {
  const { number, name, off = false, cells } = site;
  const azimuths = cells.map((cell) => cell.azimuthDeg ?? "omni").join(";");
  return JSON.stringify({
    type: "Feature",
    properties: { kind: "site", number, name, azimuths, off },
    geometry: { type: "Point", coordinates: position(site, origin) },
  });
}

/** Longitudes run on past ±180°, so that a map across the date line stays in one piece. */
function position(point: PointM, origin: GeoOrigin | null): [number, number] {
  if (!origin) return [rounded(point.xM, 6), rounded(point.yM, 6)];
  const { latDeg, lonDeg } = toLatLon(origin, point);
  return [rounded(longitudeNear(lonDeg, origin.lonDeg), DEGREE_DECIMALS), rounded(latDeg, DEGREE_DECIMALS)];
}
