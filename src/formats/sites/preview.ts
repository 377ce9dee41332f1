import { POSITION_ROLES, ROLES } from "./column-names";
import { cellAt, fileColumns } from "./columns";
import { type ListRequest, openList } from "./open-list";
import { printable } from "./report";
import type { Role } from "./vocabulary";

export interface ColumnPreview {
  header: string;
  role?: Role;
  /** In the first rows. */
  values: string[];
}

const ROWS = 3;

/** A site list's columns with the roles that they would get, even where it cannot be read yet. */
export function previewColumns(bytes: Uint8Array, request: ListRequest): ColumnPreview[] {
  const { all, columns, sample } = openList(bytes, request);
  const roles = ROLES.filter((role) => columns.position.length === 0 || !POSITION_ROLES.includes(role));
  return all.map((column) => ({
    header: printable(column.header),
    role: roles.find((role) => fileColumns(columns[role]).some(({ index }) => index === column.index)),
    values: sample.slice(0, ROWS).map((row) => printable(cellAt(row, column))),
  }));
}
