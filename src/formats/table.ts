import Papa from "papaparse";
import { InputError } from "../common/errors";

export interface Row {
  /** Counted from 1 at the top of the file, as a spreadsheet does. */
  number: number;
  /** Trimmed. A short row has fewer than the table has columns. */
  cells: string[];
}

export interface Table {
  columns: string[];
  delimiter: string;
  /** Lines above the header that are not blank. */
  titleLines: number;
  /** Visits each row that is not blank, up to `most` of them. The text is parsed anew and no row is kept. */
  eachRow: (visit: (row: Row) => void, most?: number) => void;
}

/** Gives the column names if these cells are the header, or the first row of a known layout without one. */
export type HeaderFinder = (cells: string[]) => { columns: string[]; isData?: boolean } | undefined;

/** A space stands for any run of spaces, as in a text file of aligned columns. */
const DELIMITERS = [",", ";", "\t", "|", " "];
const SEARCHED = { lines: 200, characters: 1 << 18 };
const CHUNK_CHARACTERS = 1 << 20;

/** Finds the header below any title, and the delimiter that it uses. Undefined if there is no header. */
export function readTable(text: string, source: string, findHeader: HeaderFinder): Table | undefined {
  const start = text.slice(0, SEARCHED.characters);
  const newline = start.includes("\n") ? "\n" : "\r";
  const lines = start.split(newline, SEARCHED.lines);
  const header = locateHeader(lines, findHeader);
  if (!header) return undefined;
  const { columns, delimiter, line, isData } = header;
  const above = lines.slice(0, line);
  const rest = text.slice(above.reduce((offset, title) => offset + title.length + 1, 0));
  const body = tidied(rest, delimiter);
  const eachRow: Table["eachRow"] = (visit, most = Infinity) => {
    let [number, visited] = [line, 0];
    Papa.parse<string[]>(body, {
      delimiter,
      newline,
      // Papa splits a whole chunk into lines at once. Its typings know of chunks for files only.
      ...{ chunkSize: CHUNK_CHARACTERS },
      step: ({ data, errors }, parser) => {
        const row = { number: ++number, cells: data.map((cell) => cell.trim()) };
        if (errors.length > 0) throw quoteError(source, number);
        if ((number === line + 1 && !isData) || row.cells.every((cell) => cell === "")) return;
        visit(row);
        if (++visited >= most) parser.abort();
      },
    });
  };
  return { columns, delimiter, titleLines: above.filter((title) => /[^\s,;|"]/.test(title)).length, eachRow };
}

function quoteError(source: string, row: number): InputError {
  return new InputError(
    `${source}, row ${row}: a quoted cell is not closed. Close it, and double any " within it.`,
  );
}

/** Takes out the padding that Papa would read as cells, or as the start of an unquoted one. */
function tidied(text: string, delimiter: string): string {
  if (delimiter === " ")
    return text.replace(/("[^"\n]*")|[ \t]+/g, (_, quoted) => quoted ?? " ").replace(/^ | $/gm, "");
  if (!text.includes(`${delimiter} "`) && !text.includes('  "')) return text;
  return text.replace(/ *("(?:[^"\n]|"")*")/g, (padded, quoted: string, offset: number) =>
    offset === 0 || `${delimiter}\r\n`.includes(text[offset - 1]) ? quoted : padded,
  );
}

type Header = NonNullable<ReturnType<HeaderFinder>> & { line: number; delimiter: string };

function locateHeader(lines: string[], findHeader: HeaderFinder): Header | undefined {
  const split = (from: number, delimiter: string): string[] => {
    // A header's cell may hold line breaks.
    const text = tidied(lines.slice(from, from + 20).join("\n"), delimiter);
    const [cells = []] = Papa.parse<string[]>(text, { delimiter, newline: "\n", preview: 1 }).data;
    return cells.map((cell) => cell.replace(/\s+/g, " ").trim());
  };
  const candidates = DELIMITERS.flatMap((delimiter) =>
    lines.flatMap((_, line): Header[] => {
      const found = findHeader(split(line, delimiter));
      return found ? [{ ...found, line, delimiter }] : [];
    }),
  );
  // A title may mention the columns too, but the line after it has no numbers in them.
  const hasData = ({ line, delimiter, isData }: Header): boolean => {
    const next = lines.findIndex((text, index) => index > line && /[^\s,;|"]/.test(text));
    return isData || (next > 0 && split(next, delimiter).filter((cell) => /^\W*\d/.test(cell)).length >= 2);
  };
  const inOrder = candidates.toSorted((first, second) => first.line - second.line);
  return inOrder.find(hasData) ?? candidates[0];
}
