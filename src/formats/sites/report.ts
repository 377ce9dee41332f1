import { InputError } from "../../common/errors";

/** What became of a site list, in sentences for its user. */
export interface SiteReport {
  used: string[];
  assumed: string[];
  leftOut: string[];
}

const MOST_LISTED = 8;
const LONGEST_ITEM = 60;

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** The first few of a file's names or values, made safe for a terminal. */
export function listed(
  items: readonly (string | number)[],
  most = MOST_LISTED,
  total = items.length,
): string {
  const shown = items.slice(0, most).map((item) => printable(String(item)));
  return shown.join(", ") + (total > shown.length ? ` and ${total - shown.length} more` : "");
}

export function printable(text: string): string {
  const cut = text.length > LONGEST_ITEM ? `${text.slice(0, LONGEST_ITEM)}…` : text;
  return cut.replace(/\p{Cc}/gu, " ");
}

/** The flag that gives a column a role, ready to paste. */
export function flagText(role: string, header: string): string {
  const text = `${role}=${printable(header.replace(/^column (?=\d+$)/, ""))}`;
  return `--column ${/^[\p{L}\p{N}_=.-]+$/u.test(text) ? text : `"${text}"`}`;
}

/** Gathers the report while a file is read, and words its errors. */
export class Reporter {
  readonly source: string;
  /** What the file is a list of: "row" or "feature". */
  noun = "row";
  readonly #report: SiteReport = { used: [], assumed: [], leftOut: [] };
  readonly #rowNotes = new Map<string, { part: keyof SiteReport; count: number; numbers: number[] }>();

  constructor(source: string) {
    this.source = source;
  }

  note(part: keyof SiteReport, sentence: string): void {
    this.#report[part].push(sentence);
  }

  /** Rows with one remark share a sentence, such as "2 rows without a position (rows 7, 9)." */
  noteRow(part: keyof SiteReport, remark: string, number: number): void {
    const note = this.#rowNotes.get(remark) ?? { part, count: 0, numbers: [] };
    if (note.count++ < MOST_LISTED) note.numbers.push(number);
    this.#rowNotes.set(remark, note);
  }

  finish(): SiteReport {
    const report = structuredClone(this.#report);
    for (const [remark, { part, count, numbers }] of this.#rowNotes) {
      const rows = `${this.noun}${count > 1 ? "s" : ""} ${listed(
        numbers.toSorted((first, second) => first - second),
        MOST_LISTED,
        count,
      )}`;
      report[part].push(`${counted(count, this.noun)} ${remark} (${rows}).`);
    }
    return report;
  }

  fileError(problem: string): InputError {
    return new InputError(`${this.source}: ${problem}`);
  }

  rowError(number: number, problem: string, column?: string): InputError {
    const where = column === undefined ? "" : `, column ${printable(column)}`;
    return new InputError(`${this.source}, ${this.noun} ${number}${where}: ${problem}`);
  }
}
