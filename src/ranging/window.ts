import { LIGHT_M_PER_NS, LIGHT_M_PER_S } from "../common/units";
import type { Estimator } from "./estimators";

export interface WindowSettings {
  estimator: Estimator;
  searchNs: number | null;
  radio?: "lte" | "nr";
}

/** The paper's `max-peak`: pilots 6 subcarriers apart repeat R every 1/(90 kHz). */
const PAPER_REACH_M = LIGHT_M_PER_S / 180e3;
/** A blind search reaches this many times 1/B, and no more than this. */
const USUAL_REACH = 100;
const LONGEST_USUAL_REACH_M = 5000 * LIGHT_M_PER_NS;
/** Taps up to this many times 1/B beyond the window still shape R within it. */
const SKIRT = 10;
/** A tap half a period late would alias onto an earlier delay. */
const LATEST_SHARE_OF_PERIOD = 0.499;

/** Whether the estimator searches to either side of the first tap, as far as `searchNs` says. */
export function searchesBlindly({ estimator, radio }: Omit<WindowSettings, "searchNs">): boolean {
  return estimator === "leading-peak" || (estimator === "max-peak" && radio === "nr");
}

/** Where the estimator searches, and which taps count. `delaysM` rise, and are null for clusters. */
export function searchWindow(
  settings: WindowSettings,
  { resolutionM, periodM }: { resolutionM: number; periodM: number },
  delaysM: number[] | null,
): { windowM: [start: number, end: number]; latestTapM: number } {
  const { estimator, searchNs } = settings;
  const firstM = delaysM?.[0] ?? 0;
  const unaliasedM = firstM + LATEST_SHARE_OF_PERIOD * periodM;
  const usualReachM = Math.min(USUAL_REACH * resolutionM, LONGEST_USUAL_REACH_M, periodM / 2);
  if (estimator === "first-peak") {
    const latestTapM =
      delaysM?.findLast((delayM) => delayM <= unaliasedM) ?? Math.min(usualReachM, unaliasedM);
    return { windowM: [-0.5 * resolutionM, latestTapM + resolutionM], latestTapM };
  }
  const reachM = searchNs === null ? usualReachM : Math.min(searchNs * LIGHT_M_PER_NS, periodM / 2);
  const windowM: [number, number] = searchesBlindly(settings)
    ? [firstM - reachM, firstM + reachM]
    : [-PAPER_REACH_M, PAPER_REACH_M];
  return { windowM, latestTapM: Math.max(firstM, Math.min(windowM[1] + SKIRT * resolutionM, unaliasedM)) };
}
