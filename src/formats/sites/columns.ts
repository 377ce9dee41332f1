import type { Row } from "../table";
import { type ColumnName, NETWORK_ROLES, parseColumnName, ROLES, type Role, rankFor } from "./column-names";
import { listed, printable, type Reporter } from "./report";

export interface Column extends ColumnName {
  index: number;
  /** As the file has it. */
  header: string;
}

/** The columns that play each role. Most roles have one or none; see `assignColumns`. */
export type Columns = Record<Role, Column[]>;

const SOME_RADIO = /lte|[2-5]g|gsm|umts|cdma|utra|\bnr\b|hspa/i;

export function describeColumns(headers: string[]): Column[] {
  return headers.map((header, index) => ({ ...parseColumnName(header), index, header }));
}

export function hasPosition(columns: Column[]): boolean {
  const has = (role: Role): boolean => columns.some((column) => rankFor(role, column) < Infinity);
  return (has("latitude") && has("longitude")) || (has("x") && has("y"));
}

export function cellAt({ cells }: Row, { index }: Column): string {
  return cells[index] ?? "";
}

/**
 * Every column that names an operator or a carrier counts, and so does one for each numbered sector.
 * Of other roles the best name wins. `sample` settles names that may mean several things.
 */
export function assignColumns(all: Column[], sample: Row[], reporter: Reporter): Columns {
  const holdsRadio = (column: Column): boolean => sample.some((row) => SOME_RADIO.test(cellAt(row, column)));
  const fits = (role: Role, column: Column): boolean => {
    if (rankFor(role, column) === Infinity) return false;
    if (column.plain === "unit") return all.some(({ plain }) => plain === "mcc");
    if (!["type", "system", "standard", "act", "network"].includes(column.bare)) return true;
    return holdsRadio(column) === (role === "radio");
  };
  const pick = (role: Role): Column[] => {
    const fitting = all.filter((column) => fits(role, column));
    if (NETWORK_ROLES.includes(role)) return fitting;
    const sectors = [...new Set(fitting.map(({ sector }) => sector))];
    const wanted = sectors.length > 1 ? sectors.filter((sector) => sector !== undefined) : sectors;
    return wanted.map((wantedSector) =>
      best(
        role,
        fitting.filter(({ sector }) => sector === wantedSector),
        sample,
        reporter,
      ),
    );
  };
  const columns = Object.fromEntries(ROLES.map((role) => [role, pick(role)])) as Columns;
  const inDegrees = columns.latitude.length > 0 && columns.longitude.length > 0;
  return inDegrees ? { ...columns, x: [], y: [] } : { ...columns, latitude: [], longitude: [] };
}

function best(role: Role, fitting: Column[], sample: Row[], reporter: Reporter): Column {
  const isEmpty = (column: Column): number => Number(sample.every((row) => cellAt(row, column) === ""));
  const order = (first: Column, second: Column): number =>
    isEmpty(first) - isEmpty(second) || rankFor(role, first) - rankFor(role, second);
  const [winner, ...others] = fitting.toSorted(order);
  const rival = others.find(
    (other) =>
      other.header.toLowerCase() === winner.header.toLowerCase() &&
      sample.some((row) => cellAt(row, other) !== cellAt(row, winner)),
  );
  if (!rival || role === "name") return winner;
  const which = `columns ${winner.index + 1} and ${rival.index + 1}`;
  throw reporter.fileError(
    `${which} are both named ${printable(winner.header)} and differ. Rename or remove one.`,
  );
}

/** `alsoUsed` are the columns that filters name. */
export function reportColumns(all: Column[], columns: Columns, alsoUsed: Column[], reporter: Reporter): void {
  const headers = (some: Column[]): string[] =>
    some.map(({ header, index }) => header || `column ${index + 1}`);
  const roles = ROLES.filter((role) => columns[role].length > 0).map((role) => {
    const names = listed(headers(columns[role]));
    const label = role === "pci" ? "PCI" : role;
    return names.toLowerCase() === role ? names : `${names} as ${label}`;
  });
  reporter.note("used", `Columns: ${roles.join("; ")}.`);
  const used = new Set([...Object.values(columns).flat(), ...alsoUsed]);
  const unused = all.filter((column) => !used.has(column) && column.header !== "");
  if (unused.length > 0) reporter.note("leftOut", `Columns not used: ${listed(headers(unused), 30)}.`);
}
