import { InputError, quote } from "../common/errors";
import type { SiteReport } from "../formats/sites/report";
import { PLACE_KEYS, type PlaceKey } from "../scenario/places";
import type { Scenario } from "../scenario/schema";
import { readInput } from "./input-files";

/** The paths after `--buildings` and `--region`. */
export type PlaceFlags = Partial<Record<PlaceKey, unknown>>;

type Placed = Partial<Pick<Scenario, "sites" | "origin" | PlaceKey>>;
type PlaceFile = Placed & { report: SiteReport };

/** Reads each file of polygons once, however many scenarios name it. */
export class PlaceReader {
  readonly #files = new Map<string, PlaceFile>();
  readonly #inputs: Set<string>;

  /** The paths that are read are added to `inputs`. */
  constructor(inputs: Set<string>) {
    this.#inputs = inputs;
  }

  /** The settings to lay over `next`, which is `base` with any new sites and their origin, and what to say of them. */
  async apply(
    base: Placed,
    next: Placed,
    flags: PlaceFlags,
  ): Promise<{ settings: Placed; report?: SiteReport }> {
    const settings: Placed = { origin: next.origin, buildings: next.buildings, region: next.region };
    const reports: SiteReport[] = [];
    for (const key of PLACE_KEYS) {
      const path = flags[key];
      if (path === undefined) checkStays(key, base, next);
      else if (path === null) settings[key] = null;
      else {
        const { report, ...read } = await this.#read(key, path, {
          sites: next.sites,
          origin: settings.origin,
        });
        Object.assign(settings, read);
        reports.push(report);
      }
    }
    const all = (part: keyof SiteReport): string[] => reports.flatMap((report) => report[part]);
    return {
      settings,
      report:
        reports.length === 0
          ? undefined
          : { used: all("used"), assumed: all("assumed"), leftOut: all("leftOut") },
    };
  }

  async #read(key: PlaceKey, path: unknown, frame: Pick<Placed, "sites" | "origin">): Promise<PlaceFile> {
    if (typeof path !== "string")
      throw new InputError(`--${key}: ${quote(path)} is not valid. Use a file's path.`);
    const id = JSON.stringify([key, path, frame]);
    let file = this.#files.get(id);
    if (!file) {
      const { readBuildings, readRegion } = await import("../formats/places/read-places");
      const read = key === "buildings" ? readBuildings : readRegion;
      file = read(readInput(path, `${key} file`), { ...frame, fileName: path });
      this.#inputs.add(path);
      this.#files.set(id, file);
    }
    return file;
  }
}

/** Stored polygons are in the metres of the origin that they came with. */
function checkStays(key: PlaceKey, base: Placed, next: Placed): void {
  if (!base[key] || !next.origin || JSON.stringify(base.origin) === JSON.stringify(next.origin)) return;
  throw new InputError(
    `--sites: these are in another place than the scenario's ${key}. Add --${key} FILE, or remove "${key}" from the scenario.`,
  );
}
