import { csvRow } from "../../formats/csv";
import {
  AGREEMENT_PERCENT,
  BEST_PLACE_PERCENT,
  type Comparison,
  valuesText,
} from "../../study/paper/comparison";
import type { Paper } from "../../study/paper/compute-paper";
import { PAPER_CITATION } from "../../study/paper/constants";
import { runText } from "../report/chart-figure";
import type { Report, ReportHeading, ReportSection } from "../report/report";
import { boundSection, errorMapSection, sinrSection } from "./map-sections";
import { autocorrelationSection, fadingSection, gridSection } from "./signal-sections";
import { firstPeakSection, histogramSection } from "./timing-sections";

/** Raised when a file, column or key of the report changes its meaning or goes away. */
const REPORT_FORMAT_VERSION = 1;

export const PAPER_HEADING: ReportHeading = {
  title: "The paper, computed afresh",
  text: `Every figure and number of ${PAPER_CITATION}, simulated from its method.`,
};

/** What it takes to compute the report again. */
export function paperRecord({ version, engine, seed }: Paper): object {
  const format = { format: "otdoa-lab paper", formatVersion: REPORT_FORMAT_VERSION };
  return { ...format, version, engine: engine.name, device: engine.device, seed };
}

/** The numbers, and then every figure in the paper's order. */
export function paperReport(paper: Paper): Report {
  const run = runText(paper, paperRecord(paper));
  const sections = [
    numbersSection(paper),
    gridSection(paper.frame, run),
    sinrSection(paper.networks, run),
    boundSection(paper.networks),
    fadingSection(paper.fading, run),
    autocorrelationSection(paper.autocorrelations, run),
    histogramSection(paper.histograms, run),
    firstPeakSection(paper.firstPeak, paper.cdfs, run),
    errorMapSection(paper.maps),
  ];
  return { ...PAPER_HEADING, sections };
}

function numbersSection({ comparisons, engine, seed, version }: Paper): ReportSection {
  const agreeing = comparisons.filter(({ agrees }) => agrees).length;
  return {
    heading: "The paper's numbers",
    text:
      `${agreeing} of ${comparisons.length} rows agree: within ${AGREEMENT_PERCENT}% of the paper's value, or for the ` +
      `best place within ${BEST_PLACE_PERCENT}% of the lowest error. Computed by otdoa-lab ${version} on the ` +
      `${engine.name} engine with seed ${seed}. Device: ${engine.device}.`,
    table: {
      name: "comparison",
      columns: ["Quantity", "Where", "Paper", "Computed"].map((heading, column) => ({
        heading,
        isNumber: column > 1,
      })),
      rows: comparisons.map((row) => ({
        cells: [row.quantity, row.source, valuesText(row, "paper"), valuesText(row, "computed")],
        agrees: row.agrees,
        verdict: row.agrees ? "agrees" : "differs",
        note: row.note,
      })),
      csv: () => comparisonCsv(comparisons),
    },
    figures: [],
  };
}

function comparisonCsv(comparisons: Comparison[]): string {
  const header = [
    "quantity",
    "source",
    "unit",
    "paper",
    "paper_to",
    "computed",
    "computed_to",
    "agrees",
    "note",
  ];
  const rows = comparisons.map(({ quantity, source, unit, paper, computed, agrees, note }) => [
    ...[quantity, source, unit],
    ...[paper[0], paper[1], computed[0], computed[1]],
    ...[agrees, note],
  ]);
  return [header, ...rows].map(csvRow).join("");
}
