import { pointCount } from "../../common/grid";
import { scenarioGrid } from "../../scenario/layout";
import { mappedPoints } from "../../scenario/places";
import type { Scenario } from "../../scenario/schema";
import { mapTrials, trialsWarning } from "../../study/trials";

const STEP_RATIO = 4;
/** A first pass this small is on screen within a second or two on a software adapter. */
const FIRST_PASS = {
  table: { points: 2500, trials: 20_000 },
  blindTable: { points: 2500, trials: 2000 },
  tableFix: { points: 2500, trials: 50 },
  blindTableFix: { points: 2500, trials: 50, firstTrials: 10 },
  perPoint: { points: 160, trials: 2000 },
  blindPerPoint: { points: 160, trials: 200 },
};
const PROBE_TRIALS = { usual: 20_000, scanning: 5000 };

/** Whether a map keeps only the percentiles that were asked of it, so that another one needs a new Monte Carlo. */
export function simulatesEveryPoint({ metric, method }: Scenario): boolean {
  return metric === "fix" || (metric === "percentile-bound" && method === "per-point");
}

/** A trial that scans a whole window costs many times one that stops at the first peak. */
function scans({ estimator, channel }: Scenario): boolean {
  return estimator !== "first-peak" || channel === "clusters";
}

function firstPassOf(scenario: Scenario): { points: number; trials: number; firstTrials?: number } {
  const { metric, method } = scenario;
  if (metric === "noise-bound") return { ...FIRST_PASS.table, trials: Infinity };
  if (method === "per-point") return scans(scenario) ? FIRST_PASS.blindPerPoint : FIRST_PASS.perPoint;
  if (metric === "fix") return scans(scenario) ? FIRST_PASS.blindTableFix : FIRST_PASS.tableFix;
  return scans(scenario) ? FIRST_PASS.blindTable : FIRST_PASS.table;
}

/** Ever finer versions of a scenario, ending with itself. The first has few points, and all but the last few trials. */
export function passesOf(scenario: Scenario): Scenario[] {
  const first = firstPassOf(scenario);
  // Where the trials can stay as they are, all passes share the engine's timing table.
  const quick = mapTrials(scenario) > first.trials ? { ...scenario, trials: first.trials } : scenario;
  const passes = quick === scenario ? [scenario] : [quick, scenario];
  let grid = scenarioGrid(scenario);
  while (pointCount(grid) > first.points && grid.stepM * STEP_RATIO <= 1e6) {
    const coarser = { ...quick, stepM: grid.stepM * STEP_RATIO };
    grid = scenarioGrid(coarser);
    // A coarse grid may miss a thin region, or meet only houses.
    if (mappedPoints(coarser, grid)?.includes(1) === false) break;
    passes.unshift(coarser);
  }
  // A forecast's tables cost more than its few points, so its very first pass makes do with tiny ones.
  const { firstTrials = Infinity } = first;
  if (passes.length > 2 && mapTrials(quick) > firstTrials) passes[0] = { ...passes[0], trials: firstTrials };
  return passes;
}

/** The first pass, with enough trials for its percentile: unlike a preview, its figures are final. */
export function coarseScenario(scenario: Scenario): Scenario {
  let [coarse] = passesOf(scenario);
  const most = mapTrials(scenario);
  while (trialsWarning(coarse) && mapTrials(coarse) < most)
    coarse = { ...coarse, trials: Math.min(2 * mapTrials(coarse), most) };
  return coarse;
}

/** A probe answers a click, so unless told otherwise it runs fewer trials than `otdoa point`. */
export function probeScenario(scenario: Scenario): Scenario {
  return { ...scenario, trials: scenario.trials ?? PROBE_TRIALS[scans(scenario) ? "scanning" : "usual"] };
}
