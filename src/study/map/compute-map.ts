import { pointCount } from "../../common/grid";
import { scenarioGrid, scenarioNetwork } from "../../scenario/layout";
import { parseScenario } from "../../scenario/parse";
import { checkSomeMapped, mappedPoints } from "../../scenario/places";
import type { Scenario, ScenarioInput } from "../../scenario/schema";
import type { MapResult, PercentilesM, RunOptions } from "../results";
import { provenance, sortedDistinct, usingEngine } from "../run";
import { fillLayers } from "./fill-layers";
import { MapLayers } from "./layers";
import { accuracyRules } from "./rules";
import { summariseMap } from "./summary";

/** Those that 3GPP reports. */
const AREA_PERCENTILES = [50, 67, 80, 90, 95];

export interface MapOptions extends RunOptions {
  /** Further percentiles to compute from the same trials. */
  percentiles?: number[];
}

/** The position error at every grid point of a scenario. */
export async function computeMap(input: ScenarioInput = {}, options: MapOptions = {}): Promise<MapResult> {
  const scenario = parseScenario(input);
  const grid = scenarioGrid(scenario);
  const percentiles = sortedDistinct([
    scenario.percentile,
    ...accuracyRules(scenario).flatMap((rule) => rule.limits.map((limit) => limit.percentile)),
    ...(options.percentiles ?? []).map((percentile) => parseScenario({ percentile }).percentile),
  ]);
  const mapped = mappedPoints(scenario, grid);
  checkSomeMapped(scenario, grid, mapped);
  return usingEngine(options, async (engine) => {
    const network = scenarioNetwork(scenario);
    const layers = new MapLayers(scenario, pointCount(grid), percentiles);
    const area = await fillLayers({ scenario, grid, mapped, network, engine, percentiles, layers }, options);
    const map = {
      ...provenance(scenario, engine),
      grid,
      sites: network.sites,
      ...layers.layers,
      ...(mapped && { mapped }),
      ...(area && { areaCdf: area.cdf() }),
    };
    const areaPercentilesM =
      area &&
      Object.fromEntries(AREA_PERCENTILES.map((percentile) => [percentile, area.percentileM(percentile)]));
    return atOwnPercentile(map, areaPercentilesM);
  });
}

/** The map of a scenario that differs only in `percentile` or `targetM`, if that percentile was computed. */
export function rereadMap(map: MapResult, scenario: Scenario): MapResult | undefined {
  const simulated = (some: Scenario): string => JSON.stringify({ ...some, percentile: 0, targetM: 0 });
  const isAtHand =
    map.errorMByPercentile.has(scenario.percentile) && simulated(map.scenario) === simulated(scenario);
  return isAtHand ? atOwnPercentile({ ...map, scenario }, map.summary.areaPercentilesM) : undefined;
}

function atOwnPercentile(
  layers: Omit<MapResult, "errorM" | "linksHeard" | "summary">,
  areaPercentilesM?: PercentilesM,
): MapResult {
  const { percentile } = layers.scenario;
  const errorM = layers.errorMByPercentile.get(percentile);
  const linksHeard = layers.linksHeardByPercentile.get(percentile);
  if (!errorM || !linksHeard) throw new RangeError(`The map was not computed at ${percentile}%.`);
  const map = { ...layers, errorM, linksHeard };
  return { ...map, summary: summariseMap(map, areaPercentilesM) };
}
