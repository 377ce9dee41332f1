import { expect, it } from "vitest";
import { parseScenario } from "../../src/scenario/parse";
import { trialsWarning } from "../../src/study/trials";

it.each([
  [{}, undefined],
  [{ percentile: 99.9 }, undefined],
  [{ percentile: 99.9, metric: "fix" }, "10000"],
  [{ percentile: 5, trials: 199 }, "200"],
  [{ trials: 1, metric: "noise-bound" }, undefined],
])("asks a map of %j for %s trials, so that ten lie beyond its percentile", (scenario, needed) => {
  expect(trialsWarning(parseScenario(scenario))?.match(/Use (\d+)/)[1]).toBe(needed);
});
