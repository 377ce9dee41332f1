import type { View } from "../../formats/view";
import { type Chart, chartSvg, type Series } from "../../plots/chart";
import { fitColourScale } from "../../plots/colours";
import { widthMHz } from "../../scenario/describe-link";
import type { PanelMap } from "../compute/map-runner";
import { logChoice } from "../layers/layers";
import { areaCdf, sortedSample } from "../layers/statistics";
import { comparedBandwidths } from "../state/comparisons";
import type { Draw } from "../ui/figure";
import { scenarioCaption } from "../words";

const AXIS_MARGIN = 1.15;
const NO_VALUES = new Float32Array();

type Shown = Pick<View, "scale" | "difference">;

/** On screen, the names of panels side by side serve as the legend. A saved plot has its own, and a subtitle. */
function draw(chart: Chart, panels: PanelMap[], withLegend: boolean): Draw {
  const saved = { ...chart, subtitle: scenarioCaption(panels.map(({ scenario }) => scenario)) };
  const bare = { ...chart, series: chart.series.map((series) => ({ ...series, label: undefined })) };
  return (options) => chartSvg(options.saved ? saved : withLegend ? chart : bare, options);
}

export function areaCdfChart(panels: PanelMap[], { scale, difference }: Shown): Draw {
  const all = panels.map(({ label, map }, colour): Series => {
    const { errorsM, shares } = areaCdf(map?.errorM ?? NO_VALUES);
    return { label, colour, x: errorsM, y: shares.map((share) => 100 * share) };
  });
  const series = difference ? all.filter((_, index) => difference.includes(index + 1)) : all;

  // A few huge errors at the rim of a hole would squeeze all the rest against the axis.
  const { domain, extent, log } = fitColourScale(
    series.map(({ x }) => x),
    { log: logChoice({ scale }) },
  );
  const chart: Chart = {
    x: {
      label: "Position error (m)",
      log,
      domain: domain[1] < extent[1] ? [extent[0], domain[1]] : undefined,
    },
    y: { label: "Area (%)", domain: [0, 100] },
    series,
  };
  return draw(chart, panels, difference !== null);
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
