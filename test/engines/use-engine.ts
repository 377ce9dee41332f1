import { afterAll, beforeAll } from "vitest";
import { rangingModel } from "../../src/ranging/model";
import { parseScenario } from "../../src/scenario/parse";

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
  return { model: rangingModel(parseScenario(scenario)), seed: 7, trials, syncErrorM: 0, ...more };
}
