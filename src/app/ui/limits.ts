import { type Limit, limitsText } from "../../study/explain";
import { mainRule } from "../../study/map/rules";
import type { App } from "../app";
import type { Explanation } from "../compute/limits-runner";
import { type Child, el, fill } from "../dom";
import type { Model } from "../state/model";
import { watch } from "../state/store";
import { formatMetres, formatShare, formatValue, inAppWords } from "../words";
import { folded, linkButton } from "./widgets";
import "./limits.css";

/** The error of the area or the probe with each cause taken away, as bars. A click on one tries that change. */
export function limitsSection({ model, limits, improve }: App, subject: "area" | "probe"): HTMLElement {
  const progress = el("progress", { ariaLabel: "What limits it" });
  const findings = el("div", { className: "stack", role: "status" });
  const help = "Compute the error again with each cause taken away.";
  const sites = linkButton("See what new sites would do", "No bar changes the geometry. Improve does.", () =>
    improve.update({ isOpen: true, kind: "sites" }),
  );
  const element = Object.assign(folded("What limits it", help, progress, findings, el("div", {}, sites)), {
    id: `${subject}-limits`,
  });
  element.classList.add("limits");
  element.ontoggle = () => {
    if (element.open !== limits.state.isWanted) limits.update({ isWanted: element.open });
    if (element.open) element.scrollIntoView({ block: "nearest" });
  };
  const isShown = (): boolean => (model.workspace.state.view.probe !== null) === (subject === "probe");
  watch(
    [limits, model.workspace],
    () => [limits.state, isShown()],
    () => {
      const { isWanted, running, fraction } = limits.state;
      Object.assign(element, { hidden: !isShown(), open: isWanted, ariaBusy: String(running) });
      Object.assign(progress, { hidden: !running, value: fraction });
    },
  );
  watch(
    [limits, model.workspace],
    () => [limits.state.explanation, limits.state.failure, isShown()],
    () => {
      const { explanation, failure } = limits.state;
      const isFirst = !findings.hasChildNodes();
      if (failure) fill(findings, el("p", { className: "error" }, inAppWords(failure)));
      else fill(findings, ...(explanation && isShown() ? describe(model, explanation) : []));
      if (isFirst && explanation && subject === "area") element.scrollIntoView({ block: "nearest" });
    },
  );
  return element;
}

function describe(model: Model, explanation: Explanation): Child[] {
  const { limits, errorM, share, stepM } = explanation;
  const isPresent = ({ changes }: Limit): boolean => Object.keys(changes).length > 0;
  const longestM = Math.max(...[explanation, ...limits].map((outcome) => outcome.errorM ?? 0));
  const tries = limits.filter(isPresent).map((limit) =>
    el(
      "button",
      {
        type: "button",
        className: "bar",
        title: "Try this change.",
        onclick: () => tryLimit(model, limit),
      },
      ...bar(limit.label, limit, longestM),
    ),
  );
  const absent = limits.filter((limit) => !isPresent(limit)).map(({ label }) => lowerFirst(label));
  const [goal] = mainRule(model.workspace.state.scenario).label.split(": ");
  const key = [
    share !== undefined &&
      `The median error of the whole area, and the share that meets “${goal}”, from maps at a ${formatValue(stepM ?? 0)} m step.`,
    absent.length > 0 && `It already has: ${absent.join("; ")}.`,
    "Click a bar to try it.",
  ];
  return [
    el("p", {}, limitsText(limits, errorM)),
    el("div", {}, el("div", { className: "bar" }, ...bar("As it is", explanation, longestM)), ...tries),
    el("p", { className: "muted" }, key.filter(Boolean).join(" ")),
  ];
}

function bar(label: string, { errorM, share }: Pick<Limit, "errorM" | "share">, longestM: number): Child[] {
  const length = el("i", { className: errorM === null ? "unbounded" : "" });
  length.style.width = `${errorM === null ? 100 : (100 * errorM) / (longestM || 1)}%`;
  return [
    el("span", {}, label),
    el("strong", {}, formatMetres(errorM)),
    share !== undefined && el("span", { className: "muted" }, formatShare(share)),
    length,
  ];
}

function lowerFirst(text: string): string {
  return text[0].toLowerCase() + text.slice(1);
}

function tryLimit(model: Model, { label, changes }: Limit): void {
  if (model.edit(changes)) model.tell(`Trying it with ${lowerFirst(label)}. Undo takes that back.`);
}
