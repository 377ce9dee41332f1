import { pageHtml } from "./html";
import type { Report } from "./report";

export interface ReportFile {
  name: string;
  text: () => string;
}

/** A report's files, each made when it is asked for. They are light in colour, for print. */
export function reportFiles(report: Report, document: Document): ReportFile[] {
  const drawnOnce = (draw: () => string): (() => string) => {
    let svg: string | undefined;
    return () => (svg ??= draw());
  };
  const sections = report.sections.map((section) => ({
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
    ...sections.flatMap(({ table }) => (table ? [{ name: `${table.name}.csv`, text: table.csv }] : [])),
    { name: "index.html", text: () => pageHtml({ ...report, sections }, { document }) },
  ];
}
