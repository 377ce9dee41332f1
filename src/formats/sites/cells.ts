import type { Cell } from "../../network/sites";
import { cellSchema } from "../../scenario/groups/network";
import { parseNumber } from "../numbers";
import type { Row } from "../table";
import { type Column, type Columns, cellAt } from "./columns";
import { counted, printable, type Reporter } from "./report";
import { type Value, type ValueReader, valueAt } from "./value-reader";
import { DBM, DEGREES, isBlank, parseQuantity, splitUnit } from "./values";

/** The scenario's own rules for a cell, so that whatever is read here passes there. */
const CELL = cellSchema.shape;

const OMNIDIRECTIONAL = /^(?:omni.*|nd|indoor)$/i;
/** What drive-test tools and Android write for a cell ID that they do not know. */
const UNKNOWN_PCIS = [-1, 65_535, 2_147_483_647];
const LARGEST_PCI = 503;

/** A row is one cell, or several where it lists sectors in one column ("0;120;240") or in numbered ones. */
export function cellsOf(row: Row, columns: Columns, reader: ValueReader): Cell[] {
  const lists = [columns.azimuth, columns.pci, columns.power, columns.muting].map((some) =>
    sectorValues(row, some, reader),
  );
  const count = Math.max(1, ...lists.map((list) => list.length));
  const [azimuths, pcis, powers, mutings] = lists;
  const uneven =
    lists.find((list) => list.length > 1 && list.length < count) ??
    [azimuths, pcis].find((list) => count > 1 && list.length === 1 && !isBlank(list[0].text));
  if (uneven) {
    const problem = `it has ${counted(uneven.length, "value")} for ${count} sectors. Give one for each, or a row per cell.`;
    throw reader.reporter.rowError(row.number, problem, uneven[0].column.header);
  }
  const cells = Array.from({ length: count }, (_, sector): Cell[] => {
    const given = (list: Value[]): Value | undefined => {
      const value = list.at(list.length > 1 ? sector : 0);
      return value && !isBlank(value.text) ? value : undefined;
    };
    const [azimuth, pci, power, muting] = [azimuths, pcis, powers, mutings].map(given);
    // A site with fewer sectors than the file has columns leaves the rest empty.
    if (count > 1 && !lists.some((list) => list.length > 1 && given(list))) return [];
    const cell = {
      azimuthDeg: azimuth && readAzimuth(azimuth, reader),
      powerDbm: power && readPower(power, reader),
      pci: pci && readPci(pci, reader),
      muting: muting && readMuting(muting, reader),
    };
    return [Object.fromEntries(Object.entries(cell).filter(([, value]) => value !== undefined))];
  }).flat();
  return cells.length > 0 ? cells : [{}];
}

function sectorValues(row: Row, columns: Column[], reader: ValueReader): Value[] {
  if (columns.length !== 1)
    return columns
      .toSorted((first, second) => Number(first.sector) - Number(second.sector))
      .map((column) => valueAt(row, column));
  const whole = valueAt(row, columns[0]);
  if (isBlank(whole.text)) return [whole];
  const text = whole.text.replace(/^\[|\]$/g, "");
  // One comma is a decimal comma, unless the file has decimal points and whole numbers stand either side.
  const commasList = /,.*,|, /.test(text) || (reader.shownMark === "." && /,\d\d/.test(text));
  const separator = /[;/|]/.test(text) || !commasList ? /[;/|]|(?<=[\d°])\s+(?=\d)/ : ",";
  return text.split(separator).map((item) => ({ ...whole, text: item.trim() }));
}

function readAzimuth(value: Value, reader: ValueReader): number | undefined {
  if (OMNIDIRECTIONAL.test(value.text)) return undefined;
  const azimuthDeg = parseQuantity(value.text, DEGREES, value.column.unit);
  if (CELL.azimuthDeg.safeParse(azimuthDeg).success) return azimuthDeg;
  throw reader.invalid(
    value,
    "Use degrees clockwise from north, up to 360, or leave it empty for an omnidirectional cell",
  );
}

function readPower(value: Value, reader: ValueReader): number {
  const inDbm = (splitUnit(value.text).unit ?? value.column.unit ?? "dbm") === "dbm";
  const powerDbm = inDbm ? parseQuantity(value.text, DBM, "dbm") : reader.quantity(value, DBM);
  if (CELL.powerDbm.safeParse(powerDbm).success) return powerDbm;
  throw reader.invalid(
    value,
    'Use a power from -50 to 100 dBm, or name another unit in the header, as in "Power (W)"',
  );
}

function readPci(value: Value, reader: ValueReader): number | undefined {
  const pci = parseNumber(value.text);
  // OpenCelliD writes 0 where nobody has reported the PCI.
  if (value.column.plain === "unit")
    return Number.isInteger(pci) && pci > 0 && pci <= LARGEST_PCI ? pci : undefined;
  if (UNKNOWN_PCIS.includes(pci)) return undefined;
  if (!CELL.pci.safeParse(pci).success)
    throw reader.invalid(value, `Use a whole number from 0 to ${LARGEST_PCI}, or leave it empty`);
  if (pci > LARGEST_PCI && value.column.bare !== "prsid") {
    reader.reporter.noteRow(
      "assumed",
      `with a PCI above LTE's ${LARGEST_PCI}, taken as a PRS ID`,
      value.row.number,
    );
  }
  return pci;
}

function readMuting(value: Value, reader: ValueReader): string {
  const pattern = value.text.replace(/^(?:'|0b|=")|(?:'B?|")$/g, "");
  if (CELL.muting.safeParse(pattern).success) return pattern;
  throw reader.invalid(
    value,
    `Use ${CELL.muting.unwrap().description}. A spreadsheet drops leading zeros unless the column is text`,
  );
}

/** OpenCelliD's `unit` is the PCI only in a file where it varies. */
export function withoutIdleUnit(columns: Columns, rows: Row[]): Columns {
  const varies = (column: Column): boolean =>
    rows.some(
      (row) => parseNumber(cellAt(row, column)) > 0 && cellAt(row, column) !== cellAt(rows[0], column),
    );
  return { ...columns, pci: columns.pci.filter((column) => column.plain !== "unit" || varies(column)) };
}

export function reportCells(cells: Cell[], rows: Row[], columns: Columns, reporter: Reporter): void {
  const without = (key: keyof Cell, what: string, outcome: string): void => {
    const count = cells.filter((cell) => cell[key] === undefined).length;
    if (count > 0)
      reporter.note(
        "assumed",
        `No ${what} for ${count === cells.length ? "any cell" : counted(count, "cell")}: ${outcome}.`,
      );
  };
  without("azimuthDeg", "azimuth", "omnidirectional");
  without("powerDbm", "power", "the scenario's transmit power");
  without("pci", "PCI", "assigned automatically");
  for (const column of columns.power) {
    const hasBareNumber = rows.some((row) => /\d$/.test(cellAt(row, column)));
    if (!column.unit && hasBareNumber) reporter.note("assumed", `${printable(column.header)} is in dBm.`);
  }
  if (columns.carrier.length > 0)
    reporter.note("assumed", "Path loss is at the scenario's carrierMHz, whatever the file's carrier.");
}
