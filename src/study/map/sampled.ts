import { pointCount } from "../../common/grid";
import { scenarioGrid } from "../../scenario/layout";
import { mappedPoints } from "../../scenario/places";
import type { Scenario } from "../../scenario/schema";

const SAMPLED_POINTS = { table: 600, "per-point": 150 };

/** The scenario on few enough points for several maps to be quick, and enough for its median and shares. */
export function sampledScenario(scenario: Scenario): Scenario {
  const grid = scenarioGrid(scenario);
  const counted =
    mappedPoints(scenario, grid)?.reduce((sum, isMapped) => sum + isMapped, 0) ?? pointCount(grid);
  const stride = Math.round(Math.sqrt(counted / SAMPLED_POINTS[scenario.method]));
  return stride > 1 ? { ...scenario, stepM: stride * grid.stepM } : scenario;
}
