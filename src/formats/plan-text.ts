import { greatest } from "d3-array";
import { antennaHeightM } from "../network/heights";
import { hasLinkStates } from "../scenario/link-channel";
import { limitsText, mapErrorM } from "../study/explain";
import { fixTimeText, mutingWarnings } from "../study/fix-time";
import { ruleShare } from "../study/map/rules";
import { atGoal } from "../study/plan/goal";
import type { PrsPlan, SitePlan } from "../study/plan/results";
import { isFromNothing } from "../study/plan/touched-sites";
import { shareText } from "../study/words";
import { toLatLon } from "./geodata/projection";

/** A change that gains less of the area is not worth naming. */
const NOTABLE_GAIN = 0.05;

export interface PlanText {
  /** Of the new sites; no rows for a PRS plan. */
  table: { header: string[]; rows: string[][] };
  /** What limits it, and how long a fix takes. */
  notes: string[];
  gain: string;
  /** Over the whole planned area, at the goal's percentile. */
  medianM: number | null;
}

export function planText(plan: PrsPlan | SitePlan): PlanText {
  const { scenario, sites } = plan.after.map;
  return {
    table: "added" in plan ? newSiteTable(plan) : { header: [], rows: [] },
    notes: [shortfallNotes(plan), fixTimeText(scenario, sites) ?? [], mutingWarnings(scenario, sites)].flat(),
    gain: gainText(plan.after.share - plan.before.share),
    medianM: mapErrorM(atGoal(plan.after.map, plan.goal)),
  };
}

/** A share's change, in percentage points. */
function gainText(gain: number): string {
  return `${gain < 0 ? "" : "+"}${(100 * gain).toFixed(1)}`;
}

/** Where a plan's sites stand, and what each adds if they come one by one. */
export function newSiteTable({ added, replaced, scenario }: SitePlan): {
  header: string[];
  rows: string[][];
} {
  const { origin } = scenario;
  const metres = (lengthM: number): string => String(Number(lengthM.toFixed(1)));
  const rows = added.map((site) => {
    const degrees = origin && toLatLon(origin, site);
    return {
      Site: site.name ?? "",
      "x (m)": metres(site.xM),
      "y (m)": metres(site.yM),
      ...(hasLinkStates(scenario) && { "Height (m)": metres(antennaHeightM(scenario, site)) }),
      ...(degrees && { Latitude: degrees.latDeg.toFixed(6), Longitude: degrees.lonDeg.toFixed(6) }),
      ...(!replaced && { Area: `${(100 * site.share).toFixed(1)}%`, Gain: gainText(site.gain) }),
    };
  });
  return { header: Object.keys(rows[0] ?? {}), rows: rows.map(Object.values) };
}

/** What keeps a plan from its goal, if that was looked into. */
export function shortfallNotes(plan: PrsPlan | SitePlan): string[] {
  if (!("limits" in plan && plan.limits)) return [];
  const { limits, before, after, added, goal } = plan;
  const { label, share = 0 } = greatest(limits, (limit) => limit.share) ?? limits[0];
  const horizontal = goal.limits.map(({ radiusM, percentile }) => ({ radiusM, percentile }));
  const horizontalShare = ruleShare(after.map, { ...goal, limits: horizontal });
  const notable = after.share + NOTABLE_GAIN;
  const reasons = [
    horizontalShare > notable &&
      `The vertical limit decides: ${shareText(horizontalShare)} of it meets the horizontal one. Radios at several heights can help, if the low ones stay LOS.`,
    // The cause that lowers the median most need not be the one that keeps the rest of the area from the goal.
    share > notable &&
      `The change that helps most is ${label[0].toLowerCase()}${label.slice(1)}, with which ${shareText(share)} of it would meet the goal.`,
  ].filter(Boolean);
  const why = reasons.join(" ") || limitsText(limits, mapErrorM(atGoal(after.map, goal)));
  const { sites } = before.map.summary;
  const more =
    isFromNothing(plan) && sites > added.length && before.share > notable
      ? ` A regular grid of ${sites} sites meets it in ${shareText(before.share)}.`
      : "";
  return [
    `With ${added.length} sites the goal is out of reach in ${shareText(1 - after.share)} of the area. ${why}${more}`,
  ];
}
