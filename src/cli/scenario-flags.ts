import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { CHANNEL_NAMES } from "../channel/profiles";
import { InputError, listChoices, quote } from "../common/errors";
import type { SiteList } from "../formats/sites/read-sites";
import { FLAG_SETTINGS, settingFromFlag } from "../scenario/flags";
import { completeScenario, parseSettings } from "../scenario/parse";
import { type GivenSettings, resolveSettings, without } from "../scenario/resolve";
import type { Scenario } from "../scenario/schema";
import { inSource, readInput } from "./input-files";

/** Flag names, without dashes, and their values: text as typed, or JSON from a sweep file. */
export type Flags = Record<string, unknown>;

export const SCENARIO_FLAGS = [...FLAG_SETTINGS.map(({ flag }) => flag), "bandwidth", "sites", "filter"];

const GRID_FLAGS = ["isd", "rings", "layout", "site-columns", "site-rows"];

export interface FlaggedScenario {
  scenario: Scenario;
  siteReport?: SiteList["report"];
}

/** Applies flags to scenarios. It reads each site list once, however many scenarios name it. */
export class FlagReader {
  /** Every file that was read. */
  readonly inputs = new Set<string>();
  readonly #siteLists = new Map<string, SiteList>();

  /** `base` is what a file gives. A preset gives only what neither it nor a flag does. */
  async apply(base: GivenSettings, { sites, filter, ...flags }: Flags): Promise<FlaggedScenario> {
    checkNetworkFlags(base, { sites, filter, ...flags });
    const given = await this.#withFlags(base, flags);
    if (sites === undefined) return { scenario: completeScenario(given) };
    const list = await this.#siteList(sites, filter, base.origin ?? null);
    // An origin that came with other sites says nothing about these.
    const origin = list.origin ?? (base.sites ? null : base.origin);
    return {
      scenario: completeScenario({
        ...without(given, ["origin"]),
        ...parseSettings({ sites: list.sites, origin }),
      }),
      siteReport: list.report,
    };
  }

  async #withFlags(base: GivenSettings, { bandwidth, ...flags }: Flags): Promise<GivenSettings> {
    // A sweep may vary a flag to null, which unsets what its scenario gives.
    const given = without(
      base,
      FLAG_SETTINGS.filter(({ flag }) => flag in flags).map(({ key }) => key),
    );
    for (const [flag, value] of Object.entries(flags)) {
      Object.assign(given, flag === "channel" ? await this.#channel(value) : settingFromFlag(flag, value));
    }
    if (bandwidth === undefined) return given;
    const width = settingFromFlag("bandwidth", bandwidth, resolveSettings(given));
    if ("rb" in flags && given.rb && width.rb && given.rb !== width.rb) {
      throw new InputError(`--rb ${flags.rb} and --bandwidth ${bandwidth} disagree. Give one of them.`);
    }
    return { ...given, ...width };
  }

  async #channel(value: unknown): Promise<GivenSettings> {
    if (!isTapFile(value)) return settingFromFlag("channel", value);
    if (!existsSync(value)) {
      const choices = listChoices([...CHANNEL_NAMES, "a file of taps"]);
      throw new InputError(`--channel: ${quote(value)} is no channel and no file. Use ${choices}.`);
    }
    this.inputs.add(value);
    const bytes = readInput(value, "tap file");
    const { readTaps } = await import("../formats/taps");
    return inSource(value, () => ({ channel: readTaps(bytes) }));
  }

  async #siteList(path: unknown, filter: unknown, origin: Scenario["origin"]): Promise<SiteList> {
    const filters = [filter ?? []].flat();
    if (typeof path !== "string")
      throw new InputError(`--sites: ${quote(path)} is not valid. Use a file's path.`);
    if (!filters.every((text) => typeof text === "string")) {
      throw new InputError(`--filter: ${quote(filter)} is not valid. Use COLUMN=VALUE, or a list of them.`);
    }
    const key = JSON.stringify([path, filters, origin]);
    let list = this.#siteLists.get(key);
    if (!list) {
      const bytes = readInput(path, "site file");
      const { readSites } = await import("../formats/sites/read-sites");
      list = readSites(bytes, { fileName: path, filters, origin });
      this.inputs.add(path);
      this.#siteLists.set(key, list);
    }
    return list;
  }
}

/** The flags with the files they name taken as relative to a folder. */
export function relativeTo(folder: string, flags: Flags): Flags {
  const place = (path: string): string => (isAbsolute(path) ? path : join(folder, path));
  const { sites, channel } = flags;
  return {
    ...flags,
    ...(typeof sites === "string" && { sites: place(sites) }),
    ...(isTapFile(channel) && { channel: place(channel) }),
  };
}

function isTapFile(channel: unknown): channel is string {
  return (
    typeof channel === "string" &&
    !CHANNEL_NAMES.some((name) => name.toUpperCase() === channel.trim().toUpperCase())
  );
}

function checkNetworkFlags(base: GivenSettings, flags: Flags): void {
  if (flags.filter !== undefined && flags.sites === undefined) {
    throw new InputError("--filter selects rows of a site file. Add --sites FILE, or leave it out.");
  }
  const gridFlag = GRID_FLAGS.find((flag) => flag in flags);
  if (gridFlag && (flags.sites !== undefined || base.sites)) {
    const sites = flags.sites === undefined ? "the scenario's own sites replace" : "--sites replaces";
    throw new InputError(`--${gridFlag} shapes the grid of sites, which ${sites}. Give one or the other.`);
  }
}
