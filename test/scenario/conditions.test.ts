import { describe, expect, it } from "vitest";
import { FlagReader } from "../../src/cli/scenario-flags";
import { gridPoint } from "../../src/common/grid";
import { antennaHeightM } from "../../src/network/heights";
import { serviceRadiusM } from "../../src/network/service-area";
import { hallAreaM } from "../../src/scenario/hall";
import { scenarioGrid } from "../../src/scenario/layout";
import { hallNotes } from "../../src/scenario/notes";
import { compactScenario, editScenario, parseScenario } from "../../src/scenario/parse";
import { isInRegion, mappedPoints } from "../../src/scenario/places";
import { scenarioSites } from "../../src/scenario/sites";
import { withSites } from "../../src/scenario/with-sites";

const at = (...places) => places.map(([xM, yM]) => ({ xM, yM }));
const sites = at([0, 0], [400, 0], [0, 300], [400, 300]);
const field = (settings) => parseScenario({ conditions: "field", ...settings });
const flagged = async (file, flags) => (await new FlagReader().apply(file, flags)).scenario;

describe("field conditions", () => {
  it("lie between the preset and the user's settings", () => {
    expect(field({ preset: "uma", tiltDeg: 12 })).toEqual({
      ...parseScenario({ preset: "uma" }),
      ...{ conditions: "field", antenna: "panel", timingErrorNs: 4, syncErrorNs: 50, drops: "each" },
      ...{ interference: "reuse-6", mutingLength: 8, reportStepNs: 2.03 },
    });
    expect(field({ preset: "uma-lte" })).toMatchObject({ tiltDeg: 6, reportStepNs: 32.55 });
    expect(field({ preset: "inh" })).toMatchObject({
      ...{ antenna: "isotropic", interference: "coordinated", syncErrorNs: 0, timingErrorNs: 4 },
      ...{ areaM: [-60, -25, 60, 25], isdM: 20, rowDistanceM: 25 },
    });
  });

  it("take a drop for each fix only where there are fixes from a table", () => {
    expect(field({ preset: "uma", metric: "noise-bound" }).drops).toBe("one");
    const perPoint = editScenario(field({ preset: "uma" }), { method: "per-point" });
    expect(perPoint.drops).toBe("one");
    expect(editScenario(perPoint, { method: "table" }).drops).toBe("each");
  });

  it("map the service area of own sites, unless an area is given", () => {
    const scenario = field({ preset: "uma", sites });
    expect(scenario.region).toBe("sites");
    expect(Object.keys(compactScenario(scenario))).toEqual(["version", "preset", "conditions", "sites"]);
    expect(editScenario(scenario, { areaM: [0, 0, 9, 9] }).region).toBeNull();
    expect(editScenario(scenario, { conditions: "baseline" })).toEqual(
      parseScenario({ preset: "uma", sites }),
    );
  });
});

