import { messageOf } from "../../common/errors";
import { formatNumber } from "../../plots/ticks";
import { suitableRules } from "../../study/map/rules";
import { resultNotes } from "../../study/notes";
import type { MapResult, MapSummary, PercentilesM } from "../../study/results";
import { trialsWarning } from "../../study/trials";
import type { App } from "../app";
import type { PanelMap } from "../compute/map-runner";
import { Newest } from "../compute/newest";
import { type Child, dataTable, el, fill } from "../dom";
import { openedFiles } from "../state/opened-files";
import { watch } from "../state/store";
import { formatCount, formatShare, formatValue, inAppWords, lengthUnit } from "../words";
import { Figure } from "./figure";
import { fileReports } from "./file-reports";
import { limitsSection } from "./limits";
import { showSetting } from "./settings-panel";
import { assumedParts, verdictParts } from "./verdict";
import { folded, linkButton, section } from "./widgets";

export function statistic(id: string, label: string, value: string, unit = ""): HTMLElement {
  return el("div", {}, el("dt", {}, label), el("dd", { id }, value, unit && el("small", {}, ` ${unit}`)));
}

export function errorStatistic(id: string, label: string, errorM: number | null): HTMLElement {
  if (errorM === null) return statistic(id, label, "no fix");
  const { unit, unitM } = lengthUnit(errorM);
  return statistic(id, label, formatValue(errorM / unitM), unit);
}

/** The verdict and the map in a few numbers, dimmed until they are final; what limits it; its rules and its CDF. */
export function summarySections(app: App): HTMLElement {
  const { maps, model, improve } = app;
  const [findings, assumed] = [el("div", { className: "stack" }), el("div", { className: "stack" })];
  const headline = el("section", { ariaLabel: "Summary" }, findings, assumed);
  const rules = el("div", { id: "rules" });
  const percentiles = el("div", { id: "area-percentiles" });
  const ownGoal = linkButton("Set a goal of your own", "Go to the setting Own target.", () =>
    showSetting("targetM"),
  );
  const cdf = new Figure("error-over-area.svg");
  const element = el(
    "div",
    { id: "summary" },
    headline,
    notesSection(app),
    limitsSection(app, "area"),
    folded(
      "Rules and percentiles",
      "Show or hide the area that meets each rule.",
      rules,
      ownGoal,
      percentiles,
    ),
    fileReports(app),
    Object.assign(section("Distribution over the area", cdf.element), { id: "area-distribution" }),
  );
  const shown = (): PanelMap | undefined =>
    model.workspace.state.view.tab === "map" ? maps.state.panels[0] : undefined;
  watch(
    [maps, model.workspace],
    () => [shown()?.map, shown()?.quality],
    () => {
      const panel = shown();
      const map = panel?.map;
      element.ariaBusy = String(panel?.quality !== "final");
      fill(
        findings,
        ...(map ? findingsOf(map, panel.quality) : [el("p", { className: "muted" }, "No map yet.")]),
      );
      fill(rules, map && ruleTable(app, map));
      fill(percentiles, map && percentileTable(map.summary));
      if (!map) cdf.show();
      else if (panel.quality === "final")
        cdf.showFrom(import("../charts/area-charts"), (charts) => charts.oneMapCdfChart(panel));
    },
  );
  watch(
    [model.workspace, model.session, openedFiles],
    () => [model.session.state.draggedSite !== null || model.workspace.state.scenario, openedFiles.state],
    () => fill(assumed, ...assumedParts(model, model.workspace.state.scenario)),
  );
  // Beside a plan, or a form that replaces the grid, the figures of the network before would be taken for the plan's.
  const isOutdated = (): boolean => {
    const { isOpen, kind } = improve.state;
    return (
      Boolean(improve.shownPlan()) || (isOpen && kind === "replace" && !model.workspace.state.scenario.sites)
    );
  };
  watch(
    [improve, model.workspace],
    () => [isOutdated()],
    () => {
      element.hidden = isOutdated();
    },
  );
  return element;
}

