import { gridPoint, pointCount } from "../common/grid";
import type { Site } from "../network/sites";
import { scenarioGrid } from "./layout";
import type { Scenario } from "./schema";

/** The settings for other sites on the same map. Its area and step are written out, or they would follow the sites. */
export function withSites(
  scenario: Scenario,
  sites: Site[],
): Pick<Scenario, "areaM" | "stepM"> & { sites: Site[] } {
  const grid = scenarioGrid(scenario);
  const { xM, yM } = gridPoint(grid, pointCount(grid) - 1);
  return { sites, areaM: scenario.areaM ?? [grid.x0M, grid.y0M, xM, yM], stepM: grid.stepM };
}
