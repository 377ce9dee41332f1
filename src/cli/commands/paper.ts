import type { Command } from "commander";
import { parseScenario } from "../../scenario/parse";
import { type Comparison, valuesText } from "../../study/paper/comparison";
import { formatFacts, formatTable, printBlocks, printJson } from "../output";
import { engineRow } from "../report";
import { prepareReportFolder, type ReportOptions, reportCommand, writeReport } from "../report-folder";
import { runStudy } from "../run";

export function registerPaper(program: Command): void {
  reportCommand(program, "paper")
    .description("compute every figure and number of the paper")
    .action(runPaper);
}

async function runPaper(options: ReportOptions): Promise<void> {
  const { out, seed } = options;
  const page = prepareReportFolder(out);
  const { computePaper } = await import("../../study/paper/compute-paper");
  const { paperRecord, paperReport } = await import("../../plots/paper/report");
  const paper = await runStudy("Paper", options.engine, (run) => computePaper({ ...run, seed }));
  const files = await writeReport(out, paperReport(paper));
  if (options.json) {
    printJson({
      ...paperRecord(paper),
      engineInfo: paper.engine,
      comparisons: paper.comparisons,
      files,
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
