import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/common/errors";
import { withReaders } from "../../../src/formats/containers/on-demand";
import { kindsOf, readDroppedPlace, readDroppedSites } from "../../../src/formats/dropped-files";
import { crsOf } from "../../../src/formats/geodata/crs";
import { toLocalM } from "../../../src/formats/geodata/projection";
import { parseScenario } from "../../../src/scenario/parse";
import { bytesOf, roofM } from "../places/made-up-places";
import { notesOf } from "../sites/made-up-lists";

const named = (name, content = bytesOf(name)) => ({ name, bytes: () => Buffer.from(content) });
const ZIP = named("town-shapefiles.zip");
const PACKAGE = named("town.gpkg", gunzipSync(bytesOf("town.gpkg.gz")));
const PACKAGE_BYTES = [...PACKAGE.bytes().entries()].flatMap(([at, byte]) => (byte ? [at] : []));
const PARTS = Object.entries(unzipSync(ZIP.bytes())).map(([name, bytes]) => named(name, bytes));
const part = (name) => PARTS.find((file) => file.name === name);
const { sites, origin } = await readDroppedSites(named("town-sites.csv"), []);

/** The made-up town as OpenStreetMap has it: the courtyard's house is a relation of three ways. */
const NODES = [
  [-0.748, 52.501],
  [-0.747, 52.501],
  [-0.747, 52.502],
  [-0.748, 52.502],
  [-0.7477, 52.5013],
  [-0.7477, 52.5017],
  [-0.7473, 52.5017],
  [-0.7473, 52.5013],
  [-0.745, 52.503],
  [-0.7445, 52.503],
  [-0.7445, 52.5034],
];
const ELEMENTS = [
  ...NODES.map(([lon, lat], id) => ({ type: "node", id, lon, lat })),
  { type: "node", id: 20, lon: -0.746, lat: 52.5, tags: { amenity: "bench" } },
  ...[
    [-0.75, 52.5],
    [-0.74, 52.5125],
    [-0.725, 52.495],
  ].map(([lon, lat], id) => ({ type: "node", id: 30 + id, lon, lat, tags: { man_made: "mast" } })),
  { type: "way", id: 1, nodes: [0, 1, 2] },
  { type: "way", id: 2, nodes: [0, 3, 2] },
  { type: "way", id: 3, nodes: [4, 5, 6, 7, 4] },
  { type: "way", id: 4, nodes: [8, 9, 10, 8], tags: { building: "yes" } },
  { type: "way", id: 5, nodes: [0, 1, 2, 3, 0], tags: { barrier: "fence", height: "40" } },
  { type: "way", id: 6, nodes: [8, 9, 99, 8], tags: { building: "yes", height: "70" } },
  {
    type: "relation",
    id: 1,
    members: [3, 1, 2].map((ref) => ({ type: "way", ref, role: ref === 3 ? "inner" : "outer" })),
    tags: { type: "multipolygon", building: "yes", height: "18.5" },
  },
];
const attributes = (members) =>
  Object.entries(members)
    .map(([key, value]) => `${key}="${value}"`)
    .join(" ");
const asXml = ({ type, nodes = [], members = [], tags = {}, ...rest }) =>
  `<${type} ${attributes(rest)}>${[
    ...nodes.map((ref) => `<nd ref="${ref}"/>`),
    ...members.map((member) => `<member ${attributes(member)}/>`),
    ...Object.entries(tags).map(([k, v]) => `<tag ${attributes({ k, v })}/>`),
  ].join("")}</${type}>`;
const OSM = named(
  "map.osm",
  `<?xml version="1.0"?>\n<osm version="0.6">${ELEMENTS.map(asXml).join("\n")}</osm>`,
);
const OVERPASS = named("export.json", JSON.stringify({ elements: ELEMENTS }));
const WKT = named("town-buildings.csv");

