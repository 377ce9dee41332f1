import GUI, { type Controller } from "lil-gui";
import { bandwidthLabel } from "../../scenario/describe-link";
import { type Scenario, SETTING_GROUPS, type SettingKey } from "../../scenario/schema";
import { SETTINGS, type Setting } from "../../scenario/settings";
import { el } from "../dom";
import type { Model } from "../state/model";
import { watch } from "../state/store";
import { settingFromText, settingToText } from "../state/typed-values";
import { formatCount } from "../words";
import { editTaps } from "./tap-dialog";

const OWN_TAPS = "own taps";
const OPEN_GROUPS = ["Signal", "Receiver", "Position", "Network"];
const INVITATION = "Point at a control, or tab to it, to read what it does.";

const onHexagons = ({ sites }: Scenario): boolean => sites === null;
const withSubframes = ({ subframes }: Scenario): boolean => subframes > 0;
const withShadowing = ({ shadowingDb }: Scenario): boolean => shadowingDb !== 0;
const withReuse = ({ interference }: Scenario): boolean => interference === "reuse-6";

/** Settings that do nothing unless another allows it, and are out of sight until then. */
const APPLIES: Partial<Record<SettingKey, (scenario: Scenario) => boolean>> = {
  dopplerHz: withSubframes,
  cyclicPrefix: withSubframes,
  antennaPorts: withSubframes,
  mutingLength: withReuse,
  prsPlan: withReuse,
  shadowingDistanceM: withShadowing,
  shadowingSiteCorrelation: withShadowing,
  isdM: onHexagons,
  rings: onHexagons,
  sectorBearingsDeg: onHexagons,
  method: ({ metric }) => metric === "percentile-bound",
  thresholdDb: ({ estimator }) => estimator === "first-peak",
};

/** Brings a control up to date. */
type Row = (scenario: Scenario) => void;

/** One lil-gui control for each setting of the scenario, and the line of help for any control of the page. */
export function settingsPanel(model: Model): HTMLElement {
  const container = el("div", { className: "scrolls" });
  const gui = new GUI({ container });
  const rows = SETTING_GROUPS.flatMap((group) => {
    const folder = gui.addFolder(group).open(OPEN_GROUPS.includes(group));
    folder.$title.title = `Show or hide the ${group.toLowerCase()} settings.`;
    return SETTINGS.filter((setting) => setting.group === group).flatMap((setting) =>
      rowsFor(model, folder, setting),
    );
  });
  const { workspace } = model;
  watch(
    [workspace],
    () => [workspace.state.scenario],
    () => {
      for (const sync of rows) sync(workspace.state.scenario);
    },
  );
  return el("aside", { id: "settings", ariaLabel: "Scenario" }, container, helpLine());
}

function rowsFor(model: Model, folder: GUI, setting: Setting): Row[] {
  if (setting.key === "sites") return [hexagonsRow(model, folder)];
  const row = valueRow(model, folder, setting);
  return setting.key === "channel" ? [row, tapsRow(model, folder)] : [row];
}

/** Numbers are typed as text, so that one that is out of range is refused in words and not clamped in silence. */
function valueRow(model: Model, folder: GUI, setting: Setting): Row {
  const { key, title, unit, choices, description } = setting;
  const box: { value: unknown } = { value: "" };
  const controller = choices ? folder.add(box, "value", choiceLabels(setting)) : folder.add(box, "value");
  const sync = (scenario: Scenario): void => {
    const value = scenario[key];
    box.value = choices ? (Array.isArray(value) ? OWN_TAPS : value) : settingToText(value);
    controller.updateDisplay().show(APPLIES[key]?.(scenario) ?? true);
    controller.domElement.classList.toggle("changed", String(value) !== String(setting.default));
  };
  const field = controller.$widget.querySelector("input, select") as HTMLInputElement;
  field.addEventListener("change", () => {
    if (!choices) model.attempt(() => model.edit({ [key]: settingFromText(setting, field.value) }));
    else if (box.value !== OWN_TAPS) model.edit({ [key]: box.value });
    else editTaps(model);
    sync(model.workspace.state.scenario);
  });
  // lil-gui would give up the focus on Enter, and a keyboard user would lose their place.
  field.parentElement?.addEventListener(
    "keydown",
    (event) => event.key === "Enter" && event.stopPropagation(),
    true,
  );
  field.name = key;
  if (setting.nullable) field.placeholder = key === "targetM" || key === "origin" ? "none" : "auto";
  controller.name(unit && key !== "rb" ? `${title} (${unit})` : title);
  explain(controller, description);
  return sync;
}

function choiceLabels({ key, choices = [] }: Setting): Record<string, unknown> | unknown[] {
  if (key === "rb") return Object.fromEntries(choices.map((rb) => [bandwidthLabel({ rb: Number(rb) }), rb]));
  return key === "channel" ? [...choices, OWN_TAPS] : choices;
}

function tapsRow(model: Model, folder: GUI): Row {
  const edit = (): void => editTaps(model);
  const controller = folder.add({ edit }, "edit");
  explain(controller, "Change the delays and powers of your own channel.");
  return ({ channel }) =>
    void controller.show(typeof channel !== "string").name(`Edit the taps (${channel.length})…`);
}

function hexagonsRow(model: Model, folder: GUI): Row {
  const reset = (): void => void model.edit({ sites: null, origin: null, areaM: null, stepM: null });
  const controller = folder.add({ reset }, "reset");
  explain(controller, "Put your own sites aside and return to the hexagonal grid. Back brings them again.");
  return ({ sites }) =>
    void controller
      .show(sites !== null)
      .name(`Replace ${formatCount(sites?.length ?? 0)} own sites with hexagons`);
}

function explain(controller: Controller, help: string): void {
  (controller.$widget.querySelector("input, select, button") as HTMLElement).title = help;
  controller.domElement.title = help;
}

/** Every control's help is its `title`, which a keyboard or a finger would otherwise never show. */
function helpLine(): HTMLElement {
  const line = el("p", { id: "help" }, INVITATION);
  const show = ({ target }: Event): void => {
    const help = target instanceof Element && target.closest("[title]")?.getAttribute("title");
    if (help) line.textContent = help;
  };
  document.addEventListener("pointerover", show);
  document.addEventListener("focusin", show);
  return line;
}
