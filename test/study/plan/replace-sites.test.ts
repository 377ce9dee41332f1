import { median } from "d3-array";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { planCsv } from "../../../src/formats/exports/plan-csv";
import { newSiteTable, planText, shortfallNotes } from "../../../src/formats/plan-text";
import { planSvg } from "../../../src/plots/plan/plan-figure";
import { parseScenario } from "../../../src/scenario/parse";
import { isInRegion } from "../../../src/scenario/places";
import { patchExcesses } from "../../../src/study/plan/patches";
import { cellsOf, ENGINE, planSites, QUICK, randomSites, targetShare } from "./support";

/** The bound keeps the maps instant, and with nothing left to chance no layout wins by luck. */
const HALL = {
  conditions: "field",
  metric: "noise-bound",
  rb: 24,
  txPowerDbm: -25,
  los: "always",
  shadowingDb: 0,
};

/** Every grid of full rows: in the middles of its cells, nearer the walls, and on them. */
function* gridsOf([lengthM, widthM], count) {
  const along = (sideM, sites, inset) =>
    Array.from({ length: sites }, (_, index) => sideM * ((index + inset) / (sites - 1 + 2 * inset) - 0.5));
  for (let rows = 2; rows <= count / 2; rows++) {
    for (const inset of count % rows === 0 ? [0.5, 0.25, 0] : []) {
      yield along(widthM, rows, inset).flatMap((yM) =>
        along(lengthM, count / rows, inset).map((xM) => ({ xM, yM, cells: [{}] })),
      );
    }
  }
}