/** The shapefiles and the GeoPackage were written by GDAL from the tables, in the British grid and in UTM. */
describe("the same town", () => {
  it.each([ZIP, PACKAGE, part("sites.shp")])("has its sites in $name", async (file) => {
    const list = await readDroppedSites(file, PARTS);
    const near = sites.map((site) => ({
      ...site,
      xM: expect.closeTo(site.xM, 1),
      yM: expect.closeTo(site.yM, 1),
    }));
    expect([list.origin, list.sites]).toEqual([origin, near]);
  });

  it.each([OSM, OVERPASS])("has its masts, and no bench, in $name", async (file) =>
    expect((await readDroppedSites(file, [])).sites.map(({ xM }) => xM)).toEqual(sites.map(({ xM }) => xM)),
  );

  it.each([
    ZIP,
    PACKAGE,
    part("buildings.shp"),
    OSM,
    OVERPASS,
    WKT,
    named("unquoted.csv", String(WKT.bytes()).replaceAll('"', "")),
  ])("has its buildings in $name", async (file) => {
    const { buildings } = await readDroppedPlace("buildings", file, PARTS, { sites, origin });
    // Just within and without the west wall, in the courtyard, and in the next house.
    const roofsM = [
      [-0.74799, 52.5015],
      [-0.74801, 52.5015],
      [-0.7475, 52.5015],
      [-0.7446, 52.5031],
    ].map(([lonDeg, latDeg]) => {
      const { xM, yM } = toLocalM(origin, { lonDeg, latDeg });
      return roofM(buildings, xM, yM);
    });
    expect(roofsM).toEqual([18.5, 0, 0, 10]);
  });

  it.each([ZIP, PACKAGE])(
    "has its region in the likeliest layer of $name, or in the one that is named",
    async (file) => {
      const read = (layer?) => readDroppedPlace("region", file, [], { sites, origin, layer });
      expect(notesOf(await read())).toMatch(/1 polygon.*layer boundary.*--filter region_layer=NAME/s);
      expect(notesOf(await read("Buildings"))).toContain("3 polygons");
      await expect(read("roads")).rejects.toThrow(/no layer "roads".*boundary/);
    },
  );
});

describe("a shapefile", () => {
  const without = (ending) => PARTS.filter(({ name }) => !name.endsWith(ending));

  it("without its .prj takes --crs, and says what is missing", async () => {
    const read = (crs?) =>
      readDroppedPlace("buildings", part("buildings.shp"), without(".prj"), { sites, origin, crs });
    await expect(read()).rejects.toThrow(/far from the sites.*--crs/);
    expect(notesOf(await read("EPSG:27700"))).toContain("buildings.prj is not with the .shp file");
  });

  it("leaves out a deleted row, and goes by its index past an old shape", async () => {
    const [shp, shx, dbf] = ["shp", "shx", "dbf"].map((ending) => part(`sites.${ending}`).bytes());
    const moved = Buffer.concat([shp, shp.subarray(100, 128)]);
    shx.writeUInt32BE(shp.length / 2, 100);
    moved.fill(0, 112, 128);
    const files = [
      named("a.shp", moved),
      named("A.SHX", shx),
      named("a.dbf", dbf),
      named("a.prj", part("sites.prj").bytes()),
    ];
    expect((await readDroppedSites(files[0], files)).origin).toEqual(origin);
    dbf.write("*", dbf.readUInt16LE(8));
    await expect(readDroppedSites(files[0], files)).rejects.toThrow(/gives 2 sites/);
  });
});

it("tells dropped files apart", async () => {
  const files = [named("town-sites.csv"), WKT, named("town-boundary.csv"), OSM, named("panel.msi", "")];
  expect(await kindsOf(files)).toEqual(["sites", "buildings", "region", "buildings", "companion"]);
  expect(await kindsOf([files[4]])).toEqual(["antenna"]);
  expect(await kindsOf([named("city-height-in-feet.geojson")])).toEqual(["buildings"]);
  const kinds = await kindsOf(PARTS);
  expect(kinds.filter((kind) => kind !== "companion")).toEqual(["region", "buildings", "sites"]);
  await expect(kindsOf([part("sites.dbf")])).rejects.toThrow(/together with its .shp/);
});

