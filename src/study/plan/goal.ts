import { InputError, listChoices } from "../../common/errors";
import type { Scenario } from "../../scenario/schema";
import { rereadMap } from "../map/compute-map";
import { accuracyRules, ruleById } from "../map/rules";
import type { AccuracyRule, MapResult } from "../results";

/** The rule of this ID, or else the scenario's own target. */
export function planGoal(scenario: Scenario, id = "target"): AccuracyRule {
  if (id !== "target") return ruleById(String(id), scenario);
  const rules = accuracyRules(scenario);
  const target = rules.find((rule) => rule.id === id);
  if (target) return target;
  throw new InputError(
    `A plan needs a goal. Give an accuracy in metres with --target (targetM), or --rule with ${listChoices(rules.map((rule) => rule.id))}.`,
  );
}

/** A plan's map at the percentile of its goal's first limit, so that its errors can be held against that radius. */
export function atGoal(map: MapResult, { limits: [{ percentile }] }: AccuracyRule): MapResult {
  return rereadMap(map, { ...map.scenario, percentile }) ?? map;
}
