import { NR_DEFAULTS } from "../signal/nr/numerology";
import { misfits } from "./conflicts";
import { PRESETS } from "./presets";
import {
  SCENARIO_VERSION,
  type Scenario,
  type ScenarioInput,
  type SettingKey,
  scenarioSchema,
} from "./schema";
import { SETTINGS } from "./settings";

/** The settings that a user gave, each checked by itself. None is null. */
export type GivenSettings = Partial<Scenario>;

const PAPER = scenarioSchema.parse({});
/** The bandwidth of a preset that is switched to LTE: 20 MHz. */
const PRESET_LTE_RB = 100;

/** What is given, or else what its preset gives, or else the paper's. Combinations are not yet checked. */
export function resolveSettings(given: GivenSettings): Scenario {
  const offered: GivenSettings = given.preset ? structuredClone(PRESETS[given.preset].settings) : {};
  const hasOwnPlace = Boolean(given.sites || given.buildings || given.region);
  if (hasOwnPlace || (given.areaM && !isSame(given.areaM, offered.areaM))) {
    delete offered.areaM;
    delete offered.stepM;
  }
  const isNr = (given.radio ?? offered.radio) === "nr";
  const usual = { ...PAPER, sectorBearingsDeg: [...PAPER.sectorBearingsDeg] };
  if (isNr || given.preset) usual.rb = isNr ? NR_DEFAULTS.rb : PRESET_LTE_RB;
  return { ...usual, ...without(offered, misfits({ ...usual, ...offered, ...given })), ...given };
}

/** The least that gives the scenario again: the format's version, and what differs from its preset or the paper's. */
export function compactScenario(scenario: Scenario): ScenarioInput {
  return { version: SCENARIO_VERSION, ...ownSettings(scenario) };
}

export function ownSettings(scenario: Scenario): GivenSettings {
  const keys = SETTINGS.map(({ key }) => key).filter((key) => scenario[key] !== null);
  const all: GivenSettings = Object.fromEntries(keys.map((key) => [key, scenario[key]]));
  const followsFromRest = (key: SettingKey): boolean =>
    isSame(resolveSettings(without(all, [key]))[key], all[key]);
  return without(all, keys.filter(followsFromRest));
}

export function without(settings: GivenSettings, keys: readonly string[]): GivenSettings {
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !keys.includes(key)));
}

/** For values of which one at least is no deeper than a list of numbers. */
function isSame(first: unknown, second: unknown): boolean {
  if (!Array.isArray(first) || !Array.isArray(second)) return first === second;
  return first.length === second.length && first.every((entry, index) => entry === second[index]);
}
