import {
  clockText,
  machineText,
  measuredText,
  msText,
  PHASES,
  prefixed,
  rangeText,
  SPLIT_JOB_TEXT,
  sharePercent,
  WORKLOAD_TEXT,
  withDistinctNames,
} from "../../plots/benchmark/words";
import type { BenchmarkRun, Spread } from "../../study/benchmark/run-file";
import { formatFacts, formatTable, type Row } from "../output";
import { count } from "../report";

type Figure = [label: string, text: string];

/** What ran, and then the figures with one column for each run. */
export function benchTables(savedRuns: BenchmarkRun[]): string[] {
  const runs = withDistinctNames(savedRuns);
  const sections: [heading: string, figuresOf: (run: BenchmarkRun) => Figure[]][] = [
    ["Trials per second", engineFigures],
    ["Trials per second, webgpu", tuningFigures],
    ["Time split", splitFigures],
    ["Arithmetic", arithmeticFigures],
  ];
  const rows = sections.flatMap(([heading, figuresOf]): Row[] => {
    const columns = runs.map((run) => new Map(figuresOf(run)));
    const labels = mergedLabels(columns.map((column) => [...column.keys()]));
    const figures = labels.map((label) => [
      `  ${label}`,
      ...columns.map((column) => column.get(label) ?? ""),
    ]);
    return labels.length === 0 ? [] : [[], [heading, ...runs.map(({ name }) => name)], ...figures];
  });
  const key = [
    ["Figures", "median (least to most) of the repeats"],
    ["Workload", `${WORKLOAD_TEXT}, but for what a row names`],
    ...(runs.some(({ webgpu }) => webgpu) ? [["Time split", SPLIT_JOB_TEXT]] : []),
  ];
  return [formatFacts(...runs.map(runFacts), key), formatTable(rows.slice(1))];
}

/** Every label once, each after the one that it follows in its own list. */
function mergedLabels(lists: string[][]): string[] {
  const merged: string[] = [];
  for (const labels of lists.toSorted((a, b) => b.length - a.length)) {
    for (const [index, label] of labels.entries()) {
      if (!merged.includes(label)) merged.splice(merged.indexOf(labels[index - 1]) + 1, 0, label);
    }
  }
  return merged;
}

function runFacts(run: BenchmarkRun): Row[] {
  return [
    ["Run", run.name],
    ["Machine", machineText(run)],
    ["Measured", measuredText(run)],
    ...run.engines.map(({ name, device }) => [name, device]),
    ...run.missingEngines.map(({ name, reason }) => [name, `not there. ${reason}`]),
  ];
}

function figure(label: string, spread: Spread, format = prefixed): Figure {
  return [label, `${format(spread.median)} (${rangeText(spread, format)})`];
}

function engineFigures({ engines }: BenchmarkRun): Figure[] {
  return engines.flatMap(({ name, trialsPerSecond, byBandwidth, bySinr }) => [
    figure(name, trialsPerSecond),
    ...byBandwidth.map((point) => figure(`${name}, ${point.rb} RB`, point.trialsPerSecond)),
    ...bySinr.map((point) => figure(`${name}, ${point.sinrDb} dB`, point.trialsPerSecond)),
  ]);
}

function tuningFigures({ webgpu }: BenchmarkRun): Figure[] {
  if (!webgpu) return [];
  const { byWorkgroupSize, byBatchSize, tuning } = webgpu;
  return [
    ...byWorkgroupSize.map((point) => figure(`workgroups of ${point.workgroupSize}`, point.trialsPerSecond)),
    ...byBatchSize.map((point) => figure(`batches of ${count(point.batchTrials)}`, point.trialsPerSecond)),
    ["workgroup and batch in use", `${tuning.workgroupSize} and ${count(tuning.batchTrials)}`],
  ];
}

function splitFigures({ webgpu }: BenchmarkRun): Figure[] {
  if (!webgpu) return [];
  return [
    ...PHASES.map(({ key, label }) => figure(label, webgpu.timeSplit[key], msText)),
    ["kernel timed by", clockText(webgpu.timeSplit)],
  ];
}

function arithmeticFigures({ webgpu }: BenchmarkRun): Figure[] {
  if (!webgpu) return [];
  const { arithmetic } = webgpu;
  return [
    figure("peak, FLOP/s", arithmetic.peakFlopPerSecond),
    figure("kernel, FLOP/s", arithmetic.kernelFlopPerSecond),
    ["operations per trial", count(arithmetic.flopPerTrial)],
    ["share of the peak", `${sharePercent(arithmetic)}%`],
  ];
}
