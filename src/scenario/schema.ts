import * as z from "zod";
import { LINK_BUDGET_SETTINGS } from "./groups/link-budget";
import { MAP_SETTINGS } from "./groups/map";
import { NETWORK_SETTINGS } from "./groups/network";
import { PLACE_SETTINGS } from "./groups/places";
import { POSITION_SETTINGS } from "./groups/position";
import { PRESET_SETTINGS } from "./groups/preset";
import { PROPAGATION_SETTINGS } from "./groups/propagation";
import { RECEIVER_SETTINGS } from "./groups/receiver";
import { SIGNAL_SETTINGS } from "./groups/signal";

export { SETTING_GROUPS, type SettingGroup } from "./groups/setting";

export const SCENARIO_VERSION = 1;

/** The one definition of a scenario: flags, controls, links, files and the reference page derive from it. */
export const scenarioSchema = z.strictObject({
  version: z.literal(SCENARIO_VERSION).default(SCENARIO_VERSION),
  ...PRESET_SETTINGS,
  ...SIGNAL_SETTINGS,
  ...RECEIVER_SETTINGS,
  ...POSITION_SETTINGS,
  ...NETWORK_SETTINGS,
  ...PROPAGATION_SETTINGS,
  ...LINK_BUDGET_SETTINGS,
  ...MAP_SETTINGS,
  ...PLACE_SETTINGS,
});

/** A complete, checked scenario. */
export type Scenario = z.output<typeof scenarioSchema>;
/** A scenario as users write it: whatever is left out is its preset's, or else the paper's. */
export type ScenarioInput = z.input<typeof scenarioSchema>;
export type SettingKey = Exclude<keyof Scenario, "version">;
export type Metric = Scenario["metric"];
