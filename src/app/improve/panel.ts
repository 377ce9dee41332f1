import "./improve.css";
import type { PlanProgress } from "../../study/plan/results";
import { changesNetwork, replacesSites } from "../../study/plan/touched-sites";
import { button, type Child, dataTable, download, el, fill } from "../dom";
import { watch } from "../state/store";
import { currentTheme } from "../theme";
import { errorStatistic, statistic } from "../ui/summary";
import { closeButton, section, type Widget } from "../ui/widgets";
import { formatCount, formatShare, inAppWords } from "../words";
import { improveForm } from "./form";
import type { Improver, Improving } from "./improver";
import { riseLine } from "./rise-line";
import type { Plan } from "./services";

const STAGES: Record<PlanProgress["stage"], string> = {
  prepare: "Preparing: a map of the present sites, and timing tables…",
  search: "Searching. The share is an estimate.",
  check: "Checking the plan on a whole map…",
};

export function improveButton({ improve }: Improving): Widget {
  const element = button(
    "Improve",
    "Find better PRS offsets and muting, or the best positions for sites.",
    () => improve.show(!improve.state.isOpen),
  );
  const sync = (): void => {
    element.ariaPressed = String(improve.state.isOpen);
  };
  watch([improve], () => [improve.state.isOpen], sync);
  return { element, sync };
}

/** The form, then the search as it goes, then the plan to apply or discard. */
export function improvePanel(app: Improving): HTMLElement {
  const { improve } = app;
  const form = improveForm(app);
  const failure = el("p", { className: "error", role: "alert" });
  const search = searchView(improve);
  const outcome = el("div", { className: "stack", role: "status" });
  const close = closeButton("Close Improve, and discard any plan.", () => improve.show(false));
  const element = Object.assign(
    section(el("span", { className: "name" }, "Improve"), form, failure, search, outcome),
    {
      id: "improve",
    },
  );
  element.firstElementChild?.append(close);
  watch(
    [improve],
    () => {
      const { isOpen, progress, plan, applied, failure } = improve.state;
      return [isOpen, progress === null, plan, applied, failure];
    },
    () => {
      const { isOpen, progress, applied } = improve.state;
      const plan = improve.state.plan ?? applied;
      element.hidden = !isOpen;
      form.hidden = Boolean(progress || applied || improve.usefulPlan());
      search.hidden = !progress;
      failure.hidden = !improve.state.failure;
      fill(failure, improve.state.failure);
      outcome.hidden = !plan;
      fill(outcome, ...(plan ? outcomeOf(improve, plan) : []));
      if (isOpen) element.scrollIntoView({ block: "nearest" });
    },
  );
  return element;
}

function searchView(improve: Improver): HTMLElement {
  const shares = el("dl", { className: "statistics" });
  const line = el("div", { className: "rise" });
  const bar = el("progress", { max: 1, ariaLabel: "Progress of the plan" });
  const words = el("p", { className: "muted" });
  const stop = button("Stop and keep the best", "End the search, and check the best plan so far.", () =>
    improve.stop(),
  );
  const cancel = button("Cancel", "End the search without a plan.", () => improve.discard());
  watch(
    [improve],
    () => [improve.state.progress],
    () => {
      const { progress, rise } = improve.state;
      if (!progress) return;
      const shown = (share?: number): string => (share === undefined ? "…" : formatShare(share));
      fill(
        shares,
        improve.state.kind !== "replace" && statistic("search-start", "At first", shown(rise[0]?.share)),
        statistic("search-share", "Best so far", shown(progress.share)),
      );
      fill(line, riseLine(rise));
      bar.value = progress.fraction;
      fill(words, STAGES[progress.stage]);
      stop.disabled = progress.stage !== "search";
    },
  );
  return el(
    "div",
    { className: "stack" },
    shares,
    line,
    bar,
    words,
    el("div", { className: "row" }, stop, cancel),
  );
}

function outcomeOf(improve: Improver, plan: Plan): Child[] {
  const { before, after, goal, stopped, text } = plan;
  if (!changesNetwork(plan)) {
    const why =
      before.share === 1
        ? "The whole area meets this goal already"
        : `No plan was found that beats ${formatShare(before.share)}`;
    return [el("p", {}, `${why}, so nothing is changed.`)];
  }
  const apply = button("Apply", "Make this plan the scenario.", () => improve.apply());
  apply.className = "primary";
  const isApplied = plan === improve.state.applied;
  const csvName = "changes" in plan ? "changes.csv" : "sites.csv";
  const figures = replacesSites(plan)
    ? [
        statistic("plan-after", "Meets the goal", formatShare(after.share)),
        errorStatistic("plan-median", `Median at ${goal.limits[0].percentile}%`, text.medianM),
      ]
    : [
        statistic("plan-before", "Before", formatShare(before.share)),
        statistic("plan-after", "After", formatShare(after.share)),
        statistic("plan-gain", "Gain", text.gain, "points"),
      ];
  return [
    el("dl", { className: "statistics" }, ...figures),
    el(
      "p",
      { className: "muted" },
      `The area that meets “${goal.label}”.`,
      stopped && " The search was cut short.",
    ),
    "changes" in plan
      ? el(
          "p",
          {},
          `It changes ${formatCount(plan.changes.length)} of ${formatCount(before.map.summary.cells)} cells.`,
        )
      : siteTable(plan),
    ...text.notes.map((note) => el("p", { className: "muted" }, inAppWords(note))),
    el(
      "div",
      { className: "row" },
      !isApplied && apply,
      isApplied
        ? button("Plan again", "Return to the form. The scenario keeps this plan.", () => improve.discard())
        : button("Discard", "Keep the scenario as it is.", () => improve.discard()),
      button("CSV", `Save the list as ${csvName}.`, async () =>
        download(csvName, (await import("../../formats/exports/plan-csv")).planCsv(plan)),
      ),
      button("Figure", "Save the plan's maps as plan.svg.", async () => {
        const { planSvg } = await import("../../plots/plan/plan-figure");
        download("plan.svg", planSvg(plan, { document, theme: currentTheme() }));
      }),
    ),
  ];
}

/** The panel is narrow, so a site on the Earth has only its degrees. The CSV has all. */
function siteTable(plan: Plan): HTMLElement {
  const { header, rows } = plan.text.table;
  const hidden = [
    ...(plan.scenario.origin ? ["x (m)", "y (m)"] : []),
    ...(replacesSites(plan) ? [] : ["Height (m)", "Area"]),
  ];
  const shown = (row: string[]): string[] => row.filter((_, column) => !hidden.includes(header[column]));
  return dataTable(shown(header), rows.map(shown));
}
