import { afterAll, beforeAll } from "vitest";
import { parseScenario } from "../../src/scenario/parse";
import { scenarioJob } from "../../src/study/run";

/** Options with an engine that is open for the tests of the surrounding block. */
export function useEngine(open) {
  const options = { engine: undefined };
  beforeAll(async () => {
    options.engine = await open();
  });
  afterAll(() => options.engine?.close());
  return options;
}

export function jobFor(scenario, trials, more = {}) {
  return { ...scenarioJob(parseScenario(scenario), trials, {}), seed: 7, ...more };
}
