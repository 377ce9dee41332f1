import { pointCount } from "../../common/grid";
import { scenarioGrid } from "../../scenario/layout";
import type { Scenario } from "../../scenario/schema";

const STEP_RATIO = 4;
/** A first pass this small is on screen within about a second on a software adapter. */
const FIRST_PASS = {
  table: { points: 2500, trials: 20_000 },
  perPoint: { points: 160, trials: 2000 },
};
const PROBE_TRIALS = 20_000;

export function simulatesEveryPoint({ metric, method }: Scenario): boolean {
  return metric === "fix" || (metric === "percentile-bound" && method === "per-point");
}

/** Ever finer versions of a scenario, ending with itself. The first has few points and few trials. */
export function passesOf(scenario: Scenario): Scenario[] {
  const first = simulatesEveryPoint(scenario) ? FIRST_PASS.perPoint : FIRST_PASS.table;
  // Unset trials stay unset, so that all passes share the engine's timing table.
  const trials = scenario.trials && Math.min(scenario.trials, first.trials);
  const passes = [scenario];
  let grid = scenarioGrid(scenario);
  while (pointCount(grid) > first.points && grid.stepM * STEP_RATIO <= 1e6) {
    passes.unshift({ ...scenario, trials, stepM: grid.stepM * STEP_RATIO });
    grid = scenarioGrid(passes[0]);
  }
  return passes[0].trials === trials ? passes : [{ ...scenario, trials }, scenario];
}

/** A probe answers a click, so unless told otherwise it runs fewer trials than `otdoa point`. */
export function probeScenario(scenario: Scenario): Scenario {
  return { ...scenario, trials: scenario.trials ?? PROBE_TRIALS };
}
