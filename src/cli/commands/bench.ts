import { arch, availableParallelism, cpus, platform } from "node:os";
import { extname } from "node:path";
import type { Command } from "commander";
import { InputError, listChoices, quote } from "../../common/errors";
import type { BenchmarkRun } from "../../study/benchmark/run-file";
import { checkWritable, type OutputFile, writeFiles } from "../files";
import { inSource, readJsonInput } from "../input-files";
import { type CommonOptions, collect, engineOption, jsonOption } from "../options";
import { formatFacts, printBlocks, printJson } from "../output";
import { withProgress } from "../progress";
import { labelled } from "../report";

interface BenchOptions extends CommonOptions {
  out?: string[];
  quick?: boolean;
  name?: string;
}

const PICTURES = [".svg", ".png"];
const MEASURING_FLAGS = ["quick", "name", "engine"];

const EXAMPLES = `
Examples:
  otdoa bench --name laptop --out laptop.json --out laptop.svg
  otdoa bench laptop.json server.json --out both.svg`;

export function registerBench(program: Command): void {
  const engine = engineOption();
  engine.description = "measure only this engine; auto measures all that are there";
  program
    .command("bench")
    .description("measure this machine's engines, or overlay saved runs")
    .argument("[runs...]", "saved runs to show, instead of measuring")
    .option("--out <file>", "write the run as .json, or its plots as .svg or .png; may be repeated", collect)
    .option("--quick", "fewer points and shorter repeats")
    .option("--name <text>", "what plots call this run (default: the GPU or the processor)")
    .addOption(engine)
    .addOption(jsonOption())
    .addHelpText("after", EXAMPLES)
    .action(runBench);
}

async function runBench(saved: string[], options: BenchOptions, command: Command): Promise<void> {
  const measures = saved.length === 0;
  const idle = MEASURING_FLAGS.find((flag) => command.getOptionValueSource(flag) === "cli");
  if (!measures && idle)
    throw new InputError(
      `--${idle} is for measuring, and saved runs are only shown. Leave out one or the other.`,
    );
  const paths = [...new Set(options.out)];
  checkEndings(paths, measures ? [".json", ...PICTURES] : PICTURES);
  const savedRuns = await readRuns(saved);
  checkWritable(paths, saved);

  const runs = measures ? [await measure(options)] : savedRuns;
  // Printed first, so that a failed write does not lose the measurements.
  if (options.json) printJson(measures ? runs[0] : { runs });
  else printBlocks(...(await import("./bench-tables")).benchTables(runs));
  await writeFiles(await Promise.all(paths.map((path) => outputFile(path, runs))));
  if (!options.json && paths.length > 0) printBlocks(`\n${formatFacts(labelled("Wrote", paths))}`);
}

function endingOf(path: string): string {
  return extname(path).toLowerCase();
}

function checkEndings(paths: string[], endings: string[]): void {
  const wrong = paths.find((path) => !endings.includes(endingOf(path)));
  if (wrong !== undefined)
    throw new InputError(
      `--out: ${quote(wrong)} is not valid. Use a name that ends in ${listChoices(endings)}.`,
    );
}

async function readRuns(paths: string[]): Promise<BenchmarkRun[]> {
  const { checkRunCount, parseRun } = await import("../../study/benchmark/run-file");
  checkRunCount(paths.length);
  const runs: BenchmarkRun[] = [];
  for (const path of paths) {
    const json = await readJsonInput(path, "saved run");
    runs.push(await inSource(path, () => parseRun(json)));
  }
  return runs;
}

async function measure({ engine, quick, name: typedName }: BenchOptions): Promise<BenchmarkRun> {
  const { parseRunName } = await import("../../study/benchmark/run-file");
  const name = typedName === undefined ? undefined : parseRunName(typedName, "--name");
  const { runBenchmark } = await import("../../study/benchmark/run-benchmark");
  const machine = {
    runtime: `Node ${process.versions.node} on ${platform()} ${arch()}`,
    processor: cpus()[0]?.model.trim() || null,
    cores: availableParallelism(),
  };
  return withProgress("Bench", (report) =>
    runBenchmark({ machine, name, engine, quick, onProgress: (fraction) => report({ fraction }) }),
  );
}

async function outputFile(name: string, runs: BenchmarkRun[]): Promise<OutputFile> {
  const ending = endingOf(name);
  if (ending === ".json") {
    const { runJson } = await import("../../study/benchmark/run-file");
    return { name, chunks: [runJson(runs[0])] };
  }
  const { benchmarkSheetSvg } = await import("../../plots/benchmark/sheet");
  const { svgDocument, svgToPng } = await import("../pictures");
  const svg = benchmarkSheetSvg(runs, { document: svgDocument() });
  return { name, chunks: [ending === ".svg" ? svg : await svgToPng(svg)] };
}
