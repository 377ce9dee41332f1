import { Resvg } from "@resvg/resvg-js";
import { DOMParser, parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/common/random";
import { chartSvg } from "../../src/plots/chart";
import { fitColourScale, PALETTES, parseColour, THEMES } from "../../src/plots/colours";
import { fieldSvg } from "../../src/plots/field";
import { mapSvg } from "../../src/plots/map";
import { packPolygons } from "../../src/propagation/buildings/packing";
import { packTerrain } from "../../src/propagation/terrain/packing";
import { hillsGrid } from "../../src/scenario/made-up-hills";
import { mappedPoints } from "../../src/scenario/places";
import { madeUpMap } from "../formats/made-up-map";

const options = { document: parseHTML("<html></html>").document };
const HOSTILE = '<script>&amp;"\u00A0\u0001\uD800';

/** resvg refuses anything that is not well-formed XML. */
function inspect(svg) {
  const { pixels, width } = new Resvg(svg, { font: { loadSystemFonts: false } }).render();
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  expect(svg.replace(/base64,[^"]*/, "")).not.toMatch(/NaN|Infinity|undefined/);
  const colourAt = (across, down) => {
    const image = root.querySelector("image");
    const [x, y, wide, high] = ["x", "y", "width", "height"].map((name) => Number(image.getAttribute(name)));
    const topPx = Number(/,(\d+)/.exec(image.closest("[transform]").getAttribute("transform"))[1]);
    const offset = 4 * (Math.floor(topPx + y + down * high) * width + Math.floor(x + across * wide));
    return [...pixels.subarray(offset, offset + 3)];
  };
  return { root, colourAt, texts: Array.from(root.querySelectorAll("text"), (text) => text.textContent) };
}

describe("a map", () => {
  it("has north up and east right, and a grey hole with a legend entry", () => {
    const { colourAt, texts } = inspect(mapSvg(madeUpMap(), options));
    expect(colourAt(0.03, 0.95)).toEqual(PALETTES.sequential[0]);
    expect(colourAt(0.97, 0.05)).toEqual(PALETTES.sequential.at(-1));
    const hole = colourAt(3.5 / 6, 2.5 / 4);
    expect(Math.max(...hole) - Math.min(...hole)).toBeLessThan(25);
    expect(texts).toEqual(expect.arrayContaining(["No fix", "Position error (m)", "East (m)", "Mill Lane"]));
  });

  it("records how to compute it again", () => {
    const map = madeUpMap({ origin: { latDeg: -33.5, lonDeg: 151 } });
    const { root, texts } = inspect(mapSvg(map, options));
    expect(JSON.parse(root.querySelector("metadata").textContent)).toMatchObject({
      scenario: map.scenario,
      engine: "reference",
      version: "9.8.7",
    });
    expect(texts.at(-1)).toBe(
      "otdoa-lab 9.8.7 · reference engine · seed 42 · 100 m step · origin 33.5° S, 151° E",
    );
  });

  it("shows a site on an edge that the step does not reach", () => {
    const sites = [
      { xM: 0, yM: 0 },
      { xM: 500, yM: 0 },
      { xM: 590, yM: 390, name: "On the wall" },
    ].map((site) => ({ ...site, cells: [{}] }));
    expect(inspect(mapSvg(madeUpMap({ areaM: [0, 0, 590, 390], sites }), options)).texts).toContain(
      "On the wall",
    );
  });

  it("says on the bar when the scale clips", () => {
    const errorAt = (xM, yM) => (xM === 0 && yM === 0 ? 4000 : 10 + xM / 100);
    expect(inspect(mapSvg(madeUpMap({ stepM: 10, errorAt }), options)).texts).toContain(
      "Scale clipped: max 4000",
    );
    expect(mapSvg(madeUpMap(), options)).not.toContain("clipped");
  });

  it.each([
    ["one row", { areaM: [0, 0, 5000, 0] }],
    ["one column", { areaM: [0, 0, 0, 5000] }],
    ["one point", { areaM: [0, 0, 0, 0] }],
    ["no fix at all", { errorAt: () => Number.NaN }],
    ["one value", { errorAt: () => 6 }],
  ])("is drawn at the size asked for with %s", (_, settings) => {
    const { root } = inspect(
      mapSvg(madeUpMap(settings), { ...options, theme: "dark", widthPx: 400, heightPx: 360 }),
    );
    expect(root.getAttribute("viewBox")).toBe("0 0 400 360");
  });

  it("stays small with 4 million points and 50,000 sites", () => {
    const sites = Array.from({ length: 50_000 }, (_, index) => ({ xM: 8 * (index % 250), yM: 0.04 * index }));
    const grid = { x0M: 0, y0M: 0, stepM: 1, columns: 2000, rows: 2000 };
    const values = new Float32Array(4e6).map((_, index) => index);
    const svg = fieldSvg(
      {
        grid,
        values,
        label: "Index",
        contours: true,
        sites: sites.map((site) => ({ ...site, cells: [{}] })),
      },
      options,
    );
    expect(svg.length).toBeLessThan(2e6);
    expect(inspect(svg).texts).not.toContain("BS 1");
  });

  it("shows footprints and the region, and calls neither a hole", () => {
    const box = (x0, y0, x1, y1) =>
      packPolygons([{ ringsM: [[x0, y0, x1, y0, x1, y1, x0, y1]], heightM: 9 }]);
    const places = { buildings: box(80, -20, 120, 20), region: box(-120, -150, 400, 250) };
    const map = madeUpMap({ ...places, propagation: "uma" });
    const { colourAt, texts } = inspect(mapSvg({ ...map, mapped: mappedPoints(places, map.grid) }, options));
    const isColoured = (rgb) => Math.max(...rgb) - Math.min(...rgb) > 40;
    expect(colourAt(3.5 / 6, 2.5 / 4)).toEqual(parseColour(THEMES.light.building));
    expect([1.2, 1.4, 3.85].map((column) => isColoured(colourAt(column / 6, 2.5 / 4)))).toEqual([
      false,
      true,
      true,
    ]);
    expect(texts).toEqual(expect.arrayContaining(["Building", "Outside the region"]));
    expect(texts).not.toContain("No fix");
  });

  it("names a forecast's technique, conditions and drop", () => {
    const words = (settings) => inspect(mapSvg(madeUpMap(settings), options)).texts.join(" ");
    expect(words({ preset: "uma-lte", technique: "multi-rtt" })).toContain(
      "round trips · baseline conditions · one random drop",
    );
    expect(words({ preset: "uma-lte", conditions: "field" })).toContain(
      "field conditions · a drop for each fix",
    );
    expect(words({})).not.toMatch(/drop|conditions/);
  });

  it("lights a hill from the north-west, leaves the plain's colour, and credits the terrain", () => {
    const hill = hillsGrid([{ xM: 50, yM: 50, heightM: 30, sigmaM: 40 }], 100, [-400, -400, 400, 400], 10);
    const terrain = packTerrain({ ...hill, attribution: "Made-up survey" });
    const [plain, hilly] = [null, terrain].map((terrain) =>
      inspect(mapSvg(madeUpMap({ propagation: "uma", errorAt: () => 6, terrain }), options)),
    );
    const gainAt = (across, down) => hilly.colourAt(across, down)[1] - plain.colourAt(across, down)[1];
    expect([gainAt(0.46, 0.42), gainAt(0.54, 0.58), gainAt(0.95, 0.95)].map(Math.sign)).toEqual([1, -1, 0]);
    expect(hilly.texts.at(-1)).toContain("Made-up survey");
  });

  it("shows another layer by its name, or says which there are", () => {
    const map = { ...madeUpMap(), rsrpDbm: new Float32Array(24).fill(-80) };
    expect(inspect(mapSvg(map, { ...options, layer: "rsrp_dbm" })).texts).toContain("RSRP (dBm)");
    expect(() => mapSvg(map, { ...options, layer: "vertical_error_m" })).toThrow(/Use error_m or rsrp_dbm/);
  });

  it("draws no contours through noise, and names few of many sites", () => {
    const random = new Random(1);
    const sites = Array.from({ length: 60 }, () => ({
      xM: 50 * random.gaussian(),
      yM: 40 * random.gaussian(),
      cells: [{}],
    }));
    const lengths = [0, 8].map((noiseM) => {
      const errorAt = (xM) => 60 + xM / 10 + noiseM * random.gaussian();
      const { root, texts } = inspect(mapSvg(madeUpMap({ stepM: 4, errorAt, sites }), options));
      expect(texts.filter((text) => text.startsWith("BS ")).length).toBeLessThanOrEqual(8);
      return [...root.querySelectorAll('[aria-label="contours"] path')]
        .map((path) => path.getAttribute("d"))
        .join("").length;
    });
    expect([lengths[0] > 1000, lengths[1]]).toEqual([true, 0]);
  });

  it("keeps a site's name as text", () => {
    const sites = [0, 100, 200].map((xM) => ({ xM, yM: 0, cells: [{}], name: xM ? HOSTILE : "<b>&lt;" }));
    const { root, texts } = inspect(mapSvg(madeUpMap({ sites }), options));
    expect(root.querySelector("script, b")).toBeNull();
    expect(texts).toContain("<b>&lt;");
  });

  it("lists a categorical layer's values in the legend", () => {
    const { grid, servingSite: values } = madeUpMap();
    const scale = fitColourScale([values], { kind: "categorical" });
    const { texts, colourAt } = inspect(
      fieldSvg({ grid, values, scale, label: "Site", categoryLabel: (value) => `BS ${value + 1}` }, options),
    );
    expect(texts.slice(-3)).toEqual(["BS 1", "BS 2", "BS 3"]);
    expect(colourAt(0.25, 0.5)).toEqual(PALETTES.categorical[1]);
  });
});

describe("a chart", () => {
  const axes = { x: { label: "Error (m)", log: true }, y: { label: "Share" } };

  it.each(["line", "line-dots", "step", "stem", "dots", "area"])(
    "draws a %s series with its legend",
    (kind) => {
      const series = [{ kind, label: "EPA", colour: "#123456", x: [1, 10, 100], y: [0, 0.5, 1] }];
      const { root, texts } = inspect(
        chartSvg({ ...axes, series, rules: [{ axis: "y", value: 0.67, label: "67%" }] }, options),
      );
      expect(root.querySelector('g[fill="#123456"], g[stroke="#123456"]').children.length).toBeGreaterThan(0);
      expect(texts).toEqual(expect.arrayContaining(["EPA", "67%", "Error (m)", "Share", "100"]));
    },
  );

  it("leaves a gap where a point cannot be shown", () => {
    const series = [{ x: [0, 1, 2, 3, 4, 5], y: [1, 1, 2, Infinity, 2, 3] }];
    const { root } = inspect(chartSvg({ ...axes, series }, options));
    expect(root.querySelector('[aria-label="line"] path').getAttribute("d").replace(/[^ML]/g, "")).toBe(
      "MLML",
    );
  });

  it("keeps every label as text, and needs no data", () => {
    const series = [{ label: HOSTILE, x: [], y: [] }];
    const rules = [{ axis: "x", value: 1, label: HOSTILE }];
    const { root, texts } = inspect(
      chartSvg({ title: HOSTILE, x: { label: HOSTILE }, y: axes.y, series, rules }, options),
    );
    expect(root.querySelector("script")).toBeNull();
    expect(texts.filter((text) => text.startsWith("<script>&amp;"))).toHaveLength(4);
  });
});
