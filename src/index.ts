export { EngineError, InputError } from "./common/errors";
export { parseScenario } from "./study/scenario";
export type { Scenario, ScenarioInput } from "./study/scenario-schema";
