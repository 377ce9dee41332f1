import { join } from "node:path";
import type { Command } from "commander";
import type { Report } from "../plots/report/report";
import { settingFromFlag } from "../scenario/flags";
import { parseScenario } from "../scenario/parse";
import { checkWritable, prepareFolder, writeFiles } from "./files";
import { type CommonOptions, engineOption, jsonOption } from "./options";

export type ReportOptions = CommonOptions & { out: string; seed: number };

/** A command that writes a report into a folder. */
export function reportCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .requiredOption("--out <dir>", "the folder for index.html, and each figure's SVG and CSV")
    .option(
      "--seed <n>",
      "the same seed gives the same report on the same engine",
      (text) => settingFromFlag("seed", text).seed,
      parseScenario().seed,
    )
    .addOption(engineOption())
    .addOption(jsonOption())
    .addHelpText("after", `\nExample:\n  otdoa ${name} --out report`);
}

/** Finds a folder that cannot be written before the work starts. Returns the path of its page. */
export function prepareReportFolder(folder: string): string {
  const page = join(folder, "index.html");
  prepareFolder(folder);
  checkWritable([page]);
  return page;
}

/** Returns the files' paths. */
export async function writeReport(folder: string, report: Report): Promise<string[]> {
  const { reportFiles } = await import("../plots/report/files");
  const { svgDocument } = await import("./pictures");
  const files = reportFiles(report, svgDocument()).map(({ name, text }) => ({
    name: join(folder, name),
    chunks: [text()],
  }));
  const names = files.map(({ name }) => name);
  checkWritable(names);
  await writeFiles(files);
  return names;
}
