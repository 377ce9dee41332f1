import type { Scenario } from "../scenario/schema";

/** Where the scenario leaves `trials` unset. */
export const DEFAULT_TRIALS = { tableRow: 20_000, gridPoint: 2000, point: 50_000, link: 200_000 } as const;

/** Beyond a percentile, this many trials leave it uncertain by about a third of the tail. */
const FEWEST_TAIL_TRIALS = 10;

/** A warning if a map's trials are too few for its percentile. Unlike a link, a map shows no confidence interval. */
export function trialsWarning(scenario: Scenario): string | undefined {
  const { metric, percentile } = scenario;
  const needed = Math.ceil((100 * FEWEST_TAIL_TRIALS) / Math.min(percentile, 100 - percentile) - 1e-6);
  if (metric === "noise-bound" || mapTrials(scenario) >= needed) return undefined;
  return `Too few trials for a percentile of ${percentile}, so the map is unreliable. Use ${needed} or more.`;
}

export function mapTrials({ trials, metric, method }: Scenario): number {
  return (
    trials ?? (metric !== "fix" && method === "table" ? DEFAULT_TRIALS.tableRow : DEFAULT_TRIALS.gridPoint)
  );
}
