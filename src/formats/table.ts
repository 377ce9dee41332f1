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
const CHUNK_CHARACTERS = 1 << 14;
const LONGEST_ROW = 1 << 20;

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
    for (const { data, errors } of parsedChunks(body, { delimiter, newline }, () =>
      quoteError(source, number + 1),
    )) {
      for (let index = 0; index < data.length; index++) {
        number++;
        if (errors[0]?.row === index) throw quoteError(source, number);
        const cells = data[index].map((cell) => cell.trim());
        if ((number === line + 1 && !isData) || cells.every((cell) => cell === "")) continue;
        visit({ number, cells });
        if (++visited >= most) return;
      }
    }
  };
  return { columns, delimiter, titleLines: above.filter(hasContent).length, eachRow };
}

function hasContent(line: string): boolean {
  return /[^\s,;|"]/.test(line);
}

/**
 * Whole rows, few enough at a time to be collected young. `Papa.parse` holds on to each chunk's rows,
 * which costs a large file twice the time and memory, so this drives its core parser.
 */
function* parsedChunks(
  text: string,
  layout: Papa.ParseConfig,
  endlessRow: () => Error,
): Generator<Papa.ParseResult<string[]>> {
  const parser = new Papa.Parser(layout);
  let [start, length] = [0, CHUNK_CHARACTERS];
  while (start < text.length) {
    if (length > LONGEST_ROW) throw endlessRow();
    const lastRowGoesOn = start + length < text.length;
    const chunk: Papa.ParseResult<string[]> = parser.parse(
      text.slice(start, start + length),
      0,
      lastRowGoesOn,
    );
    yield chunk;
    start += lastRowGoesOn ? chunk.meta.cursor : length;
    length = chunk.data.length > 0 ? CHUNK_CHARACTERS : 2 * length;
  }
}

function quoteError(source: string, row: number): InputError {
  return new InputError(
    `${source}, row ${row}: it does not end where it should. Close each quoted cell, and double any " within it.`,
  );
}

/** Takes out the padding that Papa would read as cells, or as the start of an unquoted one. */
function tidied(text: string, delimiter: string): string {
  if (delimiter === " ")
    return text.replace(/("[^"\n]*")|[ \t]+/g, (_, quoted) => quoted ?? " ").replace(/^ | $/gm, "");
  if (!text.includes(`${delimiter} "`) && !text.includes('  "')) return text;
  const quotedOrPadding = new RegExp(`("[^"\\n]*")|(?<=^|[${delimiter}]) +(?=")`, "gm");
  return text.replace(quotedOrPadding, "$1");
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
    const next = lines.findIndex((text, index) => index > line && hasContent(text));
    return isData || (next > 0 && split(next, delimiter).filter((cell) => /^\W*\d/.test(cell)).length >= 2);
  };
  const inOrder = candidates.toSorted((first, second) => first.line - second.line);
  return inOrder.find(hasData) ?? candidates[0];
}
