import { csvRow } from "../../formats/csv";
import type { GridSubframe } from "../../signal/elements";
import { describeDownlink } from "../../signal/lte/downlink";
import type { Autocorrelations, Fading, Frame } from "../../study/paper/signal-figures";
import { chartFigure, type RunText } from "../report/chart-figure";
import type { ReportFigure, ReportSection } from "../report/report";
import { resourceGridSvg } from "./resource-grid";
import { bandwidthLabel } from "./words";

function gridCsv(subframes: GridSubframe[]): string {
  const rows = subframes.flatMap(({ subframe, uses }) =>
    uses.flatMap((column, symbol) =>
      column.map((use, subcarrier) => csvRow([subframe, symbol, subcarrier, use])),
    ),
  );
  return csvRow(["subframe", "symbol", "subcarrier", "use"]) + rows.join("");
}

export function gridSection({ request, subframes: frame }: Frame, run: RunText): ReportSection {
  const subtitle = `Cell ID ${request.cell.cellId} · FDD · ${describeDownlink({ ...request, schedule: undefined }).subtitle}`;
  const figure = (name: string, title: string, subframes: GridSubframe[]): ReportFigure => ({
    name,
    title,
    wide: subframes.length > 1,
    svg: (options) => resourceGridSvg({ ...run, title, subtitle, subframes }, options),
    csv: () => gridCsv(subframes),
  });
  return {
    heading: "The LTE downlink",
    text:
      "Subframes 2 and 3 are a positioning occasion, and carry no data. The PRS takes every sixth subcarrier, starting from one that " +
      "follows the cell ID, so six neighbours can send at once without meeting.",
    figures: [
      figure("fig1", "Fig. 1. One frame at 1.4 MHz", frame),
      figure("fig2a", "Fig. 2a. A normal subframe", [frame[1]]),
      figure("fig2b", "Fig. 2b. A positioning subframe", [frame[2]]),
    ],
  };
}

export function autocorrelationSection({ lagsM, curves }: Autocorrelations, run: RunText): ReportSection {
  const figure = chartFigure({
    ...run,
    name: "fig4",
    wide: true,
    columns: ["delay_m", "magnitude"],
    title: "Fig. 4. Autocorrelation of the PRS",
    subtitle: "One OFDM symbol",
    x: { label: "Delay × c (m)", domain: [lagsM[0], lagsM[lagsM.length - 1]] },
    y: { label: "Normalised magnitude |R|" },
    series: curves.map(({ rb, magnitudes }) => ({ label: bandwidthLabel(rb), x: lagsM, y: magnitudes })),
  });
  return {
    heading: "Autocorrelation",
    text: "The main lobe ends at c / B, for an occupied band B. Paths closer than that merge into one peak.",
    figures: [figure],
  };
}

export function fadingSection({ timesMs, traces, correlation }: Fading, run: RunText): ReportSection {
  const { lagsMs, dopplerHz, realisations } = correlation;
  return {
    heading: "Jakes fading",
    text:
      "The paper gives the Doppler spectrum of each tap (eq. 12) but does not draw it. It has no effect on one " +
      "symbol, and limits what adding up the symbols of a positioning occasion can gain.",
    figures: [
      chartFigure({
        ...run,
        name: "eq12-power",
        columns: ["time_ms", "power_db"],
        title: "Eq. 12. The power of one tap over time",
        subtitle: "At the maximum Doppler shifts of EPA, EVA and ETU",
        x: { label: "Time (ms)", domain: [0, timesMs[timesMs.length - 1]] },
        y: { label: "Power relative to its mean (dB)" },
        series: traces.map((trace) => ({ label: `${trace.dopplerHz} Hz`, x: timesMs, y: trace.powersDb })),
      }),
      chartFigure({
        ...run,
        name: "eq12-correlation",
        columns: ["lag_ms", "correlation"],
        title: "Eq. 12. The correlation of a tap's gain",
        subtitle: `${dopplerHz} Hz · ${realisations.toLocaleString("en-US")} realisations`,
        x: { label: "Lag (ms)", domain: [0, lagsMs[lagsMs.length - 1]] },
        y: { label: "Correlation" },
        series: [
          { label: "J0(2π × Doppler shift × lag)", x: lagsMs, y: correlation.theory },
          { label: "Simulated", kind: "dots", x: lagsMs, y: correlation.measured },
        ],
      }),
    ],
  };
}
