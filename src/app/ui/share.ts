import { InputError } from "../../common/errors";
import { pointCount } from "../../common/grid";
import { writeShareUrl } from "../../formats/share-url";
import { compactScenario } from "../../scenario/parse";
import type { App } from "../app";
import { button, download, el } from "../dom";
import type { Pictures } from "../layers/picture";
import type { Stage } from "../scene/stage";
import { matchingCommand, SCENARIO_FILE_NAME } from "../state/command";
import type { Model } from "../state/model";
import { currentTheme } from "../theme";
import { menu } from "./widgets";

const DATA_FORMATS = [
  ["csv", "CSV", "One row a point, for a spreadsheet."],
  ["json", "JSON", "Every layer, with the scenario and the summary."],
  ["mat", "MATLAB", "Matrices for MATLAB, Octave or SciPy."],
  ["npz", "NumPy", "Arrays for numpy.load."],
  ["tif", "GeoTIFF", "A raster for GIS tools."],
  ["geojson", "GeoJSON contours", "Contours and sites for GIS tools."],
  ["kmz", "Google Earth", "The map on the globe. It needs sites in latitude and longitude."],
];

const SLOW_EXPORT_POINTS = 200_000;

type NamedFile = { name: string; blob: Blob };

function item(model: Model, label: string, help: string, action: () => Promise<void> | void): HTMLElement {
  return button(label, help, async () => {
    try {
      await action();
    } catch (error) {
      model.complain(error);
    }
  });
}

export function shareMenu({ model }: App): HTMLElement {
  const saveScenario = (): void =>
    download(
      SCENARIO_FILE_NAME,
      `${JSON.stringify(compactScenario(model.workspace.state.scenario), null, 2)}\n`,
    );
  const copyLink = async (): Promise<void> => {
    let hash: string;
    try {
      hash = writeShareUrl(model.workspace.state);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      saveScenario();
      throw new InputError(
        `This scenario is too large for a link, so it was saved as ${SCENARIO_FILE_NAME}. Send that file: it opens when dropped on the page.`,
      );
    }
    await copy(model, new URL(hash, location.href).href, "The link is copied.");
  };
  return menu(
    "Share",
    "Copy a link or a command, or save the scenario.",
    item(model, "Copy link", "The link holds the scenario and this view.", copyLink),
    item(
      model,
      "Copy command",
      "The command line for this scenario's map, or for the probe if there is one.",
      () => {
        const { text, needsFile } = matchingCommand(model.workspace.state);
        if (needsFile) saveScenario();
        return copy(
          model,
          text,
          `Copied: ${text}${needsFile ? `. It reads ${SCENARIO_FILE_NAME}, which is saved too.` : ""}`,
        );
      },
    ),
    item(model, "Save scenario", "A JSON file for this page and for the command line.", saveScenario),
  );
}

async function copy(model: Model, text: string, news: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    model.tell(news);
  } catch {
    // A page served over plain HTTP has no clipboard.
    prompt("The browser did not allow copying. Copy this by hand:", text);
  }
}

export function exportMenu(app: App, stage: Stage, pictures: Pictures): HTMLElement {
  const { model } = app;
  return menu(
    "Export",
    "Save the view as a picture, or the map's numbers.",
    el("h3", {}, "Picture"),
    item(model, "View as PNG", "What is on screen, with its legend, at twice the size.", async () => {
      const png = await stage.toPng();
      if (!png)
        throw new InputError("There is no view to save. Open the Map or Compare tab and wait for a map.");
      download("otdoa-view.png", png);
    }),
    item(
      model,
      "Flat map as SVG",
      "This layer from above, with contours and legend, for a publication.",
      async () => {
        checkFinished(app);
        const { layerSvgs } = await import("../charts/layer-svgs");
        const svgs = pictures.state.picture
          ? layerSvgs(pictures.state.picture, { document, theme: currentTheme() })
          : [];
        await save(
          svgs.map(({ label, svg }) => ({ name: fileName(label, "svg"), blob: new Blob([svg]) })),
          svgs.length,
        );
      },
    ),
    el("h3", {}, "Data"),
    ...DATA_FORMATS.map(([ending, label, help]) =>
      item(model, `${label} (.${ending})`, help, () => exportData(app, ending)),
    ),
  );
}

/** A preview must never be mistaken for the result. */
function checkFinished({ maps: { state } }: App): void {
  if (state.panels.length === 0 || state.panels.some(({ quality }) => quality !== "final")) {
    throw new InputError("The map is not finished. Let it finish, or use a larger step, and export again.");
  }
}

async function exportData(app: App, ending: string): Promise<void> {
  checkFinished(app);
  const { panels } = app.maps.state;
  const files: NamedFile[] = [];
  if (panels.some(({ grid }) => pointCount(grid) > SLOW_EXPORT_POINTS)) app.model.tell("Writing the export…");
  for (const { map, label } of panels) {
    if (map) files.push(...(await app.compute.call("exportMap", { map, fileName: fileName(label, ending) })));
  }
  await save(files, panels.length);
}

function fileName(label: string, ending: string): string {
  return `${`otdoa-map ${label}`
    .toLowerCase()
    .match(/[a-z0-9.]+/g)
    ?.join("-")
    .slice(0, 80)}.${ending}`;
}

/** The files of several maps go into one archive. */
async function save(files: NamedFile[], mapCount: number): Promise<void> {
  if (mapCount === 1) {
    for (const { name, blob } of files) download(name, blob);
    return;
  }
  const { zipSync } = await import("fflate");
  const entries = await Promise.all(
    files.map(async ({ name, blob }) => [name, new Uint8Array(await blob.arrayBuffer())]),
  );
  download(
    "otdoa-comparison.zip",
    new Blob([zipSync(Object.fromEntries(entries), { level: 0 }) as BlobPart]),
  );
}
