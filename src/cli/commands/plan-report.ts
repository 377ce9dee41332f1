import { newSiteTable, shortfallNotes } from "../../formats/plan-text";
import type { SiteList } from "../../formats/sites/read-sites";
import { siteLabel } from "../../network/sites";
import { mapNotes } from "../../study/notes";
import { atGoal } from "../../study/plan/goal";
import type { Outcome, PrsPlan, PrsSetting, SitePlan } from "../../study/plan/results";
import { changesNetwork, isFromNothing } from "../../study/plan/touched-sites";
import type { AccuracyRule } from "../../study/results";
import { formatFacts, formatTable, printBlocks, printJson, type Row } from "../output";
import {
  count,
  engineRow,
  labelled,
  linkRow,
  metricText,
  networkText,
  percent,
  propagationRows,
  resultJson,
  siteReportRows,
  withUnit,
} from "../report";
import type { LoadedScenario } from "../scenario-input";

interface Context {
  loaded: LoadedScenario;
  candidateReport?: SiteList["report"];
  files: readonly string[];
  json: boolean;
}

const MOST_LISTED_CHANGES = 20;

export function printPlan(plan: PrsPlan | SitePlan, { loaded, candidateReport, files, json }: Context): void {
  const { before, after, scenario } = plan;
  const notes = mapNotes(after.map);
  if (json) {
    const summaryOf = ({ share, map }: Outcome): object => ({ share, ...map.summary });
    const { version, engine } = after.map;
    const { scenario: _, ...values } = plan;
    const summaries = { before: summaryOf(before), after: summaryOf(after) };
    const result = {
      ...values,
      ...summaries,
      notes,
      files,
      candidateFile: candidateReport,
      version,
      engine,
      scenario,
    };
    printJson(resultJson(result, loaded.siteReport, loaded.placeReport));
    return;
  }
  const { map } = isFromNothing(plan) ? after : before;
  const { sites, cells } = map.summary;
  const settings: Row[] = [
    linkRow(scenario),
    ...propagationRows(scenario),
    ["Network", `${count(sites)} sites, ${count(cells)} cells, ${networkText(map.scenario)}`],
    ["Metric", metricText(scenario)],
    engineRow(after.map),
  ];
  const candidateNotes = candidateReport ? [...candidateReport.assumed, ...candidateReport.leftOut] : [];
  const outcome: Row[] = [
    ["Goal", plan.goal.label],
    ...("added" in plan && (!plan.replaced || candidateReport)
      ? labelled("Candidates", [count(plan.candidates), ...candidateNotes])
      : []),
    ...(isFromNothing(plan) ? [] : [["Before", outcomeText(before, plan.goal)]]),
    ...(changesNetwork(plan) ? [["After", outcomeText(after, plan.goal)]] : []),
    ...labelled("Plan", [verdict(plan), ...(plan.stopped ? ["The search was cut short."] : [])]),
    ...labelled("Limit", shortfallNotes(plan)),
    ...labelled("Note", notes),
    ...(files.length > 0
      ? labelled("Wrote", files)
      : [["Wrote", "nothing. Add --out planned.json to keep a plan."]]),
  ];
  printBlocks(
    formatFacts(settings, siteReportRows(loaded.siteReport, loaded.placeReport), outcome),
    !changesNetwork(plan) ? "" : "added" in plan ? addedTable(plan) : changesTable(plan),
  );
}

function outcomeText({ share, map }: Outcome, goal: AccuracyRule): string {
  const { summary, scenario } = atGoal(map, goal);
  return `${percent(share)} of the area meets it; ${percent(summary.availability)} has a fix; median ${withUnit(summary.errorM.median)} at ${scenario.percentile}%`;
}

function verdict(plan: PrsPlan | SitePlan): string {
  if ("added" in plan && isFromNothing(plan)) return `Place ${plan.added.length} sites.`;
  if ("added" in plan && plan.replaced)
    return `Place ${plan.added.length} sites in place of the ${count(plan.before.map.summary.sites)} that were there.`;
  if (!plan.improved) {
    const why =
      plan.before.share === 1 ? "The whole area meets the goal already" : "No better plan was found";
    return `${why}, so nothing is changed.`;
  }
  if ("added" in plan) return `Add ${plan.added.length} ${plan.added.length === 1 ? "site" : "sites"}.`;
  return `Change ${count(plan.changes.length)} of ${count(plan.before.map.summary.cells)} cells.`;
}

function addedTable(plan: SitePlan): string {
  const { header, rows } = newSiteTable(plan);
  const ids = plan.added.map(({ cells }) => cells.map(({ pci }) => pci).join(" "));
  return formatTable(
    [header.toSpliced(1, 0, "IDs"), ...rows.map((row, site) => row.toSpliced(1, 0, ids[site]))],
    2,
  );
}

function changesTable({ changes, after: { map } }: PrsPlan): string {
  const text = ({ pci, combOffset = pci, muting }: PrsSetting): string =>
    muting ? `${combOffset}, ${muting}` : String(combOffset);
  const rows = changes
    .slice(0, MOST_LISTED_CHANGES)
    .map(({ site, cell, before, after }) => [
      `${siteLabel(map.sites, site)}/${cell + 1}`,
      text(before),
      text(after),
    ]);
  const what = `${map.scenario.radio === "nr" ? "comb offset" : "ID"}${changes.some(({ after }) => after.muting) ? ", muting" : ""}`;
  const table = formatTable([["Cell", `Old ${what}`, `New ${what}`], ...rows]);
  const rest = changes.length - rows.length;
  return rest > 0 ? `${table}\nand ${count(rest)} more. A .csv output lists all.` : table;
}
