/** The usual names of each kind of column, as `plainName` writes them. Where a file has several, the earlier wins. */
const NAMES = {
  latitude: "latitude lat latitud latitudine breitengrad breite geobreite",
  longitude: "longitude lon long lng longitud longitudine langengrad laengengrad lange geolange",
  x: "x easting east eastings utmx posx xpos",
  y: "y northing north northings utmy posy ypos",
  azimuth:
    "azimuth azimuths azimut azimute azim azi az bearing bearings direction dir orientation heading boresight",
  pci: "prsid pci pcis physicalcellid physicalcellidentity physicallayercellid physcellid phycellid phyid pcid ncellid unit",
  power:
    "txpower transmitpower maxpower maxtxpower totalpower outputpower papower power pwr txpwr ptx leistung puissance",
  muting: "muting mutingpattern prsmuting prsmutingpattern prsmutinginfo",
  name: "sitename site name enodebname enbname stationname station siteid sitecode standort nom nombre cellname transmitter label enodebid enbid enodeb enb id",
  radio:
    "radio technology tech rat radiotype radiotechnology accesstechnology networktype generation standard system act type network",
  country: "mcc",
  operator:
    "mnc net plmn plmnid mccmnc operator operatorname operateur betreiber provider mno network networkname",
  carrier:
    "earfcn dlearfcn earfcndl arfcn channel channelnumber frequency freq dlfrequency carrierfrequency centerfrequency centrefrequency carrier band frequencyband freqband",
};

export type Role = keyof typeof NAMES;

export const ROLES = Object.keys(NAMES) as Role[];
const NAME_LISTS = Object.fromEntries(ROLES.map((role) => [role, NAMES[role].split(" ")]));
export const POSITION_ROLES: Role[] = ["latitude", "longitude", "x", "y"];
export const NETWORK_ROLES: Role[] = ["country", "operator", "carrier"];

const UNITS =
  "m metres meters km ft feet deg degrees degree dbm dbw w watt watts mw kw mhz ghz khz rad".split(" ");
/** Words that say whose value it is, or on which datum, and leave its meaning alone. */
const QUALIFIERS =
  "site cell sector antenna ant tower enb enodeb bs gps lte wgs wgs84 84 dd dms dec decimal coord coordinate local true in n e".split(
    " ",
  );
const GLUED_QUALIFIER = /^(?:site|cell|sector|antenna|tower|gps)/;

export interface ColumnName {
  /** The name's words run together, such as "txpower" for "Tx Power (W)". */
  plain: string;
  /** The same without qualifiers, such as "latitude" for "Site Latitude WGS84". */
  bare: string;
  unit?: string;
  /** From the likes of "Azimuth 2", where a row has a column for each sector. */
  sector?: number;
}

function wordsOf(name: string): string[] {
  const spaced = name
    .slice(0, 200)
    .replace(/dB([mW])|([mk])W\b|([MGk])Hz/g, (unit) => ` ${unit.toLowerCase()} `);
  const lower = spaced.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  return (
    lower
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .match(/\p{L}+|\d+/gu) ?? []
  );
}

/** A name without its case, accents, spaces and punctuation. */
export function plainName(name: string): string {
  return wordsOf(name).join("");
}

/** Splits the likes of "TXPOWERDBM", whose letter case shows no words. */
function withUnitApart(word: string): string[] {
  const isName = (stem: string): boolean => ROLES.some((role) => NAME_LISTS[role].includes(stem));
  const unit = UNITS.find((ending) => word.endsWith(ending) && isName(word.slice(0, -ending.length)));
  return unit && !isName(word) ? [word.slice(0, -unit.length), unit] : [word];
}

export function parseColumnName(name: string): ColumnName {
  const words = wordsOf(name).flatMap(withUnitApart);
  const unit = words.findLast((word, index) => index > 0 && UNITS.includes(word));
  const named = words.filter((word) => word !== unit);
  const telling = named.filter((word) => !QUALIFIERS.includes(word));
  const sector = telling.find((word) => /^\d{1,2}$/.test(word));
  const bare = telling.filter((word) => word !== sector).join("");
  return {
    plain: named.join(""),
    bare: bare.replace(GLUED_QUALIFIER, ""),
    unit,
    sector: sector ? Number(sector) : undefined,
  };
}

/** How well a name fits a role: 0 is best, and Infinity is not at all. */
export function rankFor(role: Role, { plain, bare, sector, unit }: ColumnName): number {
  // "Longitude (W)" or "Latitude (rad)" would be misread as degrees east or north.
  if ((role === "latitude" || role === "longitude") && unit && !unit.startsWith("deg")) return Infinity;
  const names = NAME_LISTS[role];
  if (names.includes(plain)) return names.indexOf(plain);
  // "Cell ID" is no name, and "Antenna type" no radio technology.
  const tooVague = role === "name" || ["type", "system", "unit"].includes(bare);
  const isPerSector = ["azimuth", "pci", "power", "muting"].includes(role);
  if (tooVague || !names.includes(bare) || (sector !== undefined && !isPerSector)) return Infinity;
  return names.length + names.indexOf(bare);
}
