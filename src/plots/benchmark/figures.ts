import type { BenchmarkRun, EngineStudy, Spread, WebGpuStudy } from "../../study/benchmark/run-file";
import { WORKLOAD } from "../../study/benchmark/workload";
import { type Axis, chartSvg, type Series } from "../chart";
import type { FigureText, PlotOptions } from "../figure";
import { BAR_PITCH_PX, type BarChart, barsSvg } from "./bars";
import {
  clockText,
  flopsText,
  msText,
  PHASES,
  prefixed,
  rangeText,
  SPLIT_JOB_TEXT,
  sharePercent,
  WORKLOAD_TEXT,
  withDistinctNames,
} from "./words";

export interface BenchmarkFigure {
  id: string;
  title: string;
  subtitle: string;
  /** What it needs without title, subtitle and caption. */
  heightPx: number;
  /** The page around a figure may show its words, so they are drawn only if they are passed. */
  svg: (options: PlotOptions, text?: FigureText) => string;
}

type Drawing = Pick<BenchmarkFigure, "heightPx" | "svg">;

/** A run keeps its colour in every figure. */
interface Shown<Study> {
  study: Study;
  runName: string;
  colour: number;
}

interface Curve {
  label: string;
  colour: number;
  dashed?: boolean;
  points: [x: number, trialsPerSecond: Spread][];
}

const CHART_HEIGHT_PX = 250;
const LEGEND_ROW_PX = 18;
const PADDING_PX = 28;
/** Rates that span more than this factor get a logarithmic axis. */
const LOG_SPAN = 10;

/** Every figure for which at least one of the runs has data. */
export function benchmarkFigures(savedRuns: readonly BenchmarkRun[]): BenchmarkFigure[] {
  const runs = withDistinctNames(savedRuns);
  const engines = runs.flatMap(({ engines, name }, colour) =>
    engines.map((study) => ({ study, runName: name, colour })),
  );
  const gpus = runs.flatMap(({ webgpu, name }, colour) =>
    webgpu ? [{ study: webgpu, runName: name, colour }] : [],
  );
  const engineLabel = ({ study, runName }: Shown<EngineStudy>): string =>
    runs.length > 1 ? `${study.name} · ${runName}` : study.name;
  const engineCurves = (points: (study: EngineStudy) => Curve["points"]): Curve[] =>
    engines.map((shown) => ({
      label: engineLabel(shown),
      colour: shown.colour,
      dashed: shown.study.name !== "webgpu",
      points: points(shown.study),
    }));
  const gpuCurves = (points: (study: WebGpuStudy) => Curve["points"]): Curve[] =>
    gpus.map(({ study, runName, colour }) => ({ label: runName, colour, points: points(study) }));
  const { channel, rb, sinrDb } = WORKLOAD;

  const figures = [
    named(
      "engines",
      "Engines",
      `Trials per second of one link: ${WORKLOAD_TEXT}`,
      engineBars(engines, engineLabel),
    ),
    named(
      "bandwidth",
      "Bandwidth",
      `${channel} at ${sinrDb} dB. A wider band has more lags to search.`,
      rateChart(
        { label: "Bandwidth (RB)", log: true },
        engineCurves(({ byBandwidth }) => byBandwidth.map((point) => [point.rb, point.trialsPerSecond])),
      ),
    ),
    named(
      "sinr",
      "SINR",
      `${channel} at ${rb} RB. A weak link is searched to the window's end.`,
      rateChart(
        { label: "SINR (dB)" },
        engineCurves(({ bySinr }) => bySinr.map((point) => [point.sinrDb, point.trialsPerSecond])),
      ),
    ),
    named(
      "workgroup-size",
      "Workgroup size",
      "The webgpu engine, with all else as it is tuned",
      rateChart(
        { label: "Threads per workgroup", log: true },
        gpuCurves((gpu) => gpu.byWorkgroupSize.map((point) => [point.workgroupSize, point.trialsPerSecond])),
      ),
    ),
    named(
      "batch-size",
      "Batch size",
      "The webgpu engine, which also keeps a batch to about 100 ms",
      rateChart(
        { label: "Most trials per batch", log: true, format: (trials) => trials.toLocaleString("en-US") },
        gpuCurves((gpu) => gpu.byBatchSize.map((point) => [point.batchTrials, point.trialsPerSecond])),
      ),
    ),
    named("time-split", "Where the time goes", SPLIT_JOB_TEXT, splitBars(gpus)),
    named(
      "arithmetic",
      "Share of the arithmetic peak",
      "The kernel's useful float32 arithmetic, against multiply-adds alone",
      shareBars(gpus),
    ),
  ];
  return figures.flat();
}

