import type { DecimalMark } from "../numbers";
import type { Row, Table } from "../table";
import type { Column } from "./columns";

/** A site list as columns and rows, whatever its format. */
export interface SiteSource {
  columns: Column[];
  eachRow: Table["eachRow"];
  /** Says why a row is no cell, if it is something else, such as a comment. */
  whyNoCell: (row: Row) => string | undefined;
  /** The decimal mark to take where the numbers do not show it. */
  usualMark: DecimalMark;
}
