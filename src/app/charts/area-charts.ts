import type { View } from "../../formats/view";
import { type Axis, type Chart, chartSvg, type Series } from "../../plots/chart";
import { fitColourScale } from "../../plots/colours";
import { widthMHz } from "../../scenario/describe-link";
import type { PanelMap } from "../compute/map-runner";
import { logChoice } from "../layers/layers";
import { areaCdf, sortedSample } from "../layers/statistics";
import { comparedBandwidths } from "../state/comparisons";
import type { Draw } from "../ui/figure";
import { scenarioCaption } from "../words";

const AXIS_MARGIN = 1.15;
const POOLED_SHARES = [0.02, 0.98];
const ERROR_LABEL = "Position error (m)";
const NO_VALUES = new Float32Array();

type Shown = Pick<View, "scale" | "difference">;

/** On screen, the names of panels side by side serve as the legend. A saved plot has its own, and a subtitle. */
function draw(chart: Chart, panels: PanelMap[], withLegend: boolean): Draw {
  const saved = { ...chart, subtitle: scenarioCaption(panels.map(({ scenario }) => scenario)) };
  const bare = { ...chart, series: chart.series.map((series) => ({ ...series, label: undefined })) };
  return (options) => chartSvg(options.saved ? saved : withLegend ? chart : bare, options);
}

function pointSeries(panels: PanelMap[]): Series[] {
  return panels.map(({ label, map }, colour): Series => {
    const { errorsM, shares } = areaCdf(map?.errorM ?? NO_VALUES, map?.mapped);
    return { label, colour, x: errorsM, y: shares.map((share) => 100 * share) };
  });
}

export function areaCdfChart(panels: PanelMap[], { scale, difference }: Shown): Draw {
  const series = pointSeries(panels).filter((_, index) => difference?.includes(index + 1) ?? true);
  return draw(cdfChart(series, scale), panels, difference !== null);
}

/** For simulated fixes it adds those of all points together, with the area percentiles on them. */
export function oneMapCdfChart(panel: PanelMap): Draw {
  const [points] = pointSeries([panel]);
  const { areaCdf: pooled, summary } = panel.map ?? {};
  if (!pooled) return draw(cdfChart([points], "auto"), [panel], false);
  const marks = Object.entries(summary?.areaPercentilesM ?? {});
  const series: Series[] = [
    { ...points, label: `Points, at ${panel.scenario.percentile}%` },
    { label: "All fixes", colour: 1, x: pooled.errorsM, y: pooled.shares.map((share) => 100 * share) },
    {
      kind: "dots",
      colour: 1,
      x: marks.map(([, errorM]) => errorM),
      y: marks.map(([percent]) => Number(percent)),
    },
  ];
  // The pooled curve's tails reach from millimetres to kilometres.
  const [lowM, highM] = POOLED_SHARES.map(
    (least) => pooled.errorsM[pooled.shares.findIndex((share) => share >= least)],
  );
  const shownM = [
    lowM,
    highM,
    points.x[0],
    points.x[Math.floor(0.95 * points.x.length)],
    ...marks.map(([, errorM]) => errorM),
  ].filter((errorM) => errorM > 0 && Number.isFinite(errorM));
  const x: Axis = {
    label: ERROR_LABEL,
    log: true,
    domain: [Math.min(...shownM), AXIS_MARGIN * Math.max(...shownM)],
  };
  return draw({ x, y: { label: "Share (%)", domain: [0, 100] }, series }, [panel], true);
}

function cdfChart(series: Series[], scale: View["scale"]): Chart {
  // A few huge errors at the rim of a hole would squeeze all the rest against the axis.
  const { domain, extent, log } = fitColourScale(
    series.map(({ x }) => x),
    { log: logChoice({ scale }) },
  );
  return {
    x: {
      label: ERROR_LABEL,
      log,
      domain: domain[1] < extent[1] ? [extent[0], domain[1]] : undefined,
    },
    y: { label: "Area (%)", domain: [0, 100] },
    series,
  };
}

export function bandwidthChart(panels: PanelMap[], { compare, scale, difference }: View): Draw {
  const series = compare === "bandwidths" ? [spreadSeries(panels)] : panels.map(medianSeries);
  const { log } = fitColourScale(
    series.map(({ y }) => y),
    { log: logChoice({ scale }) },
  );
  const widthsMHz = [...new Set(series.flatMap(({ x }) => Array.from(x)))].sort((a, b) => a - b);
  const domain: [number, number] = [
    widthsMHz[0] / AXIS_MARGIN,
    widthsMHz[widthsMHz.length - 1] * AXIS_MARGIN,
  ];
  const chart: Chart = {
    x: { label: "Channel bandwidth (MHz)", ticks: widthsMHz, log: true, domain },
    y: { label: "Median error (m)", log },
    series,
  };
  return draw(chart, panels, difference !== null && series.length > 1);
}

function medianSeries({ label, scenario, mediansByBandwidthM }: PanelMap): Series {
  const x = comparedBandwidths(scenario).map(({ channelMHz }) => channelMHz);
  const y = x.map((_, index) => mediansByBandwidthM[index] ?? Number.NaN);
  return { label, kind: "line-dots", x, y };
}

function spreadSeries(panels: PanelMap[]): Series {
  const samples = panels.map(({ map }) => sortedSample(map?.errorM ?? NO_VALUES).sorted);
  const level = (share: number): number[] =>
    samples.map((sorted) => sorted[Math.floor(share * (sorted.length - 1))] ?? Number.NaN);
  return {
    label: "Median, with 5 to 95% of the points that have a fix",
    kind: "line-dots",
    colour: 7,
    x: panels.map(({ scenario }) => widthMHz(scenario)),
    y: panels.map(({ map }) => map?.summary.errorM.median ?? Number.NaN),
    yLow: level(0.05),
    yHigh: level(0.95),
  };
}
