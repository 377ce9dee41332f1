import type { Command } from "commander";
import { InputError, quote } from "../../common/errors";
import { csvRow } from "../../formats/csv";
import { checkWritable, writeFiles } from "../files";
import { jsonOption } from "../options";
import { formatTable, printBlocks, printJson } from "../output";
import type { MergedRow } from "../sweep/collect-results";

export function registerMerge(program: Command): void {
  program
    .command("merge")
    .description("gather a sweep's summaries, one row per map")
    .argument("<dir>", "the folder that otdoa sweep wrote")
    .option("--out <file.csv>", "write the table there, and do not print it")
    .addOption(jsonOption())
    .action(merge);
}

async function merge(folder: string, { out, json }: { out?: string; json?: boolean }): Promise<void> {
  if (out !== undefined && !/\.csv$/i.test(out))
    throw new InputError(`--out: ${quote(out)} is not valid. Use a name that ends in .csv.`);
  const { collectResults } = await import("../sweep/collect-results");
  const rows = collectResults(folder);
  const columns = columnsOf(rows);
  const cells = rows.map((row) => columns.map((column) => row[column]));
  if (out !== undefined) {
    checkWritable([out]);
    await writeFiles([{ name: out, chunks: [[columns, ...cells].map(csvRow).join("")] }]);
  }
  if (json) printJson({ maps: rows.length, rows });
  else if (out !== undefined)
    printBlocks(`Wrote ${out}, with ${rows.length} row${rows.length > 1 ? "s" : ""}.`);
  else printBlocks(formatTable([columns, ...cells.map((row) => row.map(shortText))], 0));
}

/** Only some maps have a target of their own, or fixes. The fullest row gives the order. */
function columnsOf(rows: MergedRow[]): string[] {
  const keys = rows.map((row) => Object.keys(row)).sort((a, b) => b.length - a.length);
  return [...new Set(keys.flat())];
}

function shortText(value?: MergedRow[string]): string {
  return typeof value === "number" && !Number.isInteger(value)
    ? String(Number(value.toPrecision(4)))
    : String(value ?? "");
}
