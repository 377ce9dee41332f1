import { propagationOf } from "../../propagation/settings";
import { SERVICE_AREA } from "../../scenario/groups/places";
import { parseScenario } from "../../scenario/parse";
import type { Scenario, ScenarioInput } from "../../scenario/schema";
import type { App } from "../app";
import { el } from "../dom";
import { showHelp } from "../help/show-help";
import type { Settings } from "../state/model";
import { FRESH_VIEW, PLAN_VIEW } from "../state/opened-files";
import { watch } from "../state/store";
import { pickFiles } from "./open-files";
import { folded, linkButton } from "./widgets";
import "./start.css";

const EXAMPLES: Record<string, { help: string; load: () => Promise<ScenarioInput> }> = {
  "a made-up town": {
    help: "5G in a town whose houses decide which sites a street can see.",
    load: async () => (await import("../../scenario/made-up-town")).madeUpTown(),
  },
  "one in hills": {
    help: "LTE in a made-up valley, whose hills hide the sites.",
    load: async () => (await import("../../scenario/made-up-hills")).madeUpHills(),
  },
};

/** What the page shows, and the three jobs that it is for. It folds away once the user is at work. */
export function startSection(app: App): HTMLElement {
  const { model, improve, limits } = app;
  const job = (id: string, question: string, answer: string, begin: () => void): HTMLElement =>
    el(
      "button",
      { type: "button", id, className: "job", title: answer, ariaLabel: question, onclick: begin },
      el("strong", {}, question),
      el("span", { className: "muted" }, answer),
    );
  const examples = Object.entries(EXAMPLES).map(([name, { help, load }]) =>
    linkButton(name, help, () => openExample(app, load)),
  );
  const element = folded(
    "Start here",
    "Show or hide the three things to do.",
    el("p", {}, "The map shows how well a phone can be located by timing the signals of LTE or 5G sites."),
    job("job-network", "How good is my network?", "Open a site list, or drop it on the page.", pickFiles),
    job(
      "job-limits",
      "Why is it bad, and what would help?",
      "See what limits the area, or click a point.",
      () => {
        if (!improve.state.progress && !improve.state.plan) improve.show(false);
        limits.update({ isWanted: true });
      },
    ),
    job("job-radios", "Where do I put N radios?", "Give a hall's size, and get their places.", () =>
      placeRadios(app),
    ),
    el(
      "p",
      { className: "muted" },
      "Or try ",
      ...examples.flatMap((example) => [example, ", "]),
      "or read ",
      linkButton("the help", "The manual, which ships with the app.", () => showHelp(model)),
      ".",
    ),
  );
  const isAtWork = (): boolean => {
    const { scenario, view } = model.workspace.state;
    const isAsking =
      view.probe !== null ||
      model.session.state.selectedSite !== null ||
      improve.state.isOpen ||
      limits.state.isWanted;
    return isAsking || scenario.sites !== null || scenario.preset !== null;
  };
  watch(
    [model.workspace, model.session, improve, limits],
    () => [isAtWork(), model.workspace.state.scenario.sites, improve.state.isOpen, limits.state.isWanted],
    () => {
      element.open = !isAtWork();
    },
  );
  return Object.assign(element, { id: "start" });
}

async function openExample({ model }: App, load: () => Promise<ScenarioInput>): Promise<void> {
  try {
    const hadSites = model.workspace.state.scenario.sites !== null;
    const example = await load();
    const build = ({ stepM, trials }: Settings): Scenario =>
      parseScenario({ ...example, conditions: "field", stepM: stepM ?? example.stepM, trials });
    model.openWithEffort(build, FRESH_VIEW);
    if (hadSites) model.tell("The example took the place of your sites. Undo brings them back.");
  } catch (error) {
    model.complain(error, "The example could not be opened.");
  }
}

/** Radios go into the scenario's hall or region. Without either, they get a hall to begin with. */
function placeRadios({ model, improve }: App): void {
  const { scenario } = model.workspace.state;
  if (!propagationOf(scenario)?.hallM && !(scenario.region && scenario.region !== SERVICE_AREA)) {
    const hall = { preset: "inf-sh", conditions: "field", hallM: [80, 40, 10] };
    const build = (effort: Settings): Scenario => parseScenario({ ...hall, ...effort });
    if (!model.attempt(() => model.openWithEffort(build, PLAN_VIEW))) return;
    if (scenario.sites) model.tell("A hall took the place of your sites. Undo brings them back.");
  } else model.look({ projection: "flat" });
  improve.placeRadios();
}
