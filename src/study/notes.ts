import type { Scenario } from "../scenario/schema";

/** What a reader of a map's or a point's figures should know about the model behind them, in sentences. */
export function scenarioNotes(scenario: Scenario): string[] {
  const { sites, estimator, metric } = scenario;
  const isTold = sites !== null && estimator === "first-peak" && metric !== "noise-bound";
  return isTold
    ? [
        "first-peak is told where the direct path is, and a phone is not. For a forecast, use the leading-peak estimator.",
      ]
    : [];
}
