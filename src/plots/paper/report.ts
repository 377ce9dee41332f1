import { csvRow } from "../../formats/csv";
import type { Comparison } from "../../study/paper/comparison";
import type { Paper } from "../../study/paper/compute-paper";
import { boundSection, errorMapSection, sinrSection } from "./map-sections";
import type { PaperSection } from "./paper-figure";
import { pageHtml } from "./report-html";
import { autocorrelationSection, fadingSection, gridSection } from "./signal-sections";
import { firstPeakSection, histogramSection } from "./timing-sections";

/** Raised when a file, column or key of the report changes its meaning or goes away. */
const REPORT_FORMAT_VERSION = 1;

export interface ReportFile {
  name: string;
  text: () => string;
}

/** What it takes to compute the report again. */
export function reportRecord({ version, engine, seed }: Paper): object {
  const format = { format: "otdoa-lab paper", formatVersion: REPORT_FORMAT_VERSION };
  return { ...format, version, engine: engine.name, device: engine.device, seed };
}

/** Every figure, in the paper's order. */
export function reportSections(paper: Paper): PaperSection[] {
  const run = {
    caption: `otdoa-lab ${paper.version} · ${paper.engine.name} engine · seed ${paper.seed}`,
    metadata: reportRecord(paper),
  };
  return [
    gridSection(paper.frame, run),
    sinrSection(paper.networks, run),
    boundSection(paper.networks),
    fadingSection(paper.fading, run),
    autocorrelationSection(paper.autocorrelations, run),
    histogramSection(paper.histograms, run),
    firstPeakSection(paper.firstPeak, paper.cdfs, run),
    errorMapSection(paper.maps),
  ];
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

/** The report's files, each made when it is asked for. They are light in colour, for print. */
export function reportFiles(paper: Paper, document: Document): ReportFile[] {
  const drawnOnce = (draw: () => string): (() => string) => {
    let svg: string | undefined;
    return () => (svg ??= draw());
  };
  const sections = reportSections(paper).map((section) => ({
    ...section,
    figures: section.figures.map((figure) => ({ ...figure, svg: drawnOnce(() => figure.svg({ document })) })),
  }));
  return [
    ...sections
      .flatMap(({ figures }) => figures)
      .flatMap(({ name, svg, csv }) => [
        { name: `${name}.svg`, text: svg },
        { name: `${name}.csv`, text: csv },
      ]),
    { name: "comparison.csv", text: () => comparisonCsv(paper.comparisons) },
    { name: "index.html", text: () => pageHtml(paper, sections, { document }) },
  ];
}
