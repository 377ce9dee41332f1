import fc from "fast-check";
import { expect, it } from "vitest";
import { dbFromPower, powerFromDb } from "../../src/common/units";
import { Expansions, polynomial } from "../../src/network/fast/expansions";
import { PowerRanges } from "../../src/network/fast/power-range";
import { LinkBudget } from "../../src/network/link-budget";
import { bruteForce, settingsWith } from "./support";

const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((n) => low + ((high - low) * n) / 1e6);
const defaults = settingsWith();

/** One cell at the origin, a disc that leaves it out, and a point in the disc, mostly on its rim. */
const cases = fc
  .record({
    beamwidthDeg: between(5, 200),
    frontToBackDb: between(0, 60),
    pathLossPerDecadeDb: between(10, 80),
    minimumCouplingLossDb: between(0, 150),
    azimuthDeg: fc.option(between(-360, 360), { nil: undefined }),
    bearingRad: between(0, 2 * Math.PI),
    logReach: between(-2.5, -0.01),
    towardsRad: between(0, 2 * Math.PI),
    outwards: between(0, 3),
  })
  .map(({ azimuthDeg, bearingRad, logReach, towardsRad, outwards, ...changes }) => {
    const settings = { ...defaults, ...changes };
    const sites = [{ xM: 0, yM: 0, cells: [{ azimuthDeg }] }];
    const disc = {
      xM: 2000 * Math.sin(bearingRad),
      yM: 2000 * Math.cos(bearingRad),
      radiusM: 2000 * 10 ** logReach,
    };
    const [x, y] = [Math.sin, Math.cos].map(
      (part) => disc.radiusM * Math.min(outwards, 1) * part(towardsRad),
    );
    const { powerDbm } = bruteForce(settings, sites)(disc.xM + x, disc.yM + y).links[0];
    return { budget: new LinkBudget(settings, sites), disc, x, y, powerDbm };
  });
const RUNS = { seed: 1, numRuns: 10_000 };

it("keeps a cell's power within its polynomial's error bound, which some cases nearly use up", () => {
  let mostUsed = 0;
  const holds = fc.property(cases, ({ budget, disc, x, y, powerDbm }) => {
    const expansions = new Expansions(budget);
    expansions.expand([0], disc);
    expansions.limit(0, budget.ceilingMw[0]);
    const powerMw = powerFromDb(powerDbm);
    const errorMw = Math.abs(polynomial(expansions.terms, 0, 1, x, y) - powerMw);
    const used = errorMw / (expansions.errorMw[0] + 1e-12 * powerMw);
    mostUsed = Math.max(mostUsed, used);
    const [lowestDbm, highestDbm] = [expansions.lowestMw[0], expansions.highestMw[0]].map(dbFromPower);
    return used <= 1 && lowestDbm <= powerDbm + 1e-9 && highestDbm >= powerDbm - 1e-9;
  });
  fc.assert(holds, RUNS);
  expect(mostUsed).toBeGreaterThan(0.99);
});

it("keeps a site's power within its range", () => {
  const holds = fc.property(cases, ({ budget, disc, powerDbm }) => {
    const ranges = new PowerRanges(budget);
    ranges.update(0, disc);
    return ranges.lowestDbm[0] <= powerDbm + 1e-9 && ranges.highestDbm[0] >= powerDbm - 1e-9;
  });
  fc.assert(holds, RUNS);
});
