import { numberOrText } from "../../scenario/flags";
import type { Scenario } from "../../scenario/schema";
import { accuracyRules } from "../../study/map/rules";
import { MOST_NEW_SITES } from "../../study/plan/results";
import { button, el } from "../dom";
import { Store, watch } from "../state/store";
import { type Binding, labelled, segments, selectBox, shownIf, textBox, type Widget } from "../ui/widgets";
import type { Improving } from "./improver";
import type { PlanRequest } from "./services";

interface Answers {
  /** Empty until the user chooses. */
  kind: PlanRequest["kind"] | "";
  rule: string;
  maxChanges: string;
  keep: string;
  add: string;
}

/** What to plan, and for which goal. */
export function improveForm({ model, improve }: Improving): HTMLElement {
  const answers = new Store<Answers>({ kind: "", rule: "", maxChanges: "", keep: "", add: "3" });
  const scenario = (): Scenario => model.workspace.state.scenario;
  const hasCombs = (): boolean => scenario().interference === "reuse-6";
  const kind = (): PlanRequest["kind"] => answers.state.kind || (hasCombs() ? "prs" : "sites");
  const rule = (): string => {
    const ids = accuracyRules(scenario()).map(({ id }) => id);
    return [answers.state.rule, "target", ids[0]].find((id) => ids.includes(id)) ?? ids[0];
  };
  const answer = (key: keyof Answers, label: string, help: string): Binding<string> => ({
    label,
    help,
    read: () => answers.state[key],
    write: (value) => answers.update({ [key]: value }),
  });
  const text = (key: keyof Answers, label: string, help: string, unset = ""): Widget =>
    labelled(
      label,
      textBox(answer(key, label, help), () => unset),
    );
  const mod3 = el("input", { type: "checkbox", title: "For networks whose PRS ID is the physical cell ID." });
  const candidates = el("input", {
    type: "file",
    title: "A site list of the places that may be used. Without one, roofs or a grid.",
  });

  const start = button("Start", "Search for a plan. Nothing changes until you apply it.", () => {
    const { maxChanges, keep, add } = answers.state;
    // The planners refuse what is no number, and say what to use.
    const number = (typed: string): number => numberOrText(typed) as number;
    const common = { scenario: scenario(), engine: model.workspace.state.view.engine, rule: rule() };
    improve.start(
      kind() === "sites"
        ? { ...common, kind: "sites", add: number(add), candidateFile: candidates.files?.[0] }
        : {
            ...common,
            kind: "prs",
            maxChanges: maxChanges.trim() ? number(maxChanges) : undefined,
            keep: keep.trim() ? [keep] : [],
            distinctMod3: mod3.checked,
          },
    );
  });
  start.className = "primary";
  const combsNote = el(
    "p",
    { className: "muted" },
    "IDs and muting matter only where cells interfere by PRS shift. ",
    Object.assign(
      button("Use reuse-6", "Set the interference to reuse-6.", () =>
        model.edit({ interference: "reuse-6" }),
      ),
      { className: "link" },
    ),
  );
  const plansPrs = (): boolean => kind() === "prs" && hasCombs();
  const plansSites = (): boolean => kind() === "sites";
  const widgets = [
    segments(
      {
        ...answer(
          "kind",
          "What to plan",
          "New IDs cost no hardware. Muting is planned too if the scenario has it.",
        ),
        read: kind,
      },
      [
        ["prs", "PRS IDs and muting"],
        ["sites", "New sites"],
      ],
    ),
    labelled(
      "Goal",
      selectBox(
        {
          ...answer(
            "rule",
            "Goal",
            "The accuracy that as much area as possible is to meet. “Own target” in the settings adds yours.",
          ),
          read: rule,
        },
        () => accuracyRules(scenario()).map(({ id, label }) => [id, label]),
      ),
    ),
    shownIf(plansPrs, text("maxChanges", "Most changes", "The most cells that may change.", "no limit")),
    shownIf(
      plansPrs,
      text("keep", "Leave alone", "Sites by name, cells as SITE/N, or id=N, with commas between.", "none"),
    ),
    shownIf(plansPrs, el("label", { className: "ticked" }, mod3, "A site's IDs differ modulo 3")),
    shownIf(plansSites, text("add", "Sites to add", `From 1 to ${MOST_NEW_SITES}.`)),
    shownIf(plansSites, el("label", {}, el("span", {}, "Candidates"), candidates)),
    shownIf(() => !plansPrs() && !plansSites(), combsNote),
    shownIf(() => plansPrs() || plansSites(), el("div", { className: "row" }, start)),
  ];
  watch(
    [answers, model.workspace],
    () => [answers.state, scenario()],
    () => {
      for (const { sync } of widgets) sync();
    },
  );
  return el("div", { className: "stack" }, ...widgets.map(({ element }) => element));
}
