import { type ChannelName, channelLabel } from "../../channel/profiles";
import { InputError } from "../../common/errors";
import { pointCount } from "../../common/grid";
import { LIMITS } from "../../common/limits";
import type { Workspace } from "../../formats/share-url";
import { INTERFERENCE_MODELS } from "../../network/settings";
import { ESTIMATORS } from "../../ranging/estimators";
import { bandwidthLabel } from "../../scenario/describe-link";
import { scenarioGrid } from "../../scenario/layout";
import type { Scenario } from "../../scenario/schema";
import { SETTINGS } from "../../scenario/settings";
import { RESOURCE_BLOCKS } from "../../signal/lte/numerology";
import { formatCount, settingLabel } from "../words";

const PAPER_CHANNELS: ChannelName[] = ["EPA", "EVA", "ETU", "AWGN"];

/** One scenario on the stage. */
export interface Panel {
  label: string;
  scenario: Scenario;
}

export function sameSettings(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

export function panelsOf(workspace: Workspace): Panel[] {
  const { scenario, view } = workspace;
  if (view.tab !== "compare") return [{ label: "", scenario }];
  const varied = <Key extends keyof Scenario>(
    key: Key,
    values: readonly Scenario[Key][],
    label: (value: Scenario[Key]) => string = String,
  ): Panel[] => values.map((value) => ({ label: label(value), scenario: { ...scenario, [key]: value } }));
  switch (view.compare) {
    case "bandwidths":
      return varied("rb", RESOURCE_BLOCKS, (rb) => bandwidthLabel({ rb }));
    case "channels":
      return varied("channel", [...new Set([...PAPER_CHANNELS, scenario.channel])], channelLabel);
    case "networks":
      return varied("interference", INTERFERENCE_MODELS);
    case "estimators":
      return varied("estimator", ESTIMATORS);
    case "pinned":
      return pinnedPanels(workspace);
  }
}

/** The pins and then the current scenario, each named by what sets it apart. */
function pinnedPanels({ scenario, pins }: Workspace): Panel[] {
  const scenarios = pins.some((pin) => sameSettings(pin, scenario)) ? pins : [...pins, scenario];
  const differ = (read: (some: Scenario) => unknown): boolean =>
    scenarios.some((other) => !sameSettings(read(other), read(scenario)));
  // An area or step that is only written out, as when a site is moved, sets nothing apart.
  const idle = differ(scenarioGrid) ? [] : ["areaM", "stepM"];
  const differing = SETTINGS.filter(({ key }) => !idle.includes(key) && differ((some) => some[key]));
  return scenarios.map((shown, index) => {
    const name = index < pins.length ? `Pin ${index + 1}` : "Current";
    const settings = differing.map((setting) => settingLabel(setting, shown[setting.key])).join(", ");
    return { label: settings ? `${name}: ${settings}` : name, scenario: shown };
  });
}

/** Refuses, before any work starts, what is more than the page can hold. */
export function checkSize(workspace: Workspace): void {
  for (const scenario of [workspace.scenario, ...workspace.pins]) scenarioGrid(scenario);
  const panels = panelsOf(workspace);
  const points = panels.reduce((sum, { scenario }) => sum + pointCount(scenarioGrid(scenario)), 0);
  if (points > LIMITS.mapPoints) {
    throw new InputError(
      `stepM: these ${panels.length} maps have ${formatCount(points)} points together, more than the limit of ${formatCount(LIMITS.mapPoints)}. Use a larger step or a smaller area.`,
    );
  }
}
