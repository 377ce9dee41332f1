import { join } from "node:path";
import type { Command } from "commander";
import { settingFromFlag } from "../../scenario/flags";
import { parseScenario } from "../../scenario/parse";
import { type Comparison, valuesText } from "../../study/paper/comparison";
import { checkWritable, prepareFolder, writeFiles } from "../files";
import { type CommonOptions, engineOption, jsonOption } from "../options";
import { formatFacts, formatTable, printBlocks, printJson } from "../output";
import { engineRow } from "../report";
import { runStudy } from "../run";

export function registerPaper(program: Command): void {
  program
    .command("paper")
    .description("compute every figure and number of the paper")
    .requiredOption("--out <dir>", "the folder for index.html, and each figure's SVG and CSV")
    .option(
      "--seed <n>",
      "the same seed gives the same report on the same engine",
      (text) => settingFromFlag("seed", text).seed,
      parseScenario().seed,
    )
    .addOption(engineOption())
    .addOption(jsonOption())
    .addHelpText("after", "\nExample:\n  otdoa paper --out report")
    .action(runPaper);
}

async function runPaper(options: CommonOptions & { out: string; seed: number }): Promise<void> {
  const { out, seed } = options;
  const page = join(out, "index.html");
  prepareFolder(out);
  checkWritable([page]);
  const { computePaper } = await import("../../study/paper/compute-paper");
  const { reportFiles, reportRecord } = await import("../../plots/paper/report");
  const { svgDocument } = await import("../pictures");
  const paper = await runStudy("Paper", options.engine, (run) => computePaper({ ...run, seed }));
  const files = reportFiles(paper, svgDocument()).map(({ name, text }) => ({
    name: join(out, name),
    chunks: [text()],
  }));
  const names = files.map(({ name }) => name);
  checkWritable(names);
  await writeFiles(files);
  if (options.json) {
    printJson({
      ...reportRecord(paper),
      engineInfo: paper.engine,
      comparisons: paper.comparisons,
      files: names,
    });
    return;
  }
  printBlocks(
    comparisonTable(paper.comparisons),
    formatFacts([
      engineRow({ ...paper, scenario: parseScenario({ seed }) }),
      ["Wrote", `${files.length} files; open ${page} for the figures, and for why rows differ`],
    ]),
  );
}

function comparisonTable(comparisons: Comparison[]): string {
  return formatTable([
    ["Quantity", "Paper", "Computed", "Verdict"],
    ...comparisons.map((row) => [
      row.quantity,
      valuesText(row, "paper"),
      valuesText(row, "computed"),
      row.agrees ? "agrees" : "differs",
    ]),
  ]);
}
