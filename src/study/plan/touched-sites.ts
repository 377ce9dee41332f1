import type { PrsPlan, SitePlan } from "./results";

/** The sites that a plan adds or changes, as indices into its scenario's. */
export function touchedSites(plan: PrsPlan | SitePlan): number[] {
  if ("changes" in plan) return [...new Set(plan.changes.map(({ site }) => site))];
  return plan.added.map((_, turn) => (plan.replaced ? 0 : plan.before.map.sites.length) + turn);
}

/** Whether there is anything to apply. */
export function changesNetwork(plan: PrsPlan | SitePlan): boolean {
  return plan.improved || replacesSites(plan);
}

export function replacesSites(plan: PrsPlan | SitePlan): boolean {
  return "replaced" in plan && plan.replaced;
}

/** The preset's grid that such a plan replaces was never the user's, so it is no state before. */
export function isFromNothing(plan: PrsPlan | SitePlan): boolean {
  return replacesSites(plan) && plan.before.map.scenario.sites === null;
}
