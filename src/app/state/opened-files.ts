import { messageOf } from "../../common/errors";
import { listSettings } from "../../formats/sites/list-settings";
import type { SiteList } from "../../formats/sites/read-sites";
import type { SiteReport } from "../../formats/sites/report";
import type { View } from "../../formats/view";
import { SERVICE_AREA } from "../../scenario/groups/places";
import { editScenario } from "../../scenario/parse";
import { PLACE_KEYS, type PlaceKey, placeNotes } from "../../scenario/places";
import { type GivenSettings, ownSettings } from "../../scenario/resolve";
import type { Scenario, SettingKey } from "../../scenario/schema";
import type { App } from "../app";
import type { PlaceRequest, SiteRequest } from "../compute/file-services";
import { inAppWords } from "../words";
import type { Model, Settings } from "./model";
import { sameSettings } from "./panels";
import { forecastSettings } from "./presets";
import { Store } from "./store";

/** A file is kept with how it was read, so that it can be read again in another way. */
export interface OpenedPlace {
  request: PlaceRequest;
  /** Both are absent if it was refused. */
  polygons?: Scenario[PlaceKey];
  report?: SiteReport;
}

interface OpenedFiles extends Partial<Record<PlaceKey, OpenedPlace>> {
  /** `listed` is what the list gave besides its sites, such as the bandwidth. */
  sites?: { request: SiteRequest; origin: Scenario["origin"]; report: SiteReport; listed: GivenSettings };
  /** A later list that was refused. */
  refused?: { request: SiteRequest; problem: string };
}

/** What became of the files that the scenario came from. It lasts as long as the page, and is in no link. */
export const openedFiles = new Store<OpenedFiles>({});

/** The probe and the camera belong to the network before. */
export const FRESH_VIEW: Partial<View> = { tab: "map", probe: null, camera: null };
/** A real place is easiest to recognise from above. */
export const PLAN_VIEW: Partial<View> = { ...FRESH_VIEW, projection: "flat" };

export async function openScenario({ model, compute }: App, file: File, signal: AbortSignal): Promise<void> {
  const scenario = await compute.call("readScenario", file, { signal });
  model.open({ scenario, view: { ...model.workspace.state.view, ...FRESH_VIEW } });
  model.session.update({ selectedSite: null });
  openedFiles.update({ sites: undefined, refused: undefined });
  model.tell(`Opened the scenario in ${file.name}.`);
}

/** A new list becomes a forecast under field conditions. One that is read again keeps the model that it has by now. */
export async function openSites(app: App, asked: SiteRequest, signal?: AbortSignal): Promise<void> {
  const { model } = app;
  const { radio: usualRadio, origin: before } = model.workspace.state.scenario;
  const request = { ...asked, usualRadio, origin: before };
  const isNewFile = request.file !== openedFiles.state.sites?.request.file;
  try {
    let list = await app.compute.call("readSites", request, { signal });
    // A hall's radios are 5G, unless their list says otherwise.
    if (
      list.radio === "lte" &&
      isNewFile &&
      forecastSettings(model.workspace.state.scenario, list.sites, "lte").hallM
    )
      list = await app.compute.call("readSites", { ...request, usualRadio: "nr" }, { signal });
    const { scenario } = model.workspace.state;
    const isNew = isNewFile || list.radio !== scenario.radio;
    const forecast = isNew ? forecastSettings(scenario, list.sites, list.radio) : {};
    const { changes, listed, stranded } = changesFor(scenario, list, forecast);
    model.session.update({ selectedSite: null, message: null });
    if (isNewFile) app.improve.show(false);
    model.openWithEffort(
      (effort) => editScenario(scenario, { ...effort, ...changes }),
      isNew ? PLAN_VIEW : FRESH_VIEW,
    );
    openedFiles.update({
      sites: { request, origin: list.origin, report: list.report, listed },
      refused: undefined,
    });
    announce(model, [
      list.report.used[0],
      chosenNetwork(list.report),
      list.report.leftOut.length > 0 && "What was left out is under the file's name, below the summary.",
      forecast.targetM === null && scenario.targetM !== null && "The hall's target was put aside.",
      forecast.hallM && "These sites lie close together, so they are taken to be in an office around them.",
      stranded.length > 0 &&
        `They are in another place, so the ${stranded.join(" and ")} went. Undo takes it all back.`,
    ]);
  } catch (error) {
    if (!signal?.aborted) openedFiles.update({ refused: { request, problem: messageOf(error) } });
    throw error;
  }
}

