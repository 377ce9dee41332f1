import { hasLinkStates } from "../../scenario/link-channel";
import type { Scenario } from "../../scenario/schema";
import { type Assumption, assumptions } from "../../study/assumptions";
import type { MapResult } from "../../study/results";
import { verdictOf } from "../../study/verdict";
import { type Child, el } from "../dom";
import type { Model } from "../state/model";
import { chosenNetwork, openedFiles } from "../state/opened-files";
import { sameSettings } from "../state/panels";
import { forecastSettings } from "../state/presets";
import { inAppWords } from "../words";
import { showSetting } from "./settings-panel";
import { linkButton } from "./widgets";

/** How much of what area meets the goal, and on what that rests. */
export function verdictParts(map: MapResult): Child[] {
  const { headline, basis } = verdictOf(map);
  return [el("p", { id: "verdict" }, headline), el("p", { className: "muted" }, basis)];
}

/** What stands in for the data that the user's sites lack, each a way to its control; and where to go from here. */
export function assumedParts(model: Model, scenario: Scenario): Child[] {
  if (!scenario.sites) return [];
  const { listed, report, origin } = openedFiles.state.sites ?? {};
  const network = report && sameSettings(origin, scenario.origin) && chosenNetwork(report);
  const isListed = ({ subject }: Assumption): boolean =>
    subject === "bandwidth" && listed?.rb === scenario.rb;
  const rows = assumptions(scenario)
    .filter((assumption) => !isListed(assumption))
    .flatMap(({ subject, key, text }, index, all) => [
      subject !== all[index - 1]?.subject &&
        el(
          "dt",
          {},
          linkButton(subject, `Go to the setting for the ${subject}.`, () => showSetting(key)),
        ),
      el("dd", {}, text),
    ]);
  return [
    el("h3", {}, "Assumed in place of your data"),
    el("dl", { id: "assumed" }, ...rows),
    network && el("p", { className: "muted" }, `Of the list: ${inAppWords(network)}`),
    el("div", { className: "row ways" }, ...waysOn(model, scenario)),
  ];
}

function waysOn(model: Model, scenario: Scenario): Child[] {
  const { sites, conditions } = scenario;
  const forecast = (): void => void model.edit(forecastSettings(scenario, sites ?? [], scenario.radio));
  return [
    conditions !== "field" &&
      linkButton(
        "Use field conditions",
        "Forecast with a real network's antennas, clocks and interference.",
        forecast,
      ),
    hasLinkStates(scenario) &&
      linkButton("Use the paper's model", "The same sites under the paper's ideal model.", () =>
        model.usePreset(null),
      ),
    hasLinkStates(scenario) &&
      linkButton("Check it against a log", "Compare the forecast with measurements.", () =>
        model.look({ tab: "measurements" }),
      ),
  ];
}
