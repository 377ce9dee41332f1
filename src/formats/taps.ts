import { InputError, quote } from "../common/errors";
import { parseJson, parseScenario } from "../scenario/parse";
import type { Scenario } from "../scenario/schema";
import { parseNumber } from "./numbers";
import { readTable } from "./table";
import { decodeText } from "./text";

const NS_PER_UNIT: Record<string, number> = { ns: 1, us: 1e3, µs: 1e3, μs: 1e3, s: 1e9 };

const DELAY_COLUMN = /(?:delay|tau)s?\P{L}*(ns|[uµ]s|(?<!\p{L})s)\P{L}*$/iu;
const POWER_COLUMN = /(?:power|gain)s?\P{L}*db\P{L}*$/iu;

/** A list of taps: JSON as in a scenario's `channel`, or a table of delays and powers that names their units. */
export function readTaps(bytes: Uint8Array): Scenario["channel"] {
  const { text } = decodeText(bytes, "the file");
  const channel = /^\s*[[{]/.test(text) ? parseJson(text, "the file") : tableTaps(text);
  return parseScenario({ channel }).channel;
}

function tableTaps(text: string): unknown[] {
  const table = readTable(text, "the file", (columns) => {
    const isHeader = [DELAY_COLUMN, POWER_COLUMN].every((name) =>
      columns.some((column) => name.test(column)),
    );
    return isHeader ? { columns } : undefined;
  });
  if (!table)
    throw new InputError(
      "no header names the taps' columns and units. Use delay_ns (or delay_us) and power_db.",
    );
  const { columns, delimiter } = table;
  const [delay, power] = [DELAY_COLUMN, POWER_COLUMN].map((name) =>
    columns.findIndex((column) => name.test(column)),
  );
  const nsPerUnit = NS_PER_UNIT[DELAY_COLUMN.exec(columns[delay])?.[1].toLowerCase() ?? "ns"];
  const taps: unknown[] = [];
  table.eachRow(({ number, cells }) => {
    if (cells[0].startsWith("# ")) return;
    if (cells.slice(columns.length).some(Boolean)) {
      throw new InputError(`row ${number} has more cells than the header. Use a decimal point, not a comma.`);
    }
    const read = (column: number): number => {
      const value = parseNumber(cells[column] ?? "", delimiter === ";" ? "," : ".");
      if (!Number.isNaN(value)) return value;
      throw new InputError(
        `row ${number}, ${columns[column]}: ${quote(cells[column] ?? "")} is not valid. Use a number.`,
      );
    };
    // Twelve digits keep 0.11 µs at 110 ns exactly.
    taps.push({ delayNs: Number((read(delay) * nsPerUnit).toPrecision(12)), powerDb: read(power) });
  });
  return taps;
}
