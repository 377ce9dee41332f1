import { InputError, listChoices, quote } from "../common/errors";
import { LIMITS } from "../common/limits";
import { antennaHeightM } from "../network/heights";
import { lawOf } from "../propagation/settings";
import { RESOURCE_BLOCKS } from "../signal/lte/numerology";
import { isNrRb } from "../signal/nr/numerology";
import { resourceOf, symbolCountsOf } from "../signal/nr/prs-pattern";
import { checkSignal, idleSignalSettings } from "./groups/signal-checks";
import type { Scenario, SettingKey } from "./schema";

const OUTDOOR_LAWS = "--preset uma, umi or uma-lte, or --propagation uma, umi or rma";
export const NEEDS_LAW =
  "needs a law of TR 38.901, and the scenario has the paper's. Use a --preset or --propagation such as uma";

/** The settings whose value makes no sense under the scenario's law, each with the reason and the remedy. */
function lawConflicts(scenario: Scenario): Partial<Record<SettingKey, string>> {
  const { propagation, channel, los, indoor, shadowingDb, antenna } = scenario;
  const law = lawOf(scenario);
  if (law) {
    const isInside = indoor !== "none" && !law.indoors;
    return isInside
      ? { indoor: `adds a wall, but ${propagation} is indoors already. Use none, or ${OUTDOOR_LAWS}` }
      : {};
  }
  return {
    ...(channel === "clusters" && { channel: `${NEEDS_LAW}, or a channel such as TDL-A` }),
    ...(los !== "auto" && { los: `${NEEDS_LAW}, or leave it out` }),
    ...(indoor !== "none" && { indoor: `${NEEDS_LAW}, or add the wall's loss to pathLossAt1KmDb` }),
    ...(shadowingDb === "standard" && { shadowingDb: `${NEEDS_LAW}, or a number such as 8` }),
    ...(antenna === "column" && { antenna: `${NEEDS_LAW}, or the antenna sector` }),
  };
}

/** The settings whose value cannot stand beside the radio, the channel and the law. Unset, each of them can. */
export function misfits(scenario: Scenario): string[] {
  const { radio, rb } = scenario;
  const { comb, symbols } = resourceOf(scenario);
  const rbFits = radio === "nr" ? isNrRb(rb) : RESOURCE_BLOCKS.some((valid) => valid === rb);
  return [
    ...Object.keys({ ...idleSignalSettings(scenario), ...lawConflicts(scenario) }),
    ...(rbFits ? [] : ["rb"]),
    ...(symbolCountsOf(comb).includes(symbols) ? [] : ["symbols"]),
  ];
}

/** Refuses values that are each valid, but not together. */
export function checkCombinations(scenario: Scenario): void {
  const { metric, trials, buildings, propagation } = scenario;
  checkSignal(scenario);
  const [conflict] = Object.entries(lawConflicts(scenario));
  if (conflict)
    throw new InputError(`${conflict[0]}: ${quote(scenario[conflict[0] as SettingKey])} ${conflict[1]}.`);
  if (buildings && !lawOf(scenario)?.indoors) {
    const reason =
      propagation === "macro"
        ? "the paper's law has no line of sight"
        : `${propagation} lies within one hall`;
    throw new InputError(`buildings: ${reason}, so they can block nothing. Use ${OUTDOOR_LAWS}.`);
  }
  checkHall(scenario);
  if (metric === "fix" && trials !== null && trials > LIMITS.fixTrials) {
    throw new InputError(
      `trials: ${trials} is too many for the fix metric. Use at most ${LIMITS.fixTrials}.`,
    );
  }
}

/** The factory laws are those for antennas above the clutter, and their probability of sight has no value otherwise. */
function checkHall(scenario: Scenario): void {
  const { clutter } = lawOf(scenario) ?? {};
  if (!clutter) return;
  for (const [index, site] of (scenario.sites ?? [{ xM: 0, yM: 0, heightM: undefined }]).entries()) {
    const heightM = antennaHeightM(scenario, site);
    if (heightM > clutter.heightM) continue;
    const field = site.heightM === undefined ? "siteHeightM" : `sites[${index}].heightM`;
    const remedies = listChoices([`a height above ${clutter.heightM} m`, "a lower --clutter-height"]);
    throw new InputError(
      `${field}: ${heightM} m is not above the clutter, as ${scenario.propagation} needs. Use ${remedies}.`,
    );
  }
}