/** Says what ran each engine, for a figure that is seen on its own. */
export function devicesCaption(runs: readonly BenchmarkRun[]): string {
  const devices = withDistinctNames(runs).map(
    ({ name, engines }) =>
      `${name}: ${engines.map(({ name, device }) => `${name} on ${device}`).join("; ")}.`,
  );
  return ["Medians, with the range of the repeats.", ...devices].join(" ");
}

function named(id: string, title: string, subtitle: string, drawing?: Drawing): BenchmarkFigure[] {
  return drawing ? [{ id, title, subtitle, ...drawing }] : [];
}

function rateChart(x: Axis, allCurves: Curve[]): Drawing | undefined {
  const curves = allCurves.filter(({ points }) => points.length > 0);
  if (curves.length === 0) return undefined;
  const series = curves.map(({ points, ...style }): Series => {
    const sorted = points.toSorted(([a], [b]) => a - b);
    const [y, yLow, yHigh] = (["median", "min", "max"] as const).map((key) =>
      sorted.map(([, rate]) => rate[key]),
    );
    return { ...style, kind: "line-dots", x: sorted.map(([value]) => value), y, yLow, yHigh };
  });
  const points = curves.flatMap((curve) => curve.points);
  const [low, high] = [
    Math.min(...points.map(([, { min }]) => min)),
    Math.max(...points.map(([, { max }]) => max)),
  ];
  const scale: Partial<Axis> = high > LOG_SPAN * low ? { log: true } : { domain: [0, 1.08 * high] };
  const axes = {
    x: { ...x, ticks: [...new Set(points.map(([value]) => value))] },
    y: { label: "Trials per second", format: prefixed, ...scale },
  };
  return {
    heightPx: CHART_HEIGHT_PX + LEGEND_ROW_PX * Math.ceil(curves.length / 2),
    svg: (options, text) => chartSvg({ ...text, ...axes, series }, options),
  };
}

function barChart(chart: BarChart): Drawing | undefined {
  if (chart.bars.length === 0) return undefined;
  return {
    heightPx: PADDING_PX + BAR_PITCH_PX * chart.bars.length + (chart.legend ? LEGEND_ROW_PX + 4 : 0),
    svg: (options, text) => barsSvg({ ...text, ...chart }, options),
  };
}

function engineBars(
  engines: Shown<EngineStudy>[],
  label: (shown: Shown<EngineStudy>) => string,
): Drawing | undefined {
  return barChart({
    bars: engines.map((shown) => {
      const { trialsPerSecond: rate, device } = shown.study;
      return {
        label: label(shown),
        figure: prefixed(rate.median),
        note: `${rangeText(rate, prefixed)} on ${device}`,
        parts: [{ length: rate.median, colour: shown.colour }],
        range: [rate.min, rate.max],
      };
    }),
  });
}

function splitBars(gpus: Shown<WebGpuStudy>[]): Drawing | undefined {
  return barChart({
    legend: PHASES.map(({ label }, colour) => ({ label, colour })),
    bars: gpus.map(({ study: { timeSplit }, runName }) => ({
      label: `${runName}, by ${clockText(timeSplit)}`,
      figure: msText(PHASES.reduce((sum, { key }) => sum + timeSplit[key].median, 0)),
      note: PHASES.map(({ key, label }) => `${label} ${msText(timeSplit[key].median)}`).join(" · "),
      parts: PHASES.map(({ key }, colour) => ({ length: timeSplit[key].median, colour })),
    })),
  });
}

function shareBars(gpus: Shown<WebGpuStudy>[]): Drawing | undefined {
  return barChart({
    fullLength: 1,
    bars: gpus.map(({ study: { arithmetic }, runName, colour }) => {
      const { kernelFlopPerSecond: kernel, peakFlopPerSecond: peak, flopPerTrial } = arithmetic;
      return {
        label: runName,
        figure: `${sharePercent(arithmetic)}%`,
        note: `${flopsText(kernel.median)} of ${flopsText(peak.median)}, at ${flopPerTrial} operations a trial`,
        parts: [{ length: kernel.median / peak.median, colour }],
        range: [kernel.min / peak.median, kernel.max / peak.median],
      };
    }),
  });
}
