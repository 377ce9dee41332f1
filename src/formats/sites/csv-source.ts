import { type HeaderFinder, type Row, readTable } from "../table";
import { describeColumns, hasPosition } from "./columns";
import { counted, printable, type Reporter } from "./report";
import type { SiteSource } from "./source";

const OPENCELLID_COLUMNS =
  "radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal".split(",");

const TOTAL = /^(grand )?(totals?|sum):?$/i;
const LONGEST_LINE = 10_000;

const findHeader: HeaderFinder = (cells) => {
  if (hasPosition(describeColumns(cells))) return { columns: cells };
  const isOpenCellId =
    cells.length === OPENCELLID_COLUMNS.length &&
    /^(GSM|UMTS|CDMA|LTE|NR|NBIOT),\d{1,3},\d+,/i.test(cells.join());
  return isOpenCellId ? { columns: OPENCELLID_COLUMNS, isData: true } : undefined;
};

export function csvSource(text: string, reporter: Reporter): SiteSource {
  const table = readTable(text, reporter.source, findHeader);
  if (!table) {
    const firstLine = /\S[^\r\n]*/.exec(text)?.[0];
    throw reporter.fileError(
      `${firstLine ? `no header names the coordinates (the file starts "${printable(firstLine)}")` : "the file is empty"}. ` +
        "Give it columns named latitude and longitude, or x_m and y_m.",
    );
  }
  const { columns, delimiter, titleLines, eachRow } = table;
  if (columns === OPENCELLID_COLUMNS)
    reporter.note("assumed", "The file has no header, and OpenCelliD's columns.");
  if (titleLines > 0) reporter.note("leftOut", `${counted(titleLines, "line")} above the header.`);
  const width = columns.findLastIndex((name) => name !== "") + 1;
  // Only the last line is taken for a spreadsheet's sums, since a site may be named Total.
  const lastLine =
    text
      .slice(-LONGEST_LINE)
      .trimEnd()
      .split(/[\r\n]/)
      .pop() ?? "";
  const whyNoCell = ({ number, cells }: Row): string | undefined => {
    if (isComment(cells)) return "of comment";
    if (cells[width - 1] === columns[width - 1] && cells[0] === columns[0]) return "repeating the header";
    if (TOTAL.test(cells[0]) && alphanumeric(cells.join()) === alphanumeric(lastLine)) return "of totals";
    if (cells.length > columns.length && cells.slice(columns.length).some(Boolean)) {
      const problem = `${cells.length} cells are more than the header's ${columns.length}.`;
      throw reporter.rowError(number, `${problem} Put quotes around any cell with "${delimiter}" in it.`);
    }
    return undefined;
  };
  return { columns: describeColumns(columns), eachRow, whyNoCell, usualMark: delimiter === ";" ? "," : "." };
}

function alphanumeric(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, "");
}

/** A site may be named "#12", so a row that starts with # is a comment only if a space or no number follows. */
function isComment(cells: string[]): boolean {
  const mark = /^(?:#|%|\/\/)\s?/.exec(cells[0])?.[0];
  return mark !== undefined && (/\s/.test(mark) || !cells.slice(1).some((cell) => /^\W?\d/.test(cell)));
}
