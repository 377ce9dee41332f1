import { Option } from "commander";
import { InputError, quote } from "../common/errors";
import type { ReadSitesOptions, SiteList } from "../formats/sites/read-sites";
import { parseDecimal } from "../scenario/flags";
import { readInput } from "./input-files";
import { collect } from "./options";

/** The flags that need `--sites`, with what each does to its file. */
const READING_FLAGS = { filter: "selects rows", column: "names a column", "mast-radius": "joins the cells" };

export const SITE_FLAGS = ["sites", ...Object.keys(READING_FLAGS)];

export function siteOptions(): Option[] {
  return [
    new Option(
      "--sites <file>",
      "Your own sites or cells, as CSV, .xlsx, GeoJSON, KML or KMZ, in place of the grid.",
    ),
    new Option("--filter <column=value>", "Keep only such rows of the site file. May be repeated.").argParser(
      collect,
    ),
    new Option(
      "--column <role=name>",
      "Give a column of the site file, by name or number, a role such as latitude, azimuth or operator. May be repeated.",
    ).argParser(collect),
    new Option("--mast-radius <m>", "Cells this near are one site. Default: 30, and 0 for a list in metres."),
  ];
}

/** Reads each site list once, however many scenarios name it. */
export class SiteReader {
  readonly #lists = new Map<string, SiteList>();
  readonly #inputs: Set<string>;

  /** The paths that are read are added to `inputs`. */
  constructor(inputs: Set<string>) {
    this.#inputs = inputs;
  }

  /** Undefined without `--sites`. */
  async read(
    flags: Record<string, unknown>,
    frame: Pick<ReadSitesOptions, "origin" | "radio">,
  ): Promise<SiteList | undefined> {
    const { sites: path, filter, column, "mast-radius": radius } = flags;
    if (path === undefined || path === null) {
      const [flag, deed] =
        Object.entries(READING_FLAGS).find(([name]) => (flags[name] ?? null) !== null) ?? [];
      if (flag) throw new InputError(`--${flag} ${deed} of a site file. Add --sites FILE, or leave it out.`);
      return undefined;
    }
    if (typeof path !== "string")
      throw new InputError(`--sites: ${quote(path)} is not valid. Use a file's path.`);
    const options = {
      ...frame,
      fileName: path,
      filters: textsOf(filter, "--filter", "COLUMN=VALUE"),
      columns: textsOf(column, "--column", "ROLE=NAME"),
      mastRadiusM: radiusOf(radius),
    };
    const key = JSON.stringify(options);
    let list = this.#lists.get(key);
    if (!list) {
      const bytes = readInput(path, "site file");
      const { readSites } = await import("../formats/sites/read-sites");
      list = readSites(bytes, options);
      this.#inputs.add(path);
      this.#lists.set(key, list);
    }
    return list;
  }
}

function textsOf(value: unknown, flag: string, form: string): string[] {
  const texts = [value ?? []].flat();
  if (texts.every((text) => typeof text === "string")) return texts;
  throw new InputError(`${flag}: ${quote(value)} is not valid. Use ${form}, or a list of them.`);
}

function radiusOf(value: unknown): number | undefined {
  if (value === undefined || value === null) return undefined;
  const radiusM = parseDecimal(String(value));
  if (radiusM !== undefined) return radiusM;
  throw new InputError(`--mast-radius: ${quote(value)} is not valid. Use a number of metres.`);
}