describe("the service area", () => {
  const scattered = Array.from({ length: 60 }, (_, site) => ({
    xM: 3000 * Math.sin(site * site) ** 3,
    yM: 2000 * Math.cos(7 * site * site),
  }));
  it.each([
    ["four sites", { sites }],
    ["a hexagonal grid", {}],
    ["a square grid", { layout: "rectangular" }],
    [
      "a dense town among villages",
      {
        sites: [...scattered, ...scattered.slice(0, 40).map(({ xM, yM }) => ({ xM: xM / 20, yM: yM / 20 }))],
      },
    ],
    ["scattered sites, some twice", { sites: [...scattered, ...scattered.slice(0, 9)] }],
  ])("of %s is every point within the radius of one", (_, settings) => {
    const scenario = parseScenario({ ...settings, region: "Sites", stepM: 37 });
    const placed = scenarioSites(scenario);
    const thirdsM = placed
      .map((a) => placed.map((b) => Math.hypot(a.xM - b.xM, a.yM - b.yM)).sort((x, y) => x - y)[3])
      .sort((x, y) => x - y);
    const radiusM = (thirdsM[(placed.length - 1) >> 1] + thirdsM[placed.length >> 1]) / 2;
    expect(serviceRadiusM(placed)).toBeCloseTo(radiusM, 2);
    const grid = scenarioGrid(scenario);
    expect(grid.x0M).toBeLessThanOrEqual(Math.min(...placed.map(({ xM }) => xM)) - 0.999 * radiusM);
    const wrong = mappedPoints(scenario, grid).filter((isMapped, point) => {
      const { xM, yM } = gridPoint(grid, point);
      const share = Math.min(...placed.map((site) => Math.hypot(site.xM - xM, site.yM - yM))) / radiusM;
      return Math.abs(share - 1) > 0.001 && share < 1 !== Boolean(isMapped);
    });
    expect(wrong).toHaveLength(0);
  });

  it("stays as it was when a site is added", () => {
    const scenario = field({ preset: "uma", sites });
    const more = editScenario(scenario, withSites(scenario, [...sites, { xM: 800, yM: 0 }]));
    expect([isInRegion(more, 890, 0), isInRegion(more, 910, 0)]).toEqual([true, false]);
    expect(editScenario(scenario, withSites(scenario, scenario.sites)).region).toBe("sites");
  });
});

describe("a hall of one's own", () => {
  const hall = { preset: "inf-dh", hallM: [80, 40, 10] };

  it("sets the area and spreads the grid", () => {
    const scenario = parseScenario(hall);
    expect(scenario.areaM).toEqual([-40, -20, 40, 20]);
    expect(scenarioSites(scenario).at(-1)).toMatchObject({ xM: expect.closeTo(33.3, 1), yM: 13.33 });
    expect(hallNotes(scenario)).toEqual([]);
    expect(hallNotes(parseScenario({ ...hall, isdM: 20 }))[0]).toMatch(/^6 of 18 sites lie outside the hall/);
  });

  it.each([
    [at([5, 5], [75, 5], [40, 35], [85, 35]), [0, 0, 80, 40], 1],
    [at([-35, -15], [35, -15], [0, 15]), [-40, -20, 40, 20], 0],
    [at([1000, 500], [1060, 500], [1030, 530]), [990, 495, 1070, 535], 0],
  ])("lies where its sites are %#", (own, floorM, warnings) => {
    const scenario = parseScenario({ ...hall, sites: own });
    expect([scenario.areaM, hallAreaM(scenario)]).toEqual([floorM, floorM]);
    expect(hallNotes(scenario)).toHaveLength(warnings);
  });

  it("hangs the sites no higher than its ceiling, unless they or an earlier release say so", () => {
    const low = { ...hall, hallM: [80, 40, 5] };
    const heightM = (input) => antennaHeightM(parseScenario(input), { xM: 0, yM: 0 });
    expect([hall, low, { ...low, siteHeightM: 6 }, { version: 1, ...low }].map(heightM)).toEqual([
      8, 5, 6, 8,
    ]);
    expect(heightM(compactScenario(parseScenario(low)))).toBe(5);
    expect(heightM({ version: 1, propagation: "inf-sh", hallM: low.hallM })).toBe(8);
  });

  it("leaves the numbers of a file from an earlier release alone", () => {
    const stored = parseScenario({ version: 1, ...hall });
    expect(stored).toEqual({ ...parseScenario({ preset: "inf-dh" }), hallM: hall.hallM });
    expect(parseScenario(compactScenario(stored))).toEqual(stored);
    expect(scenarioGrid(parseScenario({ version: 1, ...hall, sites }))).toEqual(
      scenarioGrid(parseScenario({ preset: "inf-dh", sites })),
    );
  });
});

it("takes switches and other names from flags and sweeps", async () => {
  const flags = { preset: "uma", "solve-height": true, interference: "COMB", region: "sites" };
  expect(await flagged({}, flags)).toMatchObject({
    solveHeight: true,
    interference: "reuse-6",
    region: "sites",
  });
  expect((await flagged({ solveHeight: true }, { ...flags, "solve-height": "off" })).solveHeight).toBe(false);
});
