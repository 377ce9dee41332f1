import { fstatSync, writeFileSync } from "node:fs";
import { reasonOf } from "./system-errors";

export type Row = readonly string[];

export function outputFailure(error: unknown): Error {
  return new Error(`Cannot write to standard output: ${reasonOf(error)}.`);
}

function print(text: string): void {
  try {
    // Node's stream takes a short write to a full disk for a whole one.
    if (fstatSync(process.stdout.fd).isFile()) writeFileSync(process.stdout.fd, text);
    else process.stdout.write(text);
  } catch (error) {
    throw outputFailure(error);
  }
}

/** The one object of `--json`. Infinity and NaN become null. */
export function printJson(result: object): void {
  print(`${JSON.stringify(result, null, 2)}\n`);
}

/** Prints blocks of text with an empty line between them, leaving out the empty ones. */
export function printBlocks(...blocks: string[]): void {
  print(`${blocks.filter(Boolean).join("\n\n")}\n`);
}

/** A line on standard error, which keeps standard output for results. */
export function notify(message: string): void {
  process.stderr.write(`${message.split("\n").map(printable).join("\n")}\n`);
}

/** Names from users' files must not move the cursor or recolour the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** Aligned columns. The first `textColumns` are set left, and the others, which hold numbers, right. */
export function formatTable(rows: readonly Row[], textColumns = 1): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return cells.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

/** Groups of labelled values, aligned as one table, with an empty line between the groups. */
export function formatFacts(...groups: Row[][]): string {
  const rows = groups.filter((group) => group.length > 0).flatMap((group) => [[], ...group]);
  return formatTable(rows.slice(1), 2);
}
