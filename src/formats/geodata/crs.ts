import proj4, { type Converter } from "proj4";
import { InputError, quote } from "../../common/errors";
import type { PointM } from "../../common/units";
import type { GeoOrigin } from "../../network/sites";
import { onDemand } from "../containers/on-demand";
import type { EpsgEntry } from "./epsg-index";
import { type LatLon, toLatLon, toLocalM } from "./projection";

/** A coordinate system. `x` is always the easting or longitude, as GIS files store it. */
export interface Crs {
  /** For messages, such as "EPSG:27700 (OSGB36 / British National Grid)". */
  name: string;
  isDegrees: boolean;
  /** Gives NaN for a position that is not on the Earth. */
  toLatLon: (x: number, y: number) => LatLon;
  fromLatLon: (place: LatLon) => [x: number, y: number];
  /** A sentence for the report, if positions may be off. */
  caveat?: string;
}

export const WGS84: Crs = {
  name: "WGS 84",
  isDegrees: true,
  toLatLon: (lonDeg, latDeg) => ({ latDeg, lonDeg }),
  fromLatLon: ({ latDeg, lonDeg }) => [lonDeg, latDeg],
};

export const epsgIndex = onDemand("EPSG codes", async () => (await import("./epsg-index")).epsgEntries);

const WEB_MERCATOR = ["3785", "102100", "102113", "900913"];
const LOCAL = /^(?:local$|LOCAL_CS|ENGCRS|ENGINEERINGCRS)/i;
const CODE = /^(?:.*(?:EPSG|ESRI|SRID)\D+(?:[\d.]+[:/]+)?)?(\d+)(?:\+\d+)?$/i;
/** Datums on this ellipsoid lie within a metre or two of WGS 84, with few exceptions. */
const MODERN_RADIUS_M = "6378137";
const LONGEST_DEFINITION = 20_000;

/**
 * The system that a file or `--crs` declares: an EPSG code in any usual form, the WKT of a .prj file, a PROJ string or
 * "UTM 33N". Null for "local", which is the sites' own metres. Call it within `withReaders`.
 */
export function crsOf(declared: string | number, source: string): Crs | null {
  const text = String(declared).trim().slice(0, LONGEST_DEFINITION);
  if (LOCAL.test(text)) return null;
  if (/^(?:[\w:./]*CRS:?8[34]h?|WGS ?84)$/i.test(text)) return WGS84;
  const code = /^(?:\w+\s*\[|\+proj)/.test(text) ? undefined : CODE.exec(text.slice(0, 200))?.[1];
  const zone = /^UTM(.*)/i.exec(text)?.[1];
  const crs = code ? byCode(code) : zone ? utmCrs(zone) : byDefinition(text);
  if (crs) return crs;
  throw new InputError(
    `${source}: the coordinate system ${quote(/^\w+\s*\["([^"]+)/.exec(text)?.[1] ?? text)} is not known. ` +
      "Name it by its EPSG code, such as --crs EPSG:27700, or use --crs local for the sites' own metres.",
  );
}

/**
 * A file's system: the one that it declares, or else the one `given` by `--crs`, which also stands in for one that is
 * not fully known. Undefined if there is neither.
 */
export function fileCrs(
  declared: string | number | undefined,
  given: string | number | undefined,
  source: string,
): Crs | null | undefined {
  const fallback = given === undefined ? undefined : crsOf(given, "--crs");
  if (declared === undefined || declared === "") return fallback;
  try {
    const crs = crsOf(declared, source);
    return fallback !== undefined && (!crs || crs.caveat) ? fallback : crs;
  } catch (error) {
    if (fallback === undefined || !(error instanceof InputError)) throw error;
    return fallback;
  }
}

/** A zone on WGS 84, such as "33", "33N", "56 south", "-56" or "56H". The northing tells what "S" means. */
export function utmCrs(zone: string, northingM = 0): Crs | undefined {
  const [, minus, digits, side = ""] =
    /^(?:utm)?[ _:]*(?:zone)?[ _]*(-?)(\d{1,2})(?:\.0+)? ?([C-HJ-NP-X]|north|south)?$/i.exec(zone.trim()) ??
    [];
  const number = Number(digits);
  if (!(number >= 1 && number <= 60)) return undefined;
  // S is also the band from 32° to 40° north. In the south, only zones 19 to 21 have towns at those northings.
  const isBandS =
    /^s$/i.test(side) && northingM > 3.5e6 && northingM < 4.45e6 && (number < 19 || number > 21);
  const isSouth = minus === "-" || (/^[C-MS]/i.test(side) && !isBandS);
  return converting(`EPSG:${(isSouth ? 32700 : 32600) + number}`, `UTM ${number}${isSouth ? "S" : "N"}`);
}

/** Converts between a system and the metres of a scenario with this origin. */
export function localFrame(
  crs: Crs,
  origin: GeoOrigin,
): { toLocalM: (x: number, y: number) => PointM; fromLocalM: (point: PointM) => [x: number, y: number] } {
  return {
    toLocalM(x, y) {
      const place = crs.toLatLon(x, y);
      return Number.isFinite(place.latDeg + place.lonDeg) ? toLocalM(origin, place) : { xM: NaN, yM: NaN };
    },
    fromLocalM: (point) => crs.fromLatLon(toLatLon(origin, point)),
  };
}

function byCode(code: string): Crs | undefined {
  if (code === "4326") return WGS84;
  const name = `EPSG:${code}`;
  if (WEB_MERCATOR.includes(code)) return converting("EPSG:3857", name);
  if (proj4.defs(name)) return converting(name, name);
  const entry: EpsgEntry | undefined = epsgIndex.get()()[code];
  // Two old kinds would come out wrong: axes that point south and then west, and angles in grads.
  if (!entry?.proj4 || /axis=swu|longlat.*pm=paris/.test(entry.proj4)) return undefined;
  // The index names grid files that are not here, and some of its rotations have the wrong sign or unit.
  const shift = shiftOf(entry.name.split(/ [/+] /)[0]);
  const definition = entry.proj4.replace(/ \+(?:nadgrids=(?:"[^"]*"|[^@\s]+)|geoidgrids=\S+)/g, "");
  return converting(shift ? `${definition} +towgs84=${shift}` : definition, `${name} (${entry.name})`);
}

function byDefinition(text: string): Crs | undefined {
  const code = /(?:AUTHORITY|ID)\["EPSG", ?"?(\d+)"?\]\s*\]$/.exec(text)?.[1];
  const known = code && byCode(code);
  if (known) return known;
  if (/^GEOGCS\["(?:GCS_)?WGS.?(?:19)?84"/.test(text)) return WGS84;
  const name = /"([^"\p{Cc}]{1,60})/u.exec(text)?.[1] ?? quote(text);
  const [start, datum = "", radiusM] =
    /DATUM\["([^"]{0,80})",\s*SPHEROID\["[^"]*", ?(\d+)[^\]]*\]+?(?=\s*[\]])/.exec(text) ?? [];
  if (!start || /WGS.?(?:19)?84/.test(datum)) return converting(text, name);
  // ESRI's .prj files name their datum, but leave out its shift.
  const shift = shiftOf(datum);
  const crs = converting(shift ? text.replace(start, () => `${start},TOWGS84[${shift}]`) : text, name);
  if (!crs || shift || radiusM === MODERN_RADIUS_M) return crs;
  const caveat = `The datum of ${name} is not known, so positions may be off by a few hundred metres. --crs EPSG:N names it.`;
  return { ...crs, caveat };
}