it.each([
  ["radio", ["NR", "NR", "NR", "LTE"], "nr"],
  ["nrarfcn", [633_334, 633_334, 633_334], "nr"],
  ["earfcn", [1300, 1300, 1300], "lte"],
])("takes a dropped list's radio from its %s", async (column, values, radio) => {
  const text = [
    `x_m,y_m,${column}`,
    ...values.map((value, index) => `${index * 99},${index ** 2},${value}`),
  ].join("\n");
  expect((await readDroppedSites(named("list.csv", text), [])).radio).toBe(radio);
});

/** Each position is GDAL's for that place, and Helmert's shifts are good to 10 m. The index's own datum shifts are wrong or missing for the first five. */
it.each([
  ["28992", 143578.0, 471894.9, 5.22, 52.235],
  ["31370", 156471.9, 133806.5, 4.46, 50.515],
  ["7415", 143578.0, 471894.9, 5.22, 52.235],
  ["27700", 468748.6, 233978.3, -1, 52],
  ["27572", 550600.0, 2194095.9, 1.69, 46.745],
  ["2326", 832985.1, 825093.9, 114.145, 22.365],
  ["2263", 1255184.7, 266866.2, -73.02, 40.895],
  ["2048", -474.4, 3499716.7, 19.005, -31.62],
  ["30169", -6044.5, -260477.1, 139.765, 33.655],
])("places EPSG:%s as GDAL does", async (code, x, y, lonDeg, latDeg) => {
  const place = (await withReaders(() => crsOf(code, "file"))).toLatLon(x, y);
  const { xM, yM } = toLocalM({ lonDeg, latDeg }, place);
  expect(Math.hypot(xM, yM)).toBeLessThan(10);
});

it.each([
  ["Transverse_Mercator_South_Orientated", 1],
  ["Transverse_Mercator", -1],
])("places a .prj of a Lo grid, as %s with a scale of %d, where GDAL does", async (projection, scale) => {
  const prj =
    'PROJCS["Hartebeesthoek94_Lo29",GEOGCS["GCS_Hartebeesthoek_1994",DATUM["D_Hartebeesthoek_1994",' +
    'SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],' +
    `PROJECTION["${projection}"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],` +
    `PARAMETER["Central_Meridian",29.0],PARAMETER["Scale_Factor",${scale}.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`;
  const crs = await withReaders(() => crsOf(prj, "file"));
  const place = crs.toLatLon(60_000, 2_900_000);
  expect(place).toEqual({ lonDeg: expect.closeTo(28.399652, 5), latDeg: expect.closeTo(-26.207841, 5) });
  expect(crs.fromLatLon(place)).toEqual([expect.closeTo(60_000, 1), expect.closeTo(2_900_000, 1)]);
});

it("gives a valid scenario or an InputError for any damaged file", async () => {
  const files = [...PARTS.filter(({ name }) => !name.startsWith("boundary")), PACKAGE, OSM, OVERPASS, WKT];
  const outcomes = new Set();
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(
    fc.constantFrom(...files),
    edits,
    fc.nat(9),
    async (whole, changes, cut) => {
      const bytes = whole.bytes();
      // Most of a database is empty pages.
      const filled = whole === PACKAGE ? PACKAGE_BYTES : [...bytes.keys()];
      for (const [at, byte] of changes) bytes[filled[at % filled.length]] = byte;
      const damaged = named(whole.name, cut === 0 ? bytes.subarray(0, changes[0][0] % bytes.length) : bytes);
      const all = [...PARTS, damaged];
      const main = all.findLast(({ name }) => name === whole.name.replace(/\.(?:dbf|shx|prj)$/, ".shp"));
      const reads = [() => readDroppedSites(main, all), () => readDroppedPlace("buildings", main, all)];
      for (const read of reads) {
        const result = await read().catch((error) =>
          error instanceof InputError ? undefined : Promise.reject(error),
        );
        if (result)
          parseScenario({
            preset: "uma",
            sites: result.sites,
            buildings: result.buildings,
            origin: result.origin,
          });
        outcomes.add(Boolean(result));
      }
    },
  );
  await fc.assert(property, { seed: 12_128, numRuns: 300 });
  expect(outcomes).toEqual(new Set([true, false]));
});
