import type { View } from "../../formats/link-view";
import { type Chart, chartSvg, type Series } from "../../plots/chart";
import { fitColourScale } from "../../plots/colours";
import { BANDWIDTHS } from "../../signal/numerology";
import type { PanelMap } from "../compute/map-runner";
import { areaCdf, sortedSample } from "../layers/statistics";
import type { Draw } from "../ui/figure";

const CHANNEL_MHZ = BANDWIDTHS.map(({ channelMHz }) => channelMHz);

export function drawChart(chart: Chart): Draw {
  return (options) => chartSvg(chart, options);
}

export function areaCdfChart(panels: PanelMap[], scale: View["scale"]): Draw {
  const series = panels.map(({ label, map }): Series => {
    const { errorsM, shares } = areaCdf(map?.errorM ?? new Float32Array());
    return { label: label.replace(/ \(\d+ RB\)$/, ""), x: errorsM, y: shares.map((share) => 100 * share) };
  });
  const log = scale === "log";
  // A few huge errors at the rim of a hole would squeeze all the rest against the axis.
  const { domain, extent } = fitColourScale(
    series.map(({ x }) => x),
    { log },
  );
  return drawChart({
    x: {
      label: "Position error (m)",
      log,
      domain: domain[1] < extent[1] ? [extent[0], domain[1]] : undefined,
    },
    y: { label: "Area within it (%)", domain: [0, 100] },
    series,
  });
}

/** For the six bandwidths, three levels of each map; for any other comparison, each panel's median. */
export function bandwidthChart(panels: PanelMap[], view: View): Draw {
  const ofBandwidths = view.compare === "bandwidths";
  const series = ofBandwidths
    ? levelSeries(panels)
    : panels.map(({ label, mediansByBandwidthM }) => ({
        label,
        y: CHANNEL_MHZ.map((_, index) => mediansByBandwidthM[index] ?? Number.NaN),
      }));
  return drawChart({
    x: { label: "Channel bandwidth (MHz)", ticks: CHANNEL_MHZ, domain: [0, 21] },
    y: { label: ofBandwidths ? "Position error (m)" : "Median error (m)", log: view.scale === "log" },
    series: series.map((line) => ({ ...line, kind: "line-dots", x: CHANNEL_MHZ })),
  });
}

function levelSeries(panels: PanelMap[]): Omit<Series, "x">[] {
  const samples = panels.map(({ map }) => sortedSample(map?.errorM ?? new Float32Array()).sorted);
  const level = (share: number): number[] =>
    samples.map((sorted) => sorted[Math.floor(share * (sorted.length - 1))] ?? Number.NaN);
  return [
    { label: "Median", y: panels.map(({ map }) => map?.summary.errorM.median ?? Number.NaN), colour: 0 },
    { label: "Best 5% of the map", y: level(0.05), colour: 2, dashed: true },
    { label: "Worst 5%", y: level(0.95), colour: 1, dashed: true },
  ];
}
