import type { GeoOrigin, Site } from "../../network/sites";
import type { Row } from "../table";
import { decodeText } from "../text";
import { cellsOf, reportCells, withoutIdleUnit } from "./cells";
import { assignColumns, type Columns, cellAt, reportColumns } from "./columns";
import { csvSource } from "./csv-source";
import { parseFilters } from "./filters";
import { geojsonSource } from "./geojson-source";
import { type Positions, positionsOf } from "./positions";
import { counted, Reporter, type SiteReport } from "./report";
import { checkCount, RowSelector } from "./select-rows";
import { SiteGatherer } from "./site-gatherer";
import type { SiteSource } from "./source";
import { ValueReader } from "./value-reader";

export interface SiteList {
  /** In local metres, ready for a scenario's `sites`. */
  sites: Site[];
  /** For the scenario's `origin`; null if the file is in metres. */
  origin: GeoOrigin | null;
  report: SiteReport;
}

export interface ReadSitesOptions {
  /** Names the file in messages. The format is told from the content. */
  fileName?: string;
  /** `COLUMN=VALUE` or `COLUMN=LOW..HIGH`. A row must pass one filter of each column that they name. */
  filters?: readonly string[];
  /** The origin to keep, if the sites are within 100 km of it. Otherwise it is their median position. */
  origin?: GeoOrigin | null;
}

const SAMPLE_ROWS = 500;
const FEWEST_SITES = 3;
const RESULT_COLUMNS = ["x_m", "y_m", "error_m"];

/** Reads one LTE network from CSV or GeoJSON, gzipped or not. Throws an `InputError` that names the row or column. */
export function readSites(bytes: Uint8Array, options: ReadSitesOptions = {}): SiteList {
  const reporter = new Reporter(options.fileName ?? "The site list");
  if (!ArrayBuffer.isView(bytes)) {
    throw reporter.fileError("it is not bytes. Pass a Uint8Array, such as new TextEncoder().encode(text).");
  }
  const source = openSource(bytes, reporter);
  if (RESULT_COLUMNS.every((header, index) => source.columns[index]?.header === header)) {
    throw reporter.fileError(
      "it is a saved map, not a site list. Its scenario is in the .meta.json file beside it.",
    );
  }
  const sample: Row[] = [];
  source.eachRow((row) => sample.push(row), SAMPLE_ROWS);
  const named = assignColumns(source.columns, sample, reporter);
  const filters = parseFilters(options.filters ?? [], source.columns, named, reporter);
  const rows = withoutRepeats(new RowSelector(named, filters, reporter).select(source), reporter);
  if (rows.length === 0) throw tooFewSites(0, reporter);
  reportShortRows(rows, source, reporter);

  const columns = withoutIdleUnit(named, rows);
  const reader = new ValueReader(rows, columns, source.usualMark, reporter);
  const { origin, placed } = positionsOf(rows, columns, reader, options.origin);
  const sites = gatherSites(placed, columns, reader);
  if (sites.length < FEWEST_SITES) throw tooFewSites(sites.length, reporter);

  const cells = sites.flatMap((site) => site.cells);
  reportCells(cells, rows, columns, reporter);
  reportColumns(
    source.columns,
    columns,
    filters.map(({ column }) => column),
    reporter,
  );
  const report = reporter.finish();
  report.used.unshift(`${counted(cells.length, "cell")} at ${counted(sites.length, "site")}.`);
  return { sites, origin, report };
}

function openSource(bytes: Uint8Array, reporter: Reporter): SiteSource {
  const { text, guessedEncoding } = decodeText(bytes, reporter.source);
  if (guessedEncoding)
    reporter.note("assumed", `The text is ${guessedEncoding}. If names look wrong, save it as UTF-8.`);
  return /^\s*(?:\{|\[\s*[{\]])/.test(text) ? geojsonSource(text, reporter) : csvSource(text, reporter);
}

/** A cell that is listed twice would interfere with itself. */
function withoutRepeats(rows: Row[], reporter: Reporter): Row[] {
  const seen = new Set<string>();
  return rows.filter(({ number, cells }) => {
    const isNew = seen.size < seen.add(cells.join("\n")).size;
    if (!isNew) reporter.noteRow("leftOut", "repeating an earlier one exactly", number);
    return isNew;
  });
}

/** Some tools leave out empty cells at the end of a row, but so does a download that was cut short. */
function reportShortRows(rows: Row[], { columns }: SiteSource, reporter: Reporter): void {
  const width = columns.findLastIndex(({ header }) => header !== "") + 1;
  for (const { number, cells } of rows) {
    if (cells.length < width)
      reporter.noteRow("assumed", "shorter than the header, with the last cells empty", number);
  }
}

function gatherSites(placed: Positions["placed"], columns: Columns, reader: ValueReader): Site[] {
  const gatherer = new SiteGatherer();
  let count = 0;
  for (const { row, ...point } of placed) {
    const cells = cellsOf(row, columns, reader);
    count += cells.length;
    checkCount(count, reader.reporter);
    gatherer.add(point, nameOf(row, columns), cells);
  }
  return gatherer.sites;
}

/** On one line, and free of the control characters that a terminal would obey. */
function nameOf(row: Row, { name: [column] }: Columns): string | undefined {
  return (
    column &&
    cellAt(row, column)
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
  );
}

function tooFewSites(count: number, reporter: Reporter): Error {
  const { leftOut } = reporter.finish();
  const why = leftOut.length > 0 ? ` Left out: ${leftOut.join(" ")}` : "";
  return reporter.fileError(
    `it gives ${counted(count, "site")}, and a position needs at least three sites. Add more.${why}`,
  );
}
