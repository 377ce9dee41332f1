import proj4 from "proj4";
import { parseJson } from "../../scenario/parse";
import type { Row } from "../table";
import { POSITION_ROLES, rankFor } from "./column-names";
import { describeColumns } from "./columns";
import { printable, type Reporter } from "./report";
import type { SiteSource } from "./source";

type Members = Record<string, unknown>;

const MOST_PROPERTIES = 1000;

/** Each point is a row: its two coordinates, then its feature's properties. */
export function geojsonSource(text: string, reporter: Reporter): SiteSource {
  reporter.noun = "feature";
  const json = parseJson(text, reporter.source);
  const features = featuresOf(json, reporter);
  const keys = propertyKeys(features, reporter);
  const { headers, convert } = coordinateSystem(membersOf(json).crs, features, reporter);
  const eachRow: SiteSource["eachRow"] = (visit, most = Infinity) => {
    for (let index = 0; index < Math.min(most, features.length); index++) {
      const properties = membersOf(features[index].properties);
      const cells = keys.map((key) => (Object.hasOwn(properties, key) ? cellText(properties[key]) : ""));
      for (const point of pointsOf(features[index]))
        visit({ number: index + 1, cells: [...convert(point), ...cells] });
    }
  };
  const whyNoCell = ({ number }: Row): string | undefined => {
    const { type = "Point" } = membersOf(features[number - 1].geometry);
    return type === "Point" || type === "MultiPoint" ? undefined : "with a shape that is no point";
  };
  // The geometry says where a feature is, whatever its properties are called.
  const columns = describeColumns([...headers, ...keys]).map((column) =>
    column.index >= 2 && POSITION_ROLES.some((role) => rankFor(role, column) < Infinity)
      ? { ...column, plain: "", bare: "" }
      : column,
  );
  return { columns, eachRow, whyNoCell, usualMark: "." };
}

function membersOf(value: unknown): Members {
  return typeof value === "object" && value !== null ? (value as Members) : {};
}

function featuresOf(json: unknown, reporter: Reporter): Members[] {
  const list = Array.isArray(json) ? json : (membersOf(json).features ?? [json]);
  if (Array.isArray(list) && list.some((feature) => "geometry" in membersOf(feature)))
    return list.map(membersOf);
  throw reporter.fileError(
    'this JSON has no "features" with a "geometry". Use a GeoJSON FeatureCollection of points.',
  );
}

function propertyKeys(features: Members[], reporter: Reporter): string[] {
  const keys = new Set<string>();
  for (const { properties } of features) {
    for (const key of Object.keys(membersOf(properties))) keys.add(key);
    if (keys.size > MOST_PROPERTIES) {
      throw reporter.fileError(
        `the features have over ${MOST_PROPERTIES} different properties. Keep those that you need.`,
      );
    }
  }
  return [...keys];
}

/** A list reads as it would be typed into one cell, such as "0;120;240". */
function cellText(value: unknown): string {
  const scalar = (item: unknown): string =>
    typeof item === "object" && item ? "{…}" : String(item ?? "").trim();
  return Array.isArray(value) ? value.map(scalar).join(";") : scalar(value);
}

/** A feature with no point gives one without coordinates, so that it is accounted for. */
function pointsOf({ geometry }: Members): unknown[][] {
  const { type, coordinates } = membersOf(geometry);
  const points: unknown = type === "MultiPoint" ? coordinates : [type === "Point" ? coordinates : []];
  return Array.isArray(points) && points.length > 0
    ? points.map((point) => (Array.isArray(point) ? point : []))
    : [[]];
}

interface CoordinateSystem {
  headers: string[];
  convert: (point: unknown[]) => string[];
}

function coordinateSystem(crs: unknown, features: Members[], reporter: Reporter): CoordinateSystem {
  const asTheyAre = ([x, y]: unknown[]): string[] => [cellText(x), cellText(y)];
  const degrees = { headers: ["longitude", "latitude"], convert: asTheyAre };
  const name = cellText(membersOf(membersOf(crs).properties).name);
  const code = `EPSG:${/EPSG\D+(?:[\d.]+[:/])?(\d+)$/i.exec(name)?.[1]}`;
  if (/CRS:?84$/i.test(name) || code === "EPSG:4326") return degrees;
  if (proj4.defs(code)) {
    reporter.note("used", `Coordinates in ${code}, converted to WGS 84.`);
    const converter = proj4(code, "WGS84");
    const isPlace = (point: unknown[]): point is number[] =>
      Number.isFinite(point[0]) && Number.isFinite(point[1]);
    return {
      ...degrees,
      convert: (point) => asTheyAre(isPlace(point) ? converter.forward(point.slice(0, 2)) : point),
    };
  }
  const points = features.flatMap(pointsOf).filter((point) => point.length > 0);
  const beyondDegrees = points.filter((point) =>
    point.slice(0, 2).some((value) => typeof value === "number" && Math.abs(value) > 360),
  );
  if (name.startsWith("LOCAL_CS")) return { headers: ["x_m", "y_m"], convert: asTheyAre };
  if (beyondDegrees.length >= Math.max(1, points.length / 2)) {
    reporter.note(
      "assumed",
      "The coordinates are metres east and north, since they are too large for degrees.",
    );
    return { headers: ["x_m", "y_m"], convert: asTheyAre };
  }
  if (name) reporter.note("assumed", `The coordinate system ${printable(name)} is the same as WGS 84.`);
  return degrees;
}
