import { suggestStepM } from "../network/area";
import { propagationOf } from "../propagation/settings";
import { NR_DEFAULTS } from "../signal/nr/numerology";
import { conditionSettings } from "./conditions";
import { misfits } from "./conflicts";
import { SERVICE_AREA } from "./groups/places";
import { hallAreaM, spreadToFit } from "./hall";
import { PRESETS } from "./presets";
import { SCENARIO_VERSION, type Scenario, type ScenarioInput, scenarioSchema } from "./schema";
import { SETTINGS } from "./settings";

/** The settings that a user gave, each checked by itself. None is null. */
export type GivenSettings = Partial<Scenario>;

const PAPER = scenarioSchema.parse({});
/** The bandwidth of a preset that is switched to LTE: 20 MHz. */
const PRESET_LTE_RB = 100;

/** What is given, or else what its conditions give, or its preset, or the paper. Combinations are not yet checked. */
export function resolveSettings(given: GivenSettings): Scenario {
  const preset: GivenSettings = given.preset ? structuredClone(PRESETS[given.preset].settings) : {};
  const isNr = (given.radio ?? preset.radio) === "nr";
  const usual = { ...PAPER, sectorBearingsDeg: [...PAPER.sectorBearingsDeg] };
  if (isNr || given.preset) usual.rb = isNr ? NR_DEFAULTS.rb : PRESET_LTE_RB;
  const early = { ...usual, ...preset, ...given };
  const offered = { ...preset, ...conditionSettings(early), ...placeSettings(early, given) };
  return { ...usual, ...without(offered, misfits({ ...usual, ...offered, ...given })), ...given };
}

/** The area and step, and for a hall the grid and height of its sites, where they follow from something else than the preset. */
function placeSettings(early: Scenario, given: GivenSettings): GivenSettings {
  const { conditions, preset, sites, buildings, region } = early;
  const model = propagationOf(early);
  const hallM = model?.hallM;
  const fitsHall = hallM && (conditions === "field" || hasOwnHall(early));
  const isOpen = !given.areaM && !region && !buildings;
  const floorM = fitsHall && isOpen ? hallAreaM({ ...early, areaM: null }) : undefined;
  const areaM = given.areaM ?? floorM;
  const isOtherArea = areaM && !isSame(areaM, preset && PRESETS[preset].settings.areaM);
  return {
    ...((sites || buildings || region || isOtherArea) && { areaM: null, stepM: null }),
    ...(floorM && { areaM: floorM }),
    ...(floorM && !preset && !sites && { stepM: suggestStepM(floorM) }),
    ...(fitsHall && !sites && !given.isdM && spreadToFit(early, hallM)),
    ...(fitsHall &&
      model &&
      (early.siteHeightM ?? model.usualSiteHeightM) > hallM[2] && { siteHeightM: hallM[2] }),
    ...(conditions === "field" && !hallM && sites && isOpen && { region: SERVICE_AREA }),
  };
}

/** Whether the scenario is in a hall of another size than its preset's. */
export function hasOwnHall(scenario: Scenario): boolean {
  const { hallM, preset } = scenario;
  const isGiven = hallM !== null && !isSame(hallM, preset && PRESETS[preset].settings.hallM);
  return isGiven && Boolean(propagationOf(scenario)?.hallM);
}

/** The least that gives the scenario again: the format's version, and what differs from its preset or the paper's. */
export function compactScenario(scenario: Scenario): ScenarioInput {
  // Without its conditions, a hall would be taken for one of an earlier release: see `withStoredHall`.
  const { conditions } = scenario;
  return { version: SCENARIO_VERSION, ...(hasOwnHall(scenario) && { conditions }), ...ownSettings(scenario) };
}

/** The settings that do not follow from the others. */
export function ownSettings(scenario: Scenario): GivenSettings {
  const keys = SETTINGS.map(({ key }) => key);
  let own: GivenSettings = Object.fromEntries(
    keys.filter((key) => scenario[key] !== null).map((key) => [key, scenario[key]]),
  );
  const whole = resolveSettings(own);
  for (const key of Object.keys(own)) {
    const rest = without(own, [key]);
    const resolved = resolveSettings(rest);
    if (keys.every((some) => isSame(resolved[some], whole[some]))) own = rest;
  }
  return own;
}

export function without(settings: GivenSettings, keys: readonly string[]): GivenSettings {
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !keys.includes(key)));
}

/** For values of which one at least is no deeper than a list of numbers. */
function isSame(first: unknown, second: unknown): boolean {
  if (first === second || !Array.isArray(first) || !Array.isArray(second)) return first === second;
  return first.length === second.length && first.every((entry, index) => entry === second[index]);
}
