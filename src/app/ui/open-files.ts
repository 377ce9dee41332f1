import { InputError, messageOf } from "../../common/errors";
import type { SiteReport } from "../../formats/sites/report";
import { PLACE_KEYS, type PlaceKey } from "../../scenario/places";
import type { App } from "../app";
import type { SiteRequest } from "../compute/file-services";
import { Newest } from "../compute/newest";
import { button, el, fill } from "../dom";
import { OPENING_ORDER, openAs, openedFiles, openSites } from "../state/opened-files";
import { sameSettings } from "../state/panels";
import { watch } from "../state/store";
import { chooseColumns, splitFilters } from "./column-dialog";
import { labelled, section, textBox } from "./widgets";

const newest = new Newest();

/** Runs a task on files. It names the one that it is at, for the message if that fails. */
function reading(
  app: App,
  files: File[],
  task: (signal: AbortSignal, at: (file: File) => void) => Promise<void>,
): void {
  let names = files.map(({ name }) => name).join(", ");
  app.model.tell(`Reading ${names}…`);
  const at = ({ name }: File): void => {
    names = name;
  };
  newest.run(
    (signal) => task(signal, at),
    (error) => {
      app.model.complain(error, `${names} could not be opened, so it changed nothing.`);
      const { refused } = openedFiles.state;
      if (refused?.problem === messageOf(error) && refused.problem.includes("--column"))
        showColumns(app, refused);
    },
  );
}

function openFiles(app: App, files: File[]): void {
  reading(app, files, async (signal, at) => {
    const kinds = await Promise.all(files.map((file) => app.compute.call("fileKind", file, { signal })));
    const twice = kinds.find((kind, index) => kinds.indexOf(kind) < index);
    if (twice) throw new InputError(`Two files would be the ${twice}. Drop one of each kind at a time.`);
    for (const kind of OPENING_ORDER.filter((known) => kinds.includes(known))) {
      at(files[kinds.indexOf(kind)]);
      await openAs(app, kind, files[kinds.indexOf(kind)], signal);
    }
  });
}

async function showColumns(
  app: App,
  { request, problem }: { request: SiteRequest; problem?: string },
): Promise<void> {
  try {
    const preview = await app.compute.call("previewColumns", request);
    const lacksPosition = problem?.includes("no header names the coordinates");
    chooseColumns({
      request,
      preview,
      problem: lacksPosition ? "No column is known to hold the position. Choose its role below." : problem,
      read: (changed) => openSites(app, changed),
    });
  } catch (error) {
    app.model.complain(problem ?? messageOf(error));
  }
}

/** The Open button; files dropped anywhere on the page open too. */
export function openButton(app: App): HTMLElement {
  const open = (files: FileList | null | undefined): void => {
    if (files?.length) openFiles(app, [...files]);
  };
  const picker = el("input", { type: "file", hidden: true, multiple: true });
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
    "Open a scenario, a site list (CSV, Excel, GeoJSON or KML), buildings or a region. You can also drop them on the page.";
  return el(
    "div",
    {},
    button("Open…", help, () => picker.click()),
    picker,
  );
}

/** What the readers made of the files. */
export function siteFileSection(app: App): DocumentFragment {
  const sections = new DocumentFragment();
  sections.append(refusedSection(app), sitesSection(app), ...PLACE_KEYS.map((key) => placeSection(app, key)));
  return sections;
}

/** Calls `show` when the scenario or the files change. */
function following({ model: { workspace } }: App, show: () => void): void {
  watch([workspace, openedFiles], () => [workspace.state.scenario, openedFiles.state], show);
}

function columnsButton(app: App, which: "sites" | "refused"): HTMLElement {
  return button("Columns…", "See the file's columns, and say what each holds.", () => {
    const opened = openedFiles.state[which];
    if (opened) showColumns(app, opened);
  });
}

function refusedSection(app: App): HTMLElement {
  const name = el("span", { className: "name" });
  const element = section(
    name,
    el("p", { className: "muted" }, "This list was not read."),
    columnsButton(app, "refused"),
  );
  following(app, () => {
    const { refused, sites } = openedFiles.state;
    element.hidden = !refused || refused.request.file === sites?.request.file;
    name.textContent = refused?.request.file.name ?? "";
  });
  return element;
}

function sitesSection(app: App): HTMLElement {
  const name = el("span", { className: "name" });
  const report = el("div", { id: "site-report", className: "file-report" });
  const filter = textBox(
    {
      label: "Filter",
      help: "Read the file again with only the rows that match. Put a semicolon between filters.",
      read: () => openedFiles.state.sites?.request.filters?.join("; ") ?? "",
      write(text) {
        const request = openedFiles.state.sites?.request;
        if (!request) return;
        const again = { ...request, filters: splitFilters(text) };
        reading(app, [request.file], (signal) => openSites(app, again, signal));
      },
    },
    () => "COLUMN=VALUE",
  );
  const controls = el(
    "div",
    { className: "row" },
    labelled("Filter", filter).element,
    columnsButton(app, "sites"),
  );
  const element = section(name, controls, report);
  following(app, () => {
    const { sites, origin } = app.model.workspace.state.scenario;
    const opened = openedFiles.state.sites;
    element.hidden = !opened || !sites || (opened.origin !== null && !sameSettings(origin, opened.origin));
    if (!opened) return;
    name.textContent = opened.request.file.name;
    filter.sync();
    fill(report, ...reportLists(opened.report));
  });
  return element;
}

function placeSection(app: App, key: PlaceKey): HTMLElement {
  const name = el("span", { className: "name" });
  const report = el("div", { id: `${key}-report`, className: "file-report" });
  const element = section(name, report);
  following(app, () => {
    const opened = openedFiles.state[key];
    element.hidden = opened?.polygons !== app.model.workspace.state.scenario[key];
    name.textContent = opened?.name ?? "";
    if (opened) fill(report, ...reportLists(opened.report));
  });
  return element;
}

function reportLists({ used, assumed, leftOut }: SiteReport): HTMLElement[] {
  return Object.entries({ Used: used, Assumed: assumed, "Left out": leftOut }).flatMap(([title, lines]) =>
    lines.length === 0 ? [] : [el("h3", {}, title), el("ul", {}, ...lines.map((line) => el("li", {}, line)))],
  );
}
