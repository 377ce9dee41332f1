import type { View } from "../../formats/view";
import { parseScenario } from "../../scenario/parse";
import type { App } from "../app";
import { Newest } from "../compute/newest";
import { button, el, fill } from "../dom";
import { sameSettings } from "../state/panels";
import { watch } from "../state/store";
import { labelled, section, textBox } from "./widgets";

const newest = new Newest();

function reading({ model }: App, file: File, task: (signal: AbortSignal) => Promise<void>): void {
  model.tell(`Reading ${file.name}…`);
  newest.run(task, (error) =>
    model.complain(error, `${file.name} could not be opened, so nothing was changed.`),
  );
}

function openFile(app: App, file: File): void {
  reading(app, file, async (signal) => {
    const scenario = /\.json$/i.test(file.name) && (await app.compute.call("readScenario", file, { signal }));
    if (!scenario) return useSites(app, file, [], signal);
    app.model.open({ scenario, view: freshView(app) });
    app.model.session.update({ siteFile: null, selectedSite: null });
    app.model.tell(`Opened the scenario in ${file.name}.`);
  });
}

async function useSites(app: App, file: File, filters: string[], signal: AbortSignal): Promise<void> {
  const { model } = app;
  const request = { file, filters, origin: model.workspace.state.scenario.origin };
  const { sites, origin, report } = await app.compute.call("readSites", request, { signal });
  const scenario = parseScenario({
    ...model.workspace.state.scenario,
    sites,
    origin,
    areaM: null,
    stepM: null,
  });
  model.open({ scenario, view: freshView(app) });
  model.session.update({ siteFile: { file, filters, origin, report }, selectedSite: null, message: null });
}

/** The probe and the camera belong to the network before. */
function freshView({ model }: App): View {
  return { ...model.workspace.state.view, tab: "map", probe: null, camera: null };
}

/** The Open button; a file dropped anywhere on the page opens too. */
export function openButton(app: App): HTMLElement {
  const open = (files: FileList | null | undefined): void => {
    if (files && files.length > 1)
      app.model.complain(`${files.length} files were dropped. Drop one at a time.`);
    else if (files?.[0]) openFile(app, files[0]);
  };
  const picker = el("input", { type: "file", hidden: true });
  picker.onchange = () => {
    open(picker.files);
    picker.value = "";
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") open(event.dataTransfer.files);
    });
  }
  const help =
    "Open a scenario (JSON) or a site list (CSV, gzipped CSV or GeoJSON). You can also drop it on the page.";
  return el(
    "div",
    {},
    button("Open…", help, () => picker.click()),
    picker,
  );
}

/** What the reader made of the site file, and the filter to read it again with. */
export function siteFileSection(app: App): HTMLElement {
  const { workspace, session } = app.model;
  const name = el("span", { className: "name" });
  const report = el("div", { id: "site-report" });
  const filter = textBox(
    {
      label: "Filter",
      help: "Read the file again with only the rows that match. Put a semicolon between filters.",
      read: () => session.state.siteFile?.filters.join("; ") ?? "",
      write(text) {
        const file = session.state.siteFile?.file;
        const filters = text
          .split(";")
          .map((part) => part.trim())
          .filter(Boolean);
        if (file) reading(app, file, (signal) => useSites(app, file, filters, signal));
      },
    },
    () => "COLUMN=VALUE",
  );
  const element = section(name, labelled("Filter", filter).element, report);
  watch(
    [workspace, session],
    () => [workspace.state.scenario, session.state.siteFile],
    () => {
      const { sites, origin } = workspace.state.scenario;
      const { siteFile } = session.state;
      element.hidden = !siteFile || !sites || !sameSettings(origin, siteFile.origin);
      if (!siteFile) return;
      const { used, assumed, leftOut } = siteFile.report;
      name.textContent = siteFile.file.name;
      filter.sync();
      fill(report, ...list("Used", used), ...list("Assumed", assumed), ...list("Left out", leftOut));
    },
  );
  return element;
}

function list(title: string, lines: string[]): HTMLElement[] {
  return lines.length === 0
    ? []
    : [el("h3", {}, title), el("ul", {}, ...lines.map((line) => el("li", {}, line)))];
}
