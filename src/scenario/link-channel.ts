import type { LinkChannel } from "../channel/clusters";
import { lawOf } from "../propagation/settings";
import type { Scenario } from "./schema";

/** Whether links are clear or blocked, as under every law but the paper's. */
export function hasLinkStates({ propagation }: Pick<Scenario, "propagation">): boolean {
  return propagation !== "macro";
}

/** Whether another seed gives other received powers. */
export function isRandomWorld(scenario: Scenario): boolean {
  const { shadowingDb, los, indoor } = scenario;
  return shadowingDb !== 0 || indoor !== "none" || (hasLinkStates(scenario) && los === "auto");
}

/** What a link's state adds to the scenario's channel. Links of one state share it. */
export function linkChannel(
  scenario: Scenario,
  { los, indoor }: { los: boolean; indoor: boolean },
): LinkChannel {
  const law = lawOf(scenario);
  if (!law) return { clusters: null, excessDelay: null };
  const outdoors = law.clusters(usualCarrierMHz(scenario) / 1000)[los ? "los" : "nlos"];
  const clusters = indoor && law.indoors ? law.indoors.clusters : outdoors;
  const mostM = law.hallM ? 2 * Math.max(...law.hallM) : Number.POSITIVE_INFINITY;
  return {
    clusters: scenario.channel === "clusters" ? clusters : null,
    excessDelay: los || scenario.excessDelay === "off" ? null : { lgDelayS: law.lgExcessDelayS, mostM },
  };
}

/** The median over the cells. Delay spreads change too slowly with frequency for each cell to need its own. */
export function usualCarrierMHz({ sites, carrierMHz }: Scenario): number {
  if (!sites) return carrierMHz;
  const carriersMHz = sites.flatMap(({ cells }) => cells.map((cell) => cell.carrierMHz ?? carrierMHz));
  return Float64Array.from(carriersMHz).sort()[carriersMHz.length >> 1];
}
