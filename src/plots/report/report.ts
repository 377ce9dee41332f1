import type { PlotOptions } from "../figure";

export interface ReportFigure {
  /** Its files' name, without the ending. */
  name: string;
  title: string;
  /** It needs the whole width of the page. */
  wide?: boolean;
  svg: (options: PlotOptions) => string;
  csv: () => string;
}

/** Computed numbers beside those that they are held to. */
export interface ReportTable {
  /** Its CSV's name, without the ending. */
  name: string;
  /** A column for the verdict follows these, and one for notes where there are any. */
  columns: { heading: string; isNumber?: boolean }[];
  rows: { cells: string[]; agrees: boolean; verdict: string; note?: string }[];
  csv: () => string;
}

/** All its words are plain text. */
export interface ReportSection {
  heading: string;
  text: string;
  table?: ReportTable;
  figures: ReportFigure[];
}

export interface ReportHeading {
  title: string;
  text: string;
}

/** What the commands write as a folder, and the app shows as a view. */
export interface Report extends ReportHeading {
  sections: ReportSection[];
}
