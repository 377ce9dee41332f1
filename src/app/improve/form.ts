import { propagationOf } from "../../propagation/settings";
import { numberOrText } from "../../scenario/flags";
import type { Scenario } from "../../scenario/schema";
import { mainRule, suitableRules } from "../../study/map/rules";
import { MOST_NEW_SITES } from "../../study/plan/results";
import type { AccuracyRule } from "../../study/results";
import { button, el } from "../dom";
import type { Settings } from "../state/model";
import { Store, watch } from "../state/store";
import {
  type Binding,
  labelled,
  linkButton,
  segments,
  selectBox,
  shownIf,
  textBox,
  type Widget,
} from "../ui/widgets";
import { hallFields } from "./hall-fields";
import type { Improving, PlanKind } from "./improver";

interface Answers {
  rule: string;
  maxChanges: string;
  keep: string;
  add: string;
  radios: string;
}

/** What to plan, and for which goal. */
export function improveForm({ model, improve }: Improving): HTMLElement {
  const answers = new Store<Answers>({ rule: "", maxChanges: "", keep: "", add: "3", radios: "8" });
  const scenario = (): Scenario => model.workspace.state.scenario;
  const hasCombs = (): boolean => scenario().interference === "reuse-6";
  const hasPrs = (): boolean => scenario().technique !== "ul-tdoa";
  const kind = (): PlanKind => improve.state.kind ?? (hasCombs() && hasPrs() ? "prs" : "sites");
  const rules = (): AccuracyRule[] => suitableRules(scenario());
  const rule = (): string => (rules().find(({ id }) => id === answers.state.rule) ?? mainRule(scenario())).id;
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
    title: "A site list of the positions that may be used. Without one, roofs or anywhere.",
  });

  const start = button("Start", "Search for a plan. Nothing changes until you apply it.", () => {
    const { maxChanges, keep, add, radios } = answers.state;
    // The planners refuse what is no number, and say what to use.
    const number = (typed: string): number => numberOrText(typed) as number;
    const common = { scenario: scenario(), engine: model.workspace.state.view.engine, rule: rule() };
    improve.start(
      plansSites()
        ? {
            ...common,
            kind: "sites",
            add: number(replaces() ? radios : add),
            replace: replaces(),
            candidateFile: candidates.files?.[0],
          }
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
  const remedy = (why: string, label: string, settings: Settings): HTMLElement =>
    el(
      "p",
      { className: "muted" },
      why,
      linkButton(label, "Change that setting.", () => model.edit(settings)),
    );
  const plansPrs = (): boolean => kind() === "prs" && hasCombs() && hasPrs();
  const plansSites = (): boolean => kind() !== "prs";
  const replaces = (): boolean => kind() === "replace";
  const widgets = [
    segments(
      {
        label: "What to plan",
        help: "Comb offsets and muting cost no hardware. New sites join those that are there, or replace them all.",
        read: kind,
        write: (chosen) => improve.update({ kind: chosen }),
      },
      [
        ["prs", "PRS"],
        ["sites", "New sites"],
        ["replace", "From nothing"],
      ],
    ),
    shownIf(() => replaces() && Boolean(propagationOf(scenario())?.hallM), hallFields(model)),
    shownIf(replaces, text("radios", "Radios", `How many to place, from 3 to ${MOST_NEW_SITES}.`)),
    shownIf(() => kind() === "sites", text("add", "Sites to add", `From 1 to ${MOST_NEW_SITES}.`)),
    labelled(
      "Goal",
      selectBox(
        {
          ...answer("rule", "Goal", "The accuracy that as much area as possible is to meet."),
          read: rule,
        },
        () => rules().map(({ id, label }) => [id, label]),
      ),
    ),
    labelled(
      "Own target (m)",
      textBox(
        {
          label: "Own target (m)",
          help: "A goal of your own: the error that the scenario's percentile of fixes is to stay within.",
          read: () => String(scenario().targetM ?? ""),
          write(typed) {
            if (model.edit({ targetM: typed.trim() ? numberOrText(typed) : null }))
              answers.update({ rule: "" });
          },
        },
        () => `at ${scenario().percentile}%`,
      ),
    ),
    shownIf(plansPrs, text("maxChanges", "Most changes", "The most cells that may change.", "no limit")),
    shownIf(
      plansPrs,
      text("keep", "Leave alone", "Sites by name, cells as SITE/N, or id=N, with commas between.", "none"),
    ),
    shownIf(
      () => plansPrs() && scenario().radio === "lte",
      el("label", { className: "ticked" }, mod3, "A site's IDs differ modulo 3"),
    ),
    shownIf(plansSites, el("label", {}, el("span", {}, "Candidates"), candidates)),
    shownIf(
      () => !plansSites() && !hasPrs(),
      remedy("The uplink uses no PRS, so there is none to plan. ", "Use the downlink", {
        technique: "dl-tdoa",
      }),
    ),
    shownIf(
      () => !plansSites() && hasPrs() && !hasCombs(),
      remedy("Offsets and muting matter only where cells interfere by comb. ", "Use reuse-6", {
        interference: "reuse-6",
      }),
    ),
    shownIf(() => plansPrs() || plansSites(), el("div", { className: "row" }, start)),
    shownIf(
      () => replaces() && scenario().sites === null,
      el("p", { className: "muted" }, "Until there is a plan, the hall has the preset's grid of sites."),
    ),
  ];
  watch(
    [answers, improve, model.workspace],
    () => [answers.state, improve.state.kind, scenario()],
    () => {
      for (const { sync } of widgets) sync();
    },
  );
  return el("div", { className: "stack" }, ...widgets.map(({ element }) => element));
}
