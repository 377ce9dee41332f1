import GUI, { type Controller } from "lil-gui";
import { hallAreaM } from "../../scenario/hall";
import { idleSettings } from "../../scenario/idle";
import { compactScenario, editScenario } from "../../scenario/parse";
import { polygonsOf } from "../../scenario/places";
import { type Scenario, SETTING_GROUPS, type SettingKey } from "../../scenario/schema";
import { SETTINGS, type Setting } from "../../scenario/settings";
import type { App } from "../app";
import { button, el } from "../dom";
import type { Model } from "../state/model";
import { watch } from "../state/store";
import { settingFromText, settingToText } from "../state/typed-values";
import { terrainControl } from "../terrain/control";
import { formatCount, inAppWords } from "../words";
import "./settings-panel.css";
import { presetMenu } from "./preset-menu";
import { choicesOf, chosenOf, hasChoice, isChosenFromList, OWN_TAPS } from "./setting-choices";
import { editTaps } from "./tap-dialog";
import { folded } from "./widgets";

/** These stand under the preset. The rest are folded away. */
const MAIN: SettingKey[] = ["conditions", "technique", "radio", "rb", "channel", "percentile", "stepM"];
const OPEN_GROUPS = ["Signal", "Receiver", "Position", "Network"];
/** Settings that few will change. They share a group of their own. */
const RARE: SettingKey[] = [
  "cyclicPrefix",
  "antennaPorts",
  "searchNs",
  "reportStepNs",
  "method",
  "layout",
  "rings",
  "siteColumns",
  "siteRows",
  "rowDistanceM",
  "sectorBearingsDeg",
  "origin",
];
const NO_PLACE = { sites: null, origin: null, areaM: null, buildings: null, region: null, terrain: null };
const RARE_GROUP = "Advanced";
const INVITATION = "Point at a control, or tab to it, to read what it does.";

const folders: GUI[] = [];

interface Shown {
  scenario: Scenario;
  /** Settings that do nothing until another allows it, and are out of sight until then. */
  idle: object;
  /** Settings that differ from the preset's, or the paper's. */
  own: object;
}

/** Brings a control up to date. */
type Row = (shown: Shown) => void;

/** One lil-gui control for each setting of the scenario, and the line of help for any control of the page. */
export function settingsPanel(app: App): HTMLElement {
  const { model } = app;
  const [first, rest] = [el("div"), el("div")];
  const more = Object.assign(folded("More settings", "Show or hide every other setting.", rest), {
    id: "more-settings",
  });
  const terrain = terrainControl(app);
  const container = el("div", { className: "scrolls" }, presetMenu(model), first, terrain, more);
  const [mainGui, restGui] = [first, rest].map((holder) => new GUI({ container: holder }));
  const main = MAIN.flatMap((key) => SETTINGS.filter((setting) => setting.key === key));
  const rows = [
    ...main.flatMap((setting) => rowsFor(model, mainGui, setting)),
    ...[...SETTING_GROUPS, RARE_GROUP].flatMap((group) => groupRows(model, restGui, group)),
    markRow(
      more.children[0],
      SETTINGS.filter(({ key }) => key !== "preset" && !MAIN.includes(key)),
    ),
  ];
  const { workspace } = model;
  watch(
    [workspace],
    () => [workspace.state.scenario],
    () => {
      const { scenario } = workspace.state;
      const shown = { scenario, idle: idleSettings(scenario), own: compactScenario(scenario) };
      for (const sync of rows) sync(shown);
      terrain.hidden =
        scenario.terrain === null && (scenario.sites === null || hallAreaM(scenario) !== undefined);
    },
  );
  const done = button("Back to the map", "Put the settings away.", () =>
    document.getElementById("settings-toggle")?.click(),
  );
  Object.assign(done, { id: "settings-done", className: "primary" });
  return el("aside", { id: "settings", ariaLabel: "Scenario" }, container, helpLine(), done);
}

/** Brings a setting's control into sight, and gives it the focus. */
export function showSetting(key: SettingKey): void {
  const field = document.querySelector<HTMLElement>(`#settings [name=${key}]`);
  document.querySelector<HTMLElement>('#settings-toggle[aria-pressed="false"]')?.click();
  field?.closest("details")?.setAttribute("open", "");
  folders.find(({ domElement }) => domElement.contains(field))?.open();
  field?.focus();
  if (field instanceof HTMLInputElement) field.select();
  field?.scrollIntoView({ block: "center" });
}

function groupOf({ key, group }: Setting): string {
  if (key === "sites") return "Map";
  return RARE.includes(key) ? RARE_GROUP : group;
}

function groupRows(model: Model, gui: GUI, group: string): Row[] {
  if (group === "Preset") return [];
  const settings = SETTINGS.filter((setting) => groupOf(setting) === group && !MAIN.includes(setting.key));
  const folder = gui.addFolder(group).open(OPEN_GROUPS.includes(group));
  folders.push(folder);
  folder.$title.title = `Show or hide the ${group.toLowerCase()} settings.`;
  return [
    markRow(folder.$title, settings),
    ...settings.flatMap((setting) => rowsFor(model, folder, setting)),
  ];
}

