import { pointCount } from "../../common/grid";
import { scenarioGrid, scenarioNetwork } from "../../scenario/layout";
import { parseScenario } from "../../scenario/parse";
import type { Scenario, ScenarioInput } from "../../scenario/schema";
import type { MapResult, RunOptions } from "../results";
import { provenance, scenarioJob, sortedDistinct, usingEngine } from "../run";
import { mapTrials } from "../trials";
import { MapLayers } from "./layers";
import { fillFromNoiseBound, fillFromTable, fillPerPoint, fillWithFixes, type MapRun } from "./methods";
import { accuracyRules } from "./rules";
import { summariseMap } from "./summary";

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
  const fill = fillMethod(scenario);
  const job = scenarioJob(scenario, mapTrials(scenario), options);
  return usingEngine(options, async (engine) => {
    const network = scenarioNetwork(scenario);
    const layers = new MapLayers(scenario, pointCount(grid), percentiles);
    await fill({
      grid,
      network,
      engine,
      job,
      percentiles,
      layers,
      report: (progress) => options.onProgress?.(progress),
    });
    return atOwnPercentile({ ...provenance(scenario, engine), grid, sites: network.sites, ...layers.layers });
  });
}

/** The map of a scenario that differs only in `percentile` or `targetM`, if that percentile was computed. */
export function rereadMap(map: MapResult, scenario: Scenario): MapResult | undefined {
  const simulated = (some: Scenario): string => JSON.stringify({ ...some, percentile: 0, targetM: 0 });
  const isAtHand =
    map.errorMByPercentile.has(scenario.percentile) && simulated(map.scenario) === simulated(scenario);
  return isAtHand ? atOwnPercentile({ ...map, scenario }) : undefined;
}

function fillMethod({ metric, method }: Scenario): (run: MapRun) => Promise<void> {
  if (metric === "noise-bound") return fillFromNoiseBound;
  if (metric === "fix") return fillWithFixes;
  return method === "table" ? fillFromTable : fillPerPoint;
}

function atOwnPercentile(layers: Omit<MapResult, "errorM" | "linksHeard" | "summary">): MapResult {
  const { percentile } = layers.scenario;
  const errorM = layers.errorMByPercentile.get(percentile);
  const linksHeard = layers.linksHeardByPercentile.get(percentile);
  if (!errorM || !linksHeard) throw new RangeError(`The map was not computed at ${percentile}%.`);
  const map = { ...layers, errorM, linksHeard };
  return { ...map, summary: summariseMap(map) };
}
