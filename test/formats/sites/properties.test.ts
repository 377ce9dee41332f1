import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/common/errors";
import { parseScenario } from "../../../src/scenario/parse";
import { kml, workbook, zip } from "../made-up-files";
import { csv, FEATURES, geojson, HEADER, PLACEMARKS, point, ROWS, read } from "./made-up-lists";

const RUNS = { seed: 36_211, numRuns: 200 };

/** True if the content was read, and false if it was refused. Anything else throws. */
function isRead(content, ...filters) {
  let list: ReturnType<typeof read>;
  try {
    list = read(content, ...filters);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
  expect(parseScenario({ sites: list.sites, origin: list.origin }).sites).toEqual(list.sites);
  return true;
}

/** Also checks that the inputs reach both outcomes. */
function checkReadOrRefused(inputs) {
  const outcomes = new Set();
  fc.assert(
    fc.property(inputs, (input) => void outcomes.add(isRead(...input))),
    RUNS,
  );
  expect(outcomes).toEqual(new Set([true, false]));
}

const awkward = fc.oneof(
  fc.string(),
  fc.double().map(String),
  fc.constantFrom("", "90", "-180", "1e999", "0;0", ";", "0 W", "__proto__", "5 constructor", '"', "1,500"),
);

describe("any input gives a valid scenario or an InputError", () => {
  it("for random bytes, gzipped or not, and for damaged files", () => {
    const files = [csv(), geojson(FEATURES)].flatMap((text) => [
      Buffer.from(text),
      Buffer.from(text, "utf16le"),
      gzipSync(text),
    ]);
    const damaged = fc
      .tuple(fc.constantFrom(...files), fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 4 }))
      .map(([file, at, cut, bytes]) =>
        Buffer.concat([file.subarray(0, at % file.length), bytes, file.subarray((at % file.length) + cut)]),
      );
    const random = fc.uint8Array({ maxLength: 300 });
    checkReadOrRefused(
      fc.tuple(
        fc.oneof(
          damaged,
          random,
          random.map((bytes) => gzipSync(bytes)),
        ),
      ),
    );
  });

  it("for damaged XML within workbooks and KMZ, and for damaged zip files, which never give other sites", () => {
    const pieces = fc.constantFrom(
      "",
      "<",
      ">",
      '"',
      "&",
      "</row>",
      "<c>",
      "<Placemark>",
      "</Folder>",
      "9e9",
      ",",
      "ZZZZ",
    );
    const spliced = (xml) =>
      fc
        .tuple(fc.nat(xml.length), fc.nat(12), pieces)
        .map(([at, cut, piece]) => xml.slice(0, at) + piece + xml.slice(at + cut));
    const book = workbook({ Cells: [HEADER, ...ROWS] });
    const entries = Object.entries(unzipSync(book));
    const books = entries.map(([name, bytes]) =>
      spliced(strFromU8(bytes)).map((xml) => zip({ ...Object.fromEntries(entries), [name]: xml }, 0)),
    );
    checkReadOrRefused(
      fc.tuple(
        fc.oneof(
          ...books,
          spliced(kml(...PLACEMARKS)).map((xml) => zip({ "doc.kml": xml }, 0)),
        ),
      ),
    );

    const { sites } = read(csv());
    const isSameOrRefused = (archive, at, bit) => {
      const damaged = Buffer.from(archive);
      damaged[at % damaged.length] ^= 1 << bit;
      if (isRead(damaged)) expect(read(damaged).sites).toEqual(sites);
    };
    fc.assert(
      fc.property(fc.constantFrom(book, zip({ "a.csv": csv() }, 0)), fc.nat(), fc.nat(7), isSameOrRefused),
      RUNS,
    );
  });

  it("for awkward cells and filters", () => {
    const headers = [
      HEADER,
      ["site", "x_km", "y_km", "az1", "az2", "power (W)"],
      ["radio", "y", "x", "muting", "mnc", "band"],
      ["cell", "纬度", "经度", "samples", "height", "tilt"],
      ["wkt", "lat_deg", "lat_min", "4G", "earfcn", "eNodeB"],
    ];
    const changes = fc.array(fc.tuple(fc.nat(ROWS.length - 1), fc.nat(HEADER.length - 1), awkward), {
      maxLength: 3,
    });
    const filters = fc.array(
      fc.oneof(
        fc.string(),
        awkward.map((value) => `pci=${value}`),
      ),
      { maxLength: 1 },
    );
    const table = ([header, changed, some]) => {
      const rows = structuredClone(ROWS);
      for (const [row, column, text] of changed) rows[row][column] = text;
      return [csv([header, ...rows]), ...some];
    };
    checkReadOrRefused(fc.tuple(fc.constantFrom(...headers), changes, filters).map(table));
  });

  it("for any JSON in any part of a feature collection", () => {
    const any = fc.jsonValue({ maxDepth: 2 });
    const feature = fc.oneof(
      any,
      fc.tuple(any, any).map(([coordinates, properties]) => point(coordinates, properties)),
      fc.tuple(any, any).map(([lon, azimuth]) => point([lon, 52.5], { azimuth })),
      any.map((coordinates) => ({ geometry: { type: "MultiPoint", coordinates } })),
    );
    const crs = fc.oneof(
      any,
      fc.constantFrom(3857, 32_632, 27_700).map((code) => ({ properties: { name: `EPSG:${code}` } })),
    );
    checkReadOrRefused(
      fc.tuple(feature, crs).map(([extra, system]) => [geojson([...FEATURES, extra], { crs: system })]),
    );
  });

  it("for sites anywhere on Earth, the poles included", () => {
    const degrees = (most) => fc.double({ min: -most, max: most, noNaN: true });
    const around = ([latDeg, lonDeg, offsets]) => [
      csv([
        ["lat", "lon"],
        ...offsets.map(([north, east]) => [
          Math.max(-90, Math.min(90, latDeg + north)),
          ((lonDeg + east + 540) % 360) - 180,
        ]),
      ]),
    ];
    const offsets = fc.array(fc.tuple(degrees(10), degrees(180)), { minLength: 3, maxLength: 5 });
    checkReadOrRefused(fc.tuple(degrees(90), degrees(180), offsets).map(around));
  });
});