/** Marks the title of what can be folded away while it holds a setting that differs from the preset. */
function markRow(title: Element, settings: Setting[]): Row {
  const isChanged = (own: object): boolean => settings.some(({ key }) => key in own && !(key in NO_PLACE));
  return ({ own }) => void title.classList.toggle("changed", isChanged(own));
}

function rowsFor(model: Model, folder: GUI, setting: Setting): Row[] {
  const { key } = setting;
  if (key === "antennaPatterns" || key === "terrain") return [];
  if (key === "sites") return [ownSitesRow(model, folder)];
  if (key === "buildings" || key === "region") return [removalRow(model, folder, key)];
  const row = (isChosenFromList(setting) ? choiceRow : textRow)(model, folder, setting);
  return key === "channel" ? [row, tapsRow(model, folder)] : [row];
}

function choiceRow(model: Model, folder: GUI, setting: Setting): Row {
  const { key } = setting;
  const box: { value: unknown } = { value: "" };
  const controller = folder.add(box, "value", []);
  const showValue = (scenario: Scenario): void => {
    box.value = chosenOf(setting, scenario);
    controller.options(
      Object.fromEntries(choicesOf(setting, scenario).map(([value, label]) => [label, value])),
    );
  };
  return settingRow(model, controller, setting, showValue, () => {
    if (box.value === OWN_TAPS) editTaps(model);
    else if (key === "conditions") model.useConditions(box.value as Scenario["conditions"]);
    else model.edit({ [key]: box.value });
  });
}

/** Numbers are typed as text, so that one that is out of range is refused in words and not clamped in silence. */
function textRow(model: Model, folder: GUI, setting: Setting): Row {
  const { key } = setting;
  const box = { value: "" };
  const controller = folder.add(box, "value");
  const field = fieldOf(controller);
  if (setting.nullable) field.placeholder = key === "targetM" || key === "origin" ? "none" : "auto";
  const showValue = (scenario: Scenario): void => {
    box.value = settingToText(scenario[key]);
    controller.updateDisplay();
  };
  return settingRow(model, controller, setting, showValue, () =>
    model.attempt(() => model.edit({ [key]: settingFromText(setting, field.value) })),
  );
}

function settingRow(
  model: Model,
  controller: Controller,
  setting: Setting,
  showValue: (scenario: Scenario) => void,
  apply: () => void,
): Row {
  const { key, title, unit, description } = setting;
  const field = fieldOf(controller);
  field.name = key;
  field.addEventListener("change", () => {
    apply();
    showValue(model.workspace.state.scenario);
  });
  // lil-gui would give up the focus on Enter, and a keyboard user would lose their place.
  field.parentElement?.addEventListener(
    "keydown",
    (event) => event.key === "Enter" && event.stopPropagation(),
    true,
  );
  controller.name(unit && key !== "rb" ? `${title} (${unit})` : title);
  explain(controller, inAppWords(description));
  return ({ scenario, idle, own }) => {
    showValue(scenario);
    controller.show(!(key in idle) && hasChoice(setting, scenario));
    controller.domElement.classList.toggle("changed", key in own);
  };
}

function tapsRow(model: Model, folder: GUI): Row {
  const edit = (): void => editTaps(model);
  const controller = folder.add({ edit }, "edit");
  explain(controller, "Change the delays and powers of your own channel.");
  return ({ scenario: { channel } }) =>
    void controller.show(typeof channel !== "string").name(`Edit the taps (${channel.length})…`);
}

function ownSitesRow(model: Model, folder: GUI): Row {
  const reset = (): void =>
    void model.attempt(() =>
      model.openWithEffort((effort) =>
        editScenario(model.workspace.state.scenario, { ...effort, ...NO_PLACE }),
      ),
    );
  const controller = folder.add({ reset }, "reset");
  explain(controller, "Put your own sites aside and return to the regular grid. Undo brings them back.");
  return ({ scenario: { sites, layout } }) =>
    void controller
      .show(sites !== null)
      .name(
        `Replace ${formatCount(sites?.length ?? 0)} own sites with ${layout === "hexagonal" ? "hexagons" : "rows"}`,
      );
}

function removalRow(model: Model, folder: GUI, key: "buildings" | "region"): Row {
  const remove = (): unknown => (key === "region" ? model.useRegion(null) : model.edit({ [key]: null }));
  const controller = folder.add({ remove }, "remove");
  explain(controller, `Compute the map without the ${key}.`);
  return ({ scenario, own }) => {
    const count = key === "buildings" && polygonsOf(scenario.buildings)?.count;
    controller.show(key in own).name(`Remove ${count ? formatCount(count) : "the"} ${key}`);
  };
}

function fieldOf(controller: Controller): HTMLInputElement {
  return controller.$widget.querySelector("input, select, button") as HTMLInputElement;
}

function explain(controller: Controller, help: string): void {
  fieldOf(controller).title = help;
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
