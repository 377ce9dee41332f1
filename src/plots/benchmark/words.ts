import type { BenchmarkRun, Spread, WebGpuStudy } from "../../study/benchmark/run-file";
import { SPLIT_JOB, WORKLOAD } from "../../study/benchmark/workload";
import { formatNumber } from "../ticks";

const PREFIXES = ["", "k", "M", "G", "T", "P", "E"];

export const WORKLOAD_TEXT = `${WORKLOAD.channel}, ${WORKLOAD.rb} RB, ${WORKLOAD.sinrDb} dB, ${WORKLOAD.estimator}`;
export const SPLIT_JOB_TEXT = `${SPLIT_JOB.links} links of ${SPLIT_JOB.trials.toLocaleString("en-US")} trials on a new device`;

export const PHASES = [
  { key: "compileMs", label: "compile" },
  { key: "kernelMs", label: "kernel" },
  { key: "readbackMs", label: "readback" },
  { key: "hostMs", label: "host" },
] as const;

/** Three significant digits, and the SI prefix that goes with them. */
export function scaled(value: number): { digits: string; prefix: string } {
  const rounded = Number(value.toPrecision(3));
  const thousands = Math.max(0, Math.floor(Math.log10(rounded) / 3));
  return { digits: formatNumber(rounded / 1000 ** thousands, 3), prefix: PREFIXES[thousands] };
}

/** Such as "3.21 M". */
export function prefixed(value: number): string {
  const { digits, prefix } = scaled(value);
  return `${digits} ${prefix}`.trim();
}

export function flopsText(flopPerSecond: number): string {
  const { digits, prefix } = scaled(flopPerSecond);
  return `${digits} ${prefix}FLOP/s`;
}

export function msText(durationMs: number): string {
  return `${formatNumber(Number(durationMs.toFixed(2)), 3)} ms`;
}

export function rangeText({ min, max }: Spread, format: (value: number) => string): string {
  return `${format(min)} to ${format(max)}`;
}

/** The kernel's share of the peak, in percent. */
export function sharePercent({ kernelFlopPerSecond, peakFlopPerSecond }: WebGpuStudy["arithmetic"]): string {
  return formatNumber((100 * kernelFlopPerSecond.median) / peakFlopPerSecond.median, 2);
}

export function clockText({ clock }: WebGpuStudy["timeSplit"]): string {
  return clock === "timestamps" ? "timestamp queries" : "the host's clock";
}

export function machineText({ machine: { processor, cores, runtime } }: BenchmarkRun): string {
  return [processor, `${cores} ${cores === 1 ? "core" : "cores"}`, runtime].filter(Boolean).join(", ");
}

export function measuredText({ date, version, quick, repeats }: BenchmarkRun): string {
  return `${date.slice(0, 10)}, otdoa-lab ${version}, ${quick ? "quick, " : ""}${repeats} repeats`;
}

/** The runs, with a number after each name that an earlier one has. */
export function withDistinctNames(runs: readonly BenchmarkRun[]): BenchmarkRun[] {
  const taken = new Set<string>();
  return runs.map((run) => {
    let name = run.name;
    for (let copy = 2; taken.has(name); copy++) name = `${run.name} (${copy})`;
    taken.add(name);
    return { ...run, name };
  });
}
