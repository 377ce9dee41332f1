import { expect } from "vitest";
import { readSites } from "../../../src/formats/sites/read-sites";
import { placemark } from "../made-up-files";

/** A made-up network: four cells at three sites. */
export const HEADER = ["name", "lat", "lon", "azimuth", "pci", "power"];
export const ROWS = [
  ["Café Müller", "52.5", "-0.75", "0", "12", "43.5"],
  ["Café Müller", "52.5", "-0.75", "120", "13", "43.5"],
  ["Mill Lane", "52.5125", "-0.74", "240", "30", "46"],
  ["Gasworks – east", "52.495", "-0.725", "", "", ""],
];

export const csv = (rows = [HEADER, ...ROWS], delimiter = ",", newline = "\n") =>
  rows.map((row) => row.join(delimiter) + newline).join("");

export const read = (content, ...filters) =>
  readSites(typeof content === "string" ? Buffer.from(content) : content, { fileName: "list", filters });

/** The made-up list with one cell changed. Row 2 is the first below the header. */
export function withCell(row, column, text) {
  const rows = structuredClone([HEADER, ...ROWS]);
  rows[row - 1][HEADER.indexOf(column)] = text;
  return csv(rows);
}

export const point = (coordinates, properties = {}) => ({
  type: "Feature",
  properties,
  geometry: { type: "Point", coordinates },
});

export const geojson = (features, members = {}) =>
  JSON.stringify({ type: "FeatureCollection", ...members, features });

export const FEATURES = ROWS.map(([name, lat, lon, ...numbers]) => {
  const [azimuth, pci, power] = numbers.map((text) => (text ? Number(text) : null));
  return point([Number(lon), Number(lat)], { name, azimuth, pci, power });
});

export const PLACEMARKS = FEATURES.map(({ geometry, properties }) =>
  placemark(geometry.coordinates, properties),
);

export function expectRefusal(content, pattern, ...filters) {
  expect(() => read(content, ...filters)).toThrow(
    expect.objectContaining({ name: "InputError", message: expect.stringMatching(pattern) }),
  );
}

/** Reads a header and rows, each a line of CSV. */
export const readLines = (lines, options = {}) =>
  readSites(Buffer.from(lines.join("\n")), { fileName: "list", ...options });

/** Three sites in degrees, with more columns and each site's values for them. */
export const threeSites = (columns, values, options = {}) =>
  readLines(
    [
      `lat,lon,${columns}`,
      ...["50,8", "50.01,8", "50,8.01"].map((at, site) => `${at},${[values].flat().at(site) ?? values}`),
    ],
    options,
  );

export const cellValues = ({ sites }, key) => sites.flatMap(({ cells }) => cells.map((cell) => cell[key]));

export const notesOf = ({ report }) => Object.values(report).flat().join("\n");
