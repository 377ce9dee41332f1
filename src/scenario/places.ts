import { InputError } from "../common/errors";
import type { AreaM, Grid } from "../common/grid";
import type { PointM } from "../common/units";
import { suggestAreaM, suggestStepM } from "../network/area";
import { type Buildings, buildingsIn } from "../propagation/buildings/buildings";
import { polygonsIn } from "../propagation/buildings/packing";
import { boundsOf, type Polygons, pointsInPolygons } from "../propagation/buildings/polygons";

/** What this file reads of a scenario. */
export interface Places {
  buildings?: string | null;
  region?: string | null;
  indoor?: string | null;
  areaM: AreaM | null;
}

/** Polygons that cover more than this many times the sites' surroundings are mapped only there. */
const WIDEST_SURROUNDINGS = 4;
/** A step that puts two or three points across a street. */
const STREET_STEP_M = 5;
/** For the sake of streets, the step shrinks to no less than this share of the usual one. */
const FINEST_STEP_SHARE = 0.5;

/** The polygons of a checked scenario's `buildings` or `region`. */
export function polygonsOf(packed: string | null | undefined): Polygons | undefined {
  return packed ? polygonsIn(packed) : undefined;
}

export function scenarioBuildings({ buildings }: Pick<Places, "buildings">): Buildings | undefined {
  return buildings ? buildingsIn(buildings) : undefined;
}

export function isInRegion({ region }: Pick<Places, "region">, xM: number, yM: number): boolean {
  // A region is indexed as footprints are.
  return !region || buildingsIn(region).isIndoors(xM, yM);
}

/** As `mappedPoints`, for any one point. */
export function isMapped(places: Places, xM: number, yM: number): boolean {
  const closed = closedFootprints(places);
  return isInRegion(places, xM, yM) && !(closed && buildingsIn(closed).isIndoors(xM, yM));
}

function closedFootprints({ buildings, indoor }: Places): string | null | undefined {
  return (indoor ?? "none") === "none" ? buildings : null;
}

/**
 * 1 for each point that is part of the map, and 0 outside the region or, without a wall loss, within a footprint.
 * Undefined where the scenario leaves no point out.
 */
export function mappedPoints(places: Places, grid: Grid): Uint8Array | undefined {
  const region = polygonsOf(places.region);
  const closed = polygonsOf(closedFootprints(places));
  const inRegion = region && pointsInPolygons(region, grid);
  if (!closed) return inRegion;
  return pointsInPolygons(closed, grid).map((isIndoors, point) => (isIndoors ? 0 : (inRegion?.[point] ?? 1)));
}

/** Refuses a map of no points, with the cause. */
export function checkSomeMapped(places: Places, grid: Grid, mapped: Uint8Array | undefined): void {
  if (!mapped || mapped.includes(1)) return;
  const region = polygonsOf(places.region);
  if (region && !pointsInPolygons(region, grid).includes(1)) {
    const areaM = boundsOf(region).map(Math.round).join(",");
    throw new InputError(
      `region: no point of the map lies in it. Use a smaller step, or an area that meets it, such as ${areaM}.`,
    );
  }
  throw new InputError(
    "buildings: every point of the map is indoors. Use --indoor low-loss or high-loss, or another area or step.",
  );
}

/** The default area: around the region, or else the buildings. Undefined with neither. */
export function placesAreaM(places: Places, sites: readonly PointM[]): AreaM | undefined {
  const polygons = polygonsOf(places.region ?? places.buildings);
  if (!polygons) return undefined;
  const [boundsM, aroundSitesM] = [boundsOf(polygons), suggestAreaM(sites)];
  const sharedM = boundsM.map((edgeM, side) => (side < 2 ? Math.max : Math.min)(edgeM, aroundSitesM[side]));
  const isTooWide = sizeM2(boundsM) > WIDEST_SURROUNDINGS * sizeM2(aroundSitesM) && sizeM2(sharedM) > 0;
  const areaM = isTooWide ? sharedM : boundsM;
  const longSideM = Math.max(areaM[2] - areaM[0], areaM[3] - areaM[1], 1);
  const unitM = Math.max(10 ** Math.floor(Math.log10(longSideM / 20)), 1);
  // Adding 0 turns −0 into 0.
  return areaM.map((edgeM, side) => (side < 2 ? Math.floor : Math.ceil)(edgeM / unitM) * unitM + 0) as AreaM;
}

/** The default step: fine enough for streets, or one that suits the region's area. Undefined where places have no say. */
export function placesStepM(places: Places, areaM: AreaM): number | undefined {
  if (!places.buildings) return places.region && !places.areaM ? suggestStepM(areaM) : undefined;
  const finestM = suggestStepM(areaM.map((edgeM) => edgeM * FINEST_STEP_SHARE) as AreaM);
  return Math.max(Math.min(suggestStepM(areaM), STREET_STEP_M), finestM);
}

function sizeM2([westM, southM, eastM, northM]: readonly number[]): number {
  return Math.max(eastM - westM, 0) * Math.max(northM - southM, 0);
}
