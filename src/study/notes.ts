import type { PointM } from "../common/units";
import { modelNotes } from "../scenario/notes";
import type { Scenario } from "../scenario/schema";

const TOLD_THE_ANSWER =
  "first-peak is told where the direct path is, and a phone is not. For a forecast, use the leading-peak estimator.";

/** What a reader of a map's figures, or of one point's, should know about the model behind them, in sentences. */
export function scenarioNotes(scenario: Scenario, atM?: PointM): string[] {
  const { sites, estimator, metric } = scenario;
  const isTold = sites !== null && estimator === "first-peak" && metric !== "noise-bound";
  return [...(isTold ? [TOLD_THE_ANSWER] : []), ...modelNotes(scenario, atM && [atM])];
}
