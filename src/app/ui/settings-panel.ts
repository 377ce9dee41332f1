import GUI, { type Controller } from "lil-gui";
import { idleSettings } from "../../scenario/idle";
import { hasLinkStates } from "../../scenario/link-channel";
import { compactScenario } from "../../scenario/parse";
import { polygonsOf } from "../../scenario/places";
import { type Scenario, SETTING_GROUPS, type SettingKey } from "../../scenario/schema";
import { SETTINGS, type Setting } from "../../scenario/settings";
import { el } from "../dom";
import type { Model } from "../state/model";
import { watch } from "../state/store";
import { settingFromText, settingToText } from "../state/typed-values";
import { formatCount } from "../words";
import "./settings-panel.css";
import { choicesOf, chosenOf, OWN_TAPS } from "./setting-choices";
import { editTaps } from "./tap-dialog";

const OPEN_GROUPS = ["Signal", "Receiver", "Position", "Network"];
/** Settings of the open groups that few will change. They share a closed group of their own. */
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
  "sectorBearingsDeg",
  "origin",
];
const RARE_GROUP = "Advanced";
const INVITATION = "Point at a control, or tab to it, to read what it does.";
const PRESET_HELP =
  "Sets everything as in the paper, or as in a forecast by 3GPP's method. Your own sites, buildings and region stay.";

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
export function settingsPanel(model: Model): HTMLElement {
  const container = el("div", { className: "scrolls" });
  const gui = new GUI({ container });
  const rows = [...SETTING_GROUPS, RARE_GROUP].flatMap((group) => {
    const settings = SETTINGS.filter(
      (setting) => group === (RARE.includes(setting.key) ? RARE_GROUP : setting.group),
    );
    const folder = group === "Preset" ? gui : addGroup(model, gui, group);
    return settings.flatMap((setting) => rowsFor(model, folder, setting));
  });
  const { workspace } = model;
  watch(
    [workspace],
    () => [workspace.state.scenario],
    () => {
      const { scenario } = workspace.state;
      const shown = { scenario, idle: idleSettings(scenario), own: compactScenario(scenario) };
      for (const sync of rows) sync(shown);
    },
  );
  return el("aside", { id: "settings", ariaLabel: "Scenario" }, container, helpLine());
}

function addGroup({ workspace }: Model, gui: GUI, group: string): GUI {
  const folder = gui.addFolder(group).open(OPEN_GROUPS.includes(group));
  folder.$title.title = `Show or hide the ${group.toLowerCase()} settings.`;
  if (group === "Propagation") {
    const isForecast = (): boolean => hasLinkStates(workspace.state.scenario);
    watch(
      [workspace],
      () => [isForecast()],
      () => isForecast() && folder.open(),
    );
  }
  return folder;
}

function rowsFor(model: Model, folder: GUI, setting: Setting): Row[] {
  const { key, choices } = setting;
  if (key === "sites") return [ownSitesRow(model, folder)];
  if (key === "buildings" || key === "region") return [polygonsRow(model, folder, key)];
  const row = choices ? choiceRow(model, folder, setting) : textRow(model, folder, setting);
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
    if (key === "preset") model.usePreset(box.value as Scenario["preset"]);
    else if (box.value === OWN_TAPS) editTaps(model);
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
  { key, title, unit, description }: Setting,
  showValue: (scenario: Scenario) => void,
  apply: () => void,
): Row {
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
  controller.domElement.classList.toggle("leads", key === "preset");
  explain(controller, key === "preset" ? PRESET_HELP : description);
  return ({ scenario, idle, own }) => {
    showValue(scenario);
    controller.show(!(key in idle));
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
    void model.edit({ sites: null, origin: null, areaM: null, stepM: null, buildings: null, region: null });
  const controller = folder.add({ reset }, "reset");
  explain(controller, "Put your own sites aside and return to the regular grid. Back brings them again.");
  return ({ scenario: { sites, layout } }) =>
    void controller
      .show(sites !== null)
      .name(
        `Replace ${formatCount(sites?.length ?? 0)} own sites with ${layout === "hexagonal" ? "hexagons" : "rows"}`,
      );
}

function polygonsRow(model: Model, folder: GUI, key: "buildings" | "region"): Row {
  const controller = folder.add({ remove: () => model.edit({ [key]: null }) }, "remove");
  explain(controller, `Compute the map without the ${key}. Back undoes this.`);
  return ({ scenario }) => {
    const polygons = polygonsOf(scenario[key]);
    const name = key === "region" ? "the region" : `${formatCount(polygons?.count ?? 0)} buildings`;
    controller.show(polygons !== undefined).name(`Remove ${name}`);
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