describe("radios that are placed from nothing", () => {
  it.each([
    ["inf-sh", [80, 40, 10], 6, 0.5],
    ["inh", [150, 15, 3], 4, 2],
    ["inf-dh", [50, 50, 10], 4, 0.6],
  ])("are at least as good as the best grid in %s of %j m", async (preset, hallM, add, targetM) => {
    const scenario = { ...HALL, timingErrorNs: 0, preset, hallM, targetM, stepM: 1 };
    const plan = await planSites(scenario, { ...ENGINE, add, replace: true });
    expect(plan.scenario.sites).toHaveLength(add);
    for (const { xM, yM } of plan.added)
      expect(Math.max(Math.abs(xM) / hallM[0], Math.abs(yM) / hallM[1])).toBeLessThanOrEqual(0.5);
    expect(plan.after.map.grid).toEqual(plan.before.map.grid);
    expect(await targetShare(plan.scenario)).toBe(plan.after.share);
    let best = 0;
    for (const sites of gridsOf(hallM, add))
      best = Math.max(best, await targetShare({ ...plan.scenario, sites }));
    // A goal that every layout meets, or none, would prove nothing.
    expect(Math.abs(best - 0.5)).toBeLessThan(0.45);
    expect(plan.after.share).toBeGreaterThanOrEqual(best);
  });

  it("say what limits a goal that is out of reach, and still spread over the hall", async () => {
    const scenario = {
      ...HALL,
      preset: "inh",
      hallM: [40, 20, 3],
      txPowerDbm: 24,
      syncErrorNs: 20,
      targetM: 0.3,
      stepM: 4,
    };
    const plan = await planSites(scenario, { ...ENGINE, add: 4, replace: true });
    expect(plan).toMatchObject({ replaced: true, improved: false, after: { share: 0 } });
    expect(plan.limits[0].cause).toBe("clocks");
    expect(shortfallNotes(plan)[0]).toMatch(/out of reach in 100% of the area.*perfect clocks/);
    expect(new Set(plan.added.map(({ xM, yM }) => `${xM > 0} ${yM > 0}`)).size).toBe(4);
  });

  it("are judged at the goal's percentile, and drawn without the preset's grid", async () => {
    const hall = { ...HALL, preset: "inh", hallM: [40, 20, 3], txPowerDbm: 24, syncErrorNs: 7, stepM: 4 };
    const scenario = {
      ...hall,
      metric: "percentile-bound",
      channel: "AWGN",
      estimator: "first-peak",
      trials: 100,
    };
    const plan = await planSites(scenario, { ...ENGINE, add: 3, replace: true, rule: "rel16-indoor" });
    const { medianM, notes } = planText(plan);
    expect(medianM).toBeCloseTo(median(plan.after.map.errorMByPercentile.get(80)), 4);
    expect(medianM).toBeLessThan(plan.after.map.summary.errorM.median);
    expect(notes[0]).toMatch(/A regular grid of 12 sites meets it in \d+%/);
    const svg = planSvg(plan, { document: parseHTML("<html></html>").document });
    expect(svg).toContain("Planned: ");
    expect(svg).not.toContain("Before");
  });

  it("say where it is the vertical limit that they miss", async () => {
    const scenario = {
      ...HALL,
      preset: "inh",
      hallM: [60, 40, 3],
      txPowerDbm: 24,
      solveHeight: true,
      stepM: 5,
    };
    const plan = await planSites(scenario, { ...ENGINE, add: 4, replace: true, rule: "e911-indoor" });
    expect(shortfallNotes(plan)[0]).toMatch(/The vertical limit decides/);
  });

  it("stay in the service area of the sites that they replace, with IDs and degrees", async () => {
    const sites = randomSites(2, 7, 0).map((site) => ({ ...site, yM: site.xM + site.yM / 4 }));
    const origin = { latDeg: 52, lonDeg: 0 };
    const scenario = { ...QUICK, areaM: null, stepM: 100, region: "sites", origin, targetM: 2, sites };
    const plan = await planSites(scenario, { ...ENGINE, add: 4, replace: true });
    expect(plan.after.map.mapped).toEqual(plan.before.map.mapped);
    for (const { xM, yM } of plan.added) expect(isInRegion(parseScenario(scenario), xM, yM)).toBe(true);
    expect(new Set(cellsOf(plan.scenario).map(({ pci }) => pci % 6)).size).toBe(4);
    expect(newSiteTable(plan).header).toEqual(["Site", "x (m)", "y (m)", "Latitude", "Longitude"]);
    expect(planCsv(plan)).toMatch(/^order,site,x_m,y_m,lat,lon,.*\n1,New 1,[-\d.,]+,,\n/);
  });

  it("take the best of the candidates, whatever cells those have", async () => {
    const corners = [-900, 900].flatMap((xM) => [-900, 900].map((yM) => ({ xM, yM, name: "Corner" })));
    const far = [1, 2, 3].map((n) => ({
      xM: 4000 * n,
      yM: 100,
      cells: [{ azimuthDeg: 270 }, { azimuthDeg: 90 }],
    }));
    const scenario = { ...QUICK, interference: "coordinated", targetM: 2, sites: randomSites(1, 3, 0) };
    const plan = await planSites(scenario, {
      ...ENGINE,
      add: 4,
      replace: true,
      candidates: [...far, ...corners],
    });
    expect(plan.added.map(({ name }) => name)).toEqual(Array(4).fill("Corner"));
  });

  it("are a regular grid when there is no time, and never too few for a fix", async () => {
    const scenario = { ...HALL, preset: "inh", hallM: [60, 20, 3], targetM: 2, stepM: 4 };
    const plan = await planSites(scenario, { ...ENGINE, add: 6, replace: true, timeLimitS: 0 });
    expect(plan.added.map(({ xM, yM }) => `${xM} ${yM}`).join()).toBe("-20 -5,0 -5,20 -5,-20 5,0 5,20 5");
    await expect(planSites(scenario, { ...ENGINE, add: 2, replace: true })).rejects.toThrow(
      /a fix takes 3 sites/,
    );
  });
});

it("a patch of samples fails by the share of its drops that do", () => {
  const patchWith = (hopeless) =>
    Float64Array.from({ length: 25 }, (_, drop) => (drop < hopeless ? Infinity : 0));
  expect(patchExcesses(patchWith(4), 80)[0]).toBeCloseTo(0.8, 9);
  expect(patchExcesses(patchWith(6), 80)[0]).toBeCloseTo(1.2, 9);
  expect(patchExcesses(new Float64Array(25).fill(1), 80)[0]).toBeCloseTo(1, 9);
});