/** They are the worker's to find, since some take a look at the whole network. */
function notesSection({ maps, compute, model }: App): HTMLElement {
  const list = el("section", { id: "map-notes", ariaLabel: "Notes", hidden: true });
  const newest = new Newest();
  const show = (notes: string[]): void => {
    list.hidden = notes.length === 0;
    fill(list, ...notes.map((note) => el("p", { className: "muted" }, inAppWords(note))));
  };
  const finished = (): MapResult | undefined => {
    const [panel] = maps.state.panels;
    return model.workspace.state.view.tab === "map" && panel?.quality === "final" ? panel.map : undefined;
  };
  watch(
    [maps, model.workspace],
    () => [finished(), maps.state.panels[0]?.quality === "none"],
    () => {
      const map = finished();
      // The notes of the map before stay until then, dimmed, so that the panel does not jump.
      if (maps.state.panels[0]?.quality === "none") show([]);
      if (!map) return newest.abort();
      const { scenario, grid } = map;
      newest.run(
        async (signal) => {
          const notes = await compute.call("notes", { scenario, grid }, { signal });
          show([...resultNotes(map), ...notes]);
        },
        (error) => show([messageOf(error)]),
      );
    },
  );
  return list;
}

function findingsOf(map: MapResult, quality: PanelMap["quality"]): Child[] {
  const { summary, grid, scenario } = map;
  const warning = quality === "final" && trialsWarning(scenario);
  const { errorM, availability, fixShare, sites, cells, points } = summary;
  const isPartial = availability > 0 && availability < 1;
  const facts = [
    `${formatShare(availability)} of the area has a fix${isPartial ? "; these figures are of that part" : ""}`,
    fixShare !== undefined && fixShare < 1 && `${formatShare(fixShare)} of all trials gave one`,
    `${formatCount(points)} point${points === 1 ? "" : "s"}, ${formatNumber(grid.stepM)} m apart · ${formatCount(sites)} sites, ${formatCount(cells)} cells`,
  ];
  return [
    quality === "preview" && el("p", { className: "chip" }, "A rough preview"),
    ...verdictParts(map),
    el(
      "dl",
      { className: "statistics" },
      errorStatistic("least-error", "Least error", errorM.min),
      errorStatistic(
        "median-error",
        scenario.metric === "noise-bound" ? "Median" : `Median at ${scenario.percentile}%`,
        errorM.median,
      ),
      errorStatistic("most-error", "Greatest", errorM.max),
    ),
    el("div", { id: "map-facts", className: "muted" }, ...facts.map((fact) => fact && el("div", {}, fact))),
    warning && el("p", { className: "error" }, inAppWords(warning)),
  ];
}

function percentileTable({ areaPercentilesM, areaVerticalPercentilesM }: MapSummary): Child {
  if (!areaPercentilesM) return undefined;
  const row = (label: string, percentilesM?: PercentilesM): string[][] =>
    percentilesM
      ? [
          [
            label,
            ...Object.values(percentilesM).map((valueM) =>
              valueM < Infinity ? formatValue(valueM) : "no fix",
            ),
          ],
        ]
      : [];
  const table = dataTable(
    ["All fixes", ...Object.keys(areaPercentilesM).map((percentile) => `${percentile}%`)],
    [...row("Error (m)", areaPercentilesM), ...row("Vertical (m)", areaVerticalPercentilesM)],
  );
  table.title =
    "The area percentiles, as 3GPP reports them: all trials of all points together, failures included.";
  return table;
}

function ruleTable({ model }: App, { summary, scenario }: MapResult): HTMLElement {
  const suitable = suitableRules(scenario).map(({ id }) => id);
  const rows = summary.rules
    .filter(({ id }) => suitable.includes(id))
    .map(({ id, label, share }) => {
      const [name, limits] = label.split(": ");
      const show = linkButton(name, "Show where the map passes and fails this rule.", () =>
        model.look({ layer: "rule", rule: id }),
      );
      return [el("div", {}, show, el("div", { className: "muted" }, limits)), formatShare(share)];
    });
  return dataTable(["Rule", "Area"], rows);
}
