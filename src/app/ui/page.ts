import type { App } from "../app";
import { button, el, fill } from "../dom";
import { improvePanel } from "../improve/panel";
import { followPictures, type Pictures } from "../layers/picture";
import { attachKeyboard } from "../scene/keyboard";
import { Pointer } from "../scene/pointer";
import { Stage } from "../scene/stage";
import { watch } from "../state/store";
import { currentTheme, onThemeChange, toggleTheme } from "../theme";
import "./inspector.css";
import { showHelp } from "../help/show-help";
import { comparisonCharts } from "./comparison-charts";
import { openButton } from "./open-files";
import { probePanel } from "./probe-panel";
import { settingsPanel } from "./settings-panel";
import { exportMenu, shareMenu } from "./share";
import { siteEditor } from "./site-editor";
import { startSection } from "./start";
import { messageBar, statusBar } from "./status-bar";
import { summarySections } from "./summary";
import { lazyViewHolder, tabBar } from "./tabs";
import { toolbar } from "./toolbar";
import { undoButtons } from "./undo-buttons";

export function mountPage(app: App): void {
  const pictures = followPictures(app);
  const stage = new Stage(app, pictures);
  new Pointer(app, stage);
  const keys = attachKeyboard(app, stage);
  const centre = el(
    "div",
    { id: "centre" },
    toolbar(app, pictures),
    stage.element,
    keys,
    comparisonCharts(app),
  );
  const views = el(
    "main",
    {},
    settingsPanel(app),
    centre,
    inspector(app),
    lazyViewHolder(app),
    messageBar(app),
  );
  const skip = Object.assign(
    button("Skip to the map", "Move the focus to the map.", () => stage.element.focus()),
    { id: "skip" },
  );
  fill(document.body, skip, header(app, stage, pictures), views, statusBar(app));
}

function header(app: App, stage: Stage, pictures: Pictures): HTMLElement {
  const brand = el("h1", {}, el("img", { src: "favicon.svg", alt: "" }), el("span", {}, "OTDOA Lab"));
  const exports = Object.assign(exportMenu(app, stage, pictures), { id: "export-menu" });
  const help = button("Help", "The manual, which ships with the app.", () => showHelp(app.model));
  const menus = [undoButtons(app.model), openButton(app), shareMenu(app), exports, settingsToggle(), help];
  return el("header", {}, brand, tabBar(app.model), el("div", { id: "menus" }, ...menus, themeToggle()));
}

function settingsToggle(): HTMLElement {
  const show = (wanted: boolean): void => {
    document.body.classList.toggle("without-settings", !wanted);
    toggle.ariaPressed = String(wanted);
  };
  const toggle = button("Settings", "Show the settings, or hide them for a larger map.", () =>
    show(toggle.ariaPressed !== "true"),
  );
  toggle.id = "settings-toggle";
  // As in styles/phone.css, where the settings take the map's place.
  const phone = matchMedia("(width < 700px), (height < 480px)");
  show(!phone.matches);
  // A keyboard that opens makes the page lower, and must not put away what is being typed in.
  phone.onchange = () => document.activeElement?.closest("#settings") || show(!phone.matches);
  return toggle;
}

function themeToggle(): HTMLElement {
  const toggle = button("", "Switch between the light and the dark theme.", toggleTheme);
  const label = (): void => fill(toggle, currentTheme() === "dark" ? "Light" : "Dark");
  label();
  onThemeChange(label);
  return toggle;
}

function inspector(app: App): HTMLElement {
  const { workspace, session } = app.model;
  const asked = [improvePanel(app), siteEditor(app), probePanel(app)];
  const parts = [startSection(app), ...asked, summarySections(app)];
  const element = el("aside", { id: "inspector", className: "scrolls", ariaLabel: "Results" }, ...parts);
  watch(
    [workspace, session],
    () => [workspace.state.view.probe === null, session.state.selectedSite],
    () => {
      element.scrollTop = 0;
    },
  );
  return element;
}
