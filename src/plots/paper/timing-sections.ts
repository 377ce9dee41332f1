import { type ChannelName, channelProfile, meanDelayM } from "../../channel/profiles";
import { dbFromPower } from "../../common/units";
import { tapDelaysM } from "../../ranging/model";
import {
  PAPER_PERCENTILES,
  PAPER_SINR_DB,
  REALISATIONS,
  SPAN_OF_INTEREST_NS,
} from "../../study/paper/constants";
import { SMOOTHING } from "../../study/paper/smoothed-histogram";
import type { FirstPeakExample, PeakHistograms, TimingCdfs } from "../../study/paper/timing-figures";
import type { TimingResult } from "../../study/results";
import type { Rule } from "../chart";
import { chartFigure, type RunText } from "../report/chart-figure";
import type { ReportFigure, ReportSection } from "../report/report";
import { bandwidthLabel, panel } from "./words";

/** A tap is drawn as high as its share of the power would be if it were spread over this width. */
const TAP_WIDTH_M = 5;
const GREY = 7;
const REALISATIONS_TEXT = `${REALISATIONS.toLocaleString("en-US")} realisations`;

const inPercent = (shares: number[]): number[] => shares.map((share) => 100 * share);

/** The mean delay as an upright line, and the words for it, which would cross the curves if they stood beside it. */
function meanDelayMark(channel: ChannelName): { rule: Rule; text: string } {
  const value = meanDelayM(channelProfile({ channel }), SPAN_OF_INTEREST_NS);
  return { rule: { axis: "x", value }, text: `dashed upright: mean delay, ${value.toFixed(1)} m` };
}

function histogramFigure(
  { channel, errorsM, curves }: PeakHistograms,
  letter: string,
  run: RunText,
): ReportFigure {
  const profile = channelProfile({ channel });
  const meanDelay = meanDelayMark(channel);
  const outsidePercent = 100 * Math.max(...curves.map(({ outsideShare }) => outsideShare));
  return chartFigure({
    ...run,
    name: `fig5${letter}`,
    wide: true,
    columns: ["error_m", "percent_per_m"],
    title: `Fig. 5${letter}. Timing error of the largest peak, ${channel}`,
    subtitle: `${REALISATIONS_TEXT} · no noise · ${meanDelay.text} · at most ${outsidePercent.toFixed(1)}% of a curve lies outside the frame`,
    x: { label: "Timing error × c (m)", domain: [errorsM[0], errorsM[errorsM.length - 1]] },
    y: { label: "Probability density (% per m)" },
    series: [
      ...curves.map(({ rb, smoothedPerM }) => ({
        label: bandwidthLabel(rb),
        x: errorsM,
        y: inPercent(smoothedPerM),
      })),
      {
        label: `Power delay profile (tap's share ÷ ${TAP_WIDTH_M} m)`,
        kind: "stem",
        colour: GREY,
        x: tapDelaysM(profile),
        y: inPercent(profile.powers.map((power) => power / TAP_WIDTH_M)),
      },
    ],
    rules: [meanDelay.rule],
    undrawn: curves.map(({ rb, densitiesPerM }) => ({
      label: `${bandwidthLabel(rb)} before smoothing`,
      x: errorsM,
      y: inPercent(densitiesPerM),
    })),
  });
}

export function histogramSection(histograms: PeakHistograms[], run: RunText): ReportSection {
  return {
    heading: "Acquisition: the largest peak",
    text:
      "A narrow band spreads the errors around the mean delay; a wide one resolves the taps, and locks onto " +
      "whichever is strongest. The bins are 1 m wide, and smoothed by a Savitzky-Golay filter of order " +
      `${SMOOTHING.polynomial} over ${SMOOTHING.windowSize} bins. The mean delay is that of the taps up to ` +
      `${SPAN_OF_INTEREST_NS} ns.`,
    figures: histograms.map((histogram, index) => histogramFigure(histogram, panel(index), run)),
  };
}

function exampleFigure(example: FirstPeakExample, run: RunText): ReportFigure {
  const { lagsM, powers, taps, floor, threshold, windowM, peak, trial } = example;
  const inDb = (values: number[]): number[] => values.map(dbFromPower);
  const points = (list: FirstPeakExample["taps"]): { x: number[]; y: number[] } => ({
    x: list.map(({ delayM }) => delayM),
    y: inDb(list.map(({ power }) => power)),
  });
  return chartFigure({
    ...run,
    name: "fig6a",
    wide: true,
    columns: ["delay_m", "power_db"],
    title: "Fig. 6a. One first-peak estimate, EPA, 100 RB",
    subtitle: `SNR ${PAPER_SINR_DB} dB · trial ${trial}, chosen because its first peak is not its largest`,
    x: { label: "Delay after the direct path × c (m)", domain: [lagsM[0], lagsM[lagsM.length - 1]] },
    y: { label: "Power relative to the channel's mean (dB)", domain: [-60, 10] },
    series: [
      { label: "Correlation |R|²", x: lagsM, y: inDb(powers) },
      { label: "Taps in this realisation", kind: "dots", colour: GREY, ...points(taps) },
      {
        label: `First peak, at ${peak?.delayM.toFixed(1)} m`,
        kind: "dots",
        colour: 1,
        ...points(peak ? [peak] : []),
      },
    ],
    rules: [
      { axis: "y", value: dbFromPower(floor), label: "Noise floor" },
      { axis: "y", value: dbFromPower(threshold ?? floor), label: "Threshold" },
      { axis: "x", value: windowM[0], label: "Search starts" },
    ],
  });
}

function cdfFigure(
  channel: ChannelName,
  results: TimingResult[],
  letter: string,
  run: RunText,
): ReportFigure {
  const meanDelay = meanDelayMark(channel);
  const widestM = Math.max(...results.map(({ percentilesM }) => percentilesM[95]));
  return chartFigure({
    ...run,
    name: `fig6${letter}`,
    columns: ["error_m", "percent_within"],
    title: `Fig. 6${letter}. Timing error of the first peak, ${channel}`,
    subtitle: `SNR ${PAPER_SINR_DB} dB · ${REALISATIONS_TEXT} · ${meanDelay.text}`,
    x: { label: "|Timing error| × c (m)", domain: [0, 10 * Math.ceil((1.25 * widestM) / 10)] },
    y: {
      label: "Realisations within the error (%)",
      domain: [0, 100],
      ticks: [0, 25, 50, ...PAPER_PERCENTILES, 80, 100],
    },
    series: results.map(({ scenario, cdf }) => ({
      label: bandwidthLabel(scenario.rb),
      x: cdf.errorsM,
      y: inPercent(cdf.shares),
    })),
    rules: [...PAPER_PERCENTILES.map((value): Rule => ({ axis: "y", value })), meanDelay.rule],
  });
}

export function firstPeakSection(example: FirstPeakExample, cdfs: TimingCdfs, run: RunText): ReportSection {
  return {
    heading: "Tracking: the first peak",
    text:
      "The estimate is the earliest peak that clears the threshold. The search starts 0.5 c / B before the " +
      "direct path, which keeps it off the early sidelobes. " +
      "A link's error at 67% or 95% is the σ of the maps below. At 6 RB about half of the errors are within the mean delay.",
    figures: [
      exampleFigure(example, run),
      cdfFigure("EPA", cdfs.EPA, "b", run),
      cdfFigure("ETU", cdfs.ETU, "c", run),
    ],
  };
}