/** The report's line on which of several networks was read. */
export function chosenNetwork({ assumed }: SiteReport): string | undefined {
  return assumed.find((line) => /the largest of/.test(line));
}

function changesFor(
  scenario: Scenario,
  list: SiteList,
  forecast: Settings,
): { changes: Settings; listed: GivenSettings; stranded: SettingKey[] } {
  const { sites, origin } = list;
  // Polygons and terrain are in the metres of the origin that they came with.
  const isElsewhere = !sameSettings(origin, scenario.origin) || Boolean(forecast.hallM);
  const stranded = ([...PLACE_KEYS, "terrain"] as const).filter(
    (key) => isElsewhere && scenario[key] && scenario[key] !== SERVICE_AREA,
  );
  const fromEarlierList = Object.entries(openedFiles.state.sites?.listed ?? {})
    .filter(([key, value]) => sameSettings(value, scenario[key as SettingKey]))
    .map(([key]) => key);
  const unset = Object.fromEntries([...stranded, ...fromEarlierList, "areaM"].map((key) => [key, null]));
  const changes = { ...unset, ...forecast, sites, origin };
  const listed = listSettings(list, ownSettings(editScenario(scenario, changes)));
  return { changes: { ...changes, ...listed }, listed, stranded };
}

export async function openPlace(app: App, asked: PlaceRequest, signal: AbortSignal): Promise<void> {
  const { model } = app;
  const { kind } = asked;
  const { sites, origin } = model.workspace.state.scenario;
  const request = { ...asked, sites, origin };
  const { settings, report } = await app.compute.call("readPlace", request, { signal }).catch((error) => {
    const isOpen = PLACE_KEYS.some((key) => openedFiles.state[key]?.request.file === request.file);
    if (!signal.aborted && !isOpen) openedFiles.update({ [kind]: { request } });
    throw error;
  });
  const before = model.workspace.state.scenario;
  // A file that was first taken for the other kind stops being that.
  const other = otherKind(kind);
  const wasOther = openedFiles.state[other]?.request.file === request.file;
  const needsTr38901 = kind === "buildings" && before.propagation === "macro";
  const outdoors = before.preset
    ? { propagation: "uma" }
    : { preset: before.radio === "nr" ? "uma" : "uma-lte", propagation: null };
  model.session.update({ message: null });
  model.openWithEffort(
    (effort) =>
      editScenario(before, {
        ...effort,
        ...settings,
        ...(wasOther && { [other]: null }),
        areaM: null,
        ...(needsTr38901 && outdoors),
      }),
    FRESH_VIEW,
  );
  const { scenario } = model.workspace.state;
  const assumed = [...report.assumed, ...(kind === "buildings" ? placeNotes(scenario, sites ?? []) : [])];
  openedFiles.update({ [kind]: { request, polygons: scenario[kind], report: { ...report, assumed } } });
  const change = "The paper's model knows no buildings, so the model is now TR 38.901's urban macro.";
  announce(model, [
    report.used[0],
    ...report.assumed.filter((line) => /height/.test(line)),
    needsTr38901 && change,
  ]);
}

export function otherKind(kind: PlaceKey): PlaceKey {
  return kind === "region" ? "buildings" : "region";
}

/** The gist of a report, which is folded away. It follows any news that opening the file has brought. */
function announce(model: Model, lines: unknown[]): void {
  model.tell(inAppWords([model.session.state.message?.text, ...lines].filter(Boolean).join(" ")));
}

/** Patterns that come after their site list are that list's. Others are for every cell without its own. */
export async function openAntennas(app: App, files: File[], signal: AbortSignal): Promise<void> {
  const { model } = app;
  const list = openedFiles.state.sites;
  const stem = ({ name }: File): string => name.replace(/\.\w+$/, "").toLowerCase();
  const missing = list?.report.leftOut.join().toLowerCase() ?? "";
  if (list && files.some((file) => missing.includes("no antenna file") && missing.includes(stem(file))))
    return openSites(app, { ...list.request, companions: [...list.request.companions, ...files] }, signal);
  for (const file of files) {
    const { antennaPatterns } = model.workspace.state.scenario;
    const { settings, text } = await app.compute.call("readAntenna", { file, antennaPatterns }, { signal });
    model.open({ scenario: editScenario(model.workspace.state.scenario, settings) });
    model.tell(`Cells without a pattern of their own now have ${text}.`);
  }
}
