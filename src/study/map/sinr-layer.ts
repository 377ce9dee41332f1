import { gridPoint, pointCount } from "../../common/grid";
import { scenarioGrid, scenarioNetwork } from "../../scenario/layout";
import type { Scenario } from "../../scenario/schema";

/** The SINR of one site at every grid point (Fig. 3). NaN if the site is switched off. */
export function sinrLayerDb(scenario: Scenario, siteIndex: number): Float32Array {
  const grid = scenarioGrid(scenario);
  const network = scenarioNetwork(scenario);
  return Float32Array.from({ length: pointCount(grid) }, (_, point) => {
    const { xM, yM } = gridPoint(grid, point);
    return network.siteSinrDb(siteIndex, xM, yM);
  });
}