/** Helmert's shift to WGS 84, from a datum's name as EPSG or ESRI gives it. proj4 has the shifts by their codes. */
function shiftOf(name: string): string | undefined {
  const plain = (text: string): string =>
    text
      .toLowerCase()
      .replace(/^d_|datum|geodetic|reseau_national|(?<=israel).1993|19(?=\d\d)|[^a-z\d]/g, "");
  const wanted = plain(name);
  const codes = Object.entries(epsgIndex.get()()).filter(
    ([, { name: own, wkt, proj4: definition }]) =>
      definition?.includes("longlat") &&
      [own, /DATUM\["([^"]+)/.exec(wkt ?? "")?.[1] ?? own].map(plain).includes(wanted),
  );
  // A grid's name starts with its datum's, as in "RT90 2.5 gon V".
  if (codes.length === 0 && name.includes(" ")) return shiftOf(name.slice(0, name.lastIndexOf(" ")));
  return codes
    .map(([code]) => proj4.Proj(`+proj=longlat +datum=EPSG_${code}`) as { datum_params?: string[] })
    .find((known) => known.datum_params)
    ?.datum_params?.join();
}

/** Southern Africa's grids count westward and southward. PROJ, EPSG and ESRI each say so in their own way. */
const TURNED = /\+axis=wsu|_South_Orientated|(?<="Scale_Factor", ?)-/gi;

function converting(declared: string, name: string): Crs | undefined {
  const definition = declared.replace(TURNED, "");
  const sign = definition === declared ? 1 : -1;
  let converter: Converter;
  let projName: string;
  try {
    converter = proj4(definition.replace(/longitude_of_origin/i, "central_meridian"), "WGS84");
    projName = proj4.Proj(definition).names[0];
  } catch {
    return undefined;
  }
  if (/^geocent/i.test(projName)) return undefined;
  const convert = (way: "forward" | "inverse", x: number, y: number): [number, number] => {
    try {
      const point = converter[way]({ x, y });
      return [point.x, point.y];
    } catch {
      return [NaN, NaN];
    }
  };
  return {
    name,
    isDegrees: projName === "longlat",
    toLatLon(x, y) {
      const [lonDeg, latDeg] = convert("forward", sign * x, sign * y);
      return { latDeg, lonDeg };
    },
    fromLatLon({ latDeg, lonDeg }) {
      const [x, y] = convert("inverse", lonDeg, latDeg);
      return [sign * x, sign * y];
    },
  };
}
