import type { Command } from "commander";
import { parseScenario } from "../../scenario/parse";
import { formatFacts, formatTable, printBlocks, printJson } from "../output";
import { engineRow } from "../report";
import { prepareReportFolder, type ReportOptions, reportCommand, writeReport } from "../report-folder";
import { runStudy } from "../run";

export function registerValidate(program: Command): void {
  reportCommand(program, "validate")
    .description("hold the forecast model to 3GPP's published results")
    .option("--quick", "a rough look in a tenth of the time; rows may then differ by chance")
    .action(runValidate);
}

async function runValidate(options: ReportOptions & { quick?: boolean }): Promise<void> {
  const { out, seed, quick } = options;
  const page = prepareReportFolder(out);
  const { computeValidation } = await import("../../study/validate/compute-validation");
  const { checksOf } = await import("../../study/validate/comparisons");
  const { validationRecord, validationReport } = await import("../../plots/validate/report");
  const validation = await runStudy("Validation", options.engine, (run) =>
    computeValidation({ ...run, seed, quick }),
  );
  const report = validationReport(validation);
  const files = await writeReport(out, report);
  if (options.json) {
    const { calibration, companies, independent } = validation.comparisons;
    printJson({
      ...validationRecord(validation),
      engineInfo: validation.engine,
      checks: [...calibration, ...companies].flatMap(checksOf),
      crossChecks: independent.flatMap(checksOf),
      files,
    });
    return;
  }
  const tables = report.sections.flatMap(({ table }) => table ?? []);
  printBlocks(
    ...tables.map(({ columns, rows }) =>
      formatTable([
        [...columns.map(({ heading }) => heading), "Verdict"],
        ...rows.map(({ cells, verdict }) => [...cells, verdict]),
      ]),
    ),
    formatFacts([
      engineRow({ ...validation, scenario: parseScenario({ seed }) }),
      ["Wrote", `${files.length} files; open ${page} for the figures`],
    ]),
  );
}
