import type { PlotOptions } from "../figure";
import { type Attributes, element, escapeXml } from "../svg";
import pageCss from "./page.css?raw";
import type { Report, ReportFigure, ReportHeading, ReportSection, ReportTable } from "./report";
import reportCss from "./report.css?raw";

function text(name: string, content: string, attributes: Attributes = {}): string {
  return element(name, attributes, escapeXml(content));
}

function fileLink(fileName: string): string {
  return text("a", fileName, { href: fileName, download: fileName });
}

function tableHtml({ name, columns, rows }: ReportTable): string {
  const notes = [...new Set(rows.flatMap(({ note }) => note ?? []))];
  const classOf = (column: number): string | undefined => (columns[column]?.isNumber ? "number" : undefined);
  const headings = [
    ...columns.map(({ heading }) => heading),
    "Verdict",
    ...(notes.length > 0 ? ["Note"] : []),
  ];
  const head = headings.map((heading, column) =>
    text("th", heading, { scope: "col", class: classOf(column) }),
  );
  const body = rows.map(({ cells, agrees, verdict, note }) =>
    element(
      "tr",
      {},
      ...cells.map((cell, column) =>
        column === 0 ? text("th", cell, { scope: "row" }) : text("td", cell, { class: classOf(column) }),
      ),
      text("td", verdict, { class: agrees ? "agrees" : "differs" }),
      notes.length > 0 ? text("td", note ? String(notes.indexOf(note) + 1) : "") : "",
    ),
  );
  const table = element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...head)),
    element("tbody", {}, ...body),
  );
  return [
    element("div", { class: "numbers" }, table),
    element("p", { class: "files" }, fileLink(`${name}.csv`)),
    notes.length > 0 ? element("ol", {}, ...notes.map((note) => text("li", note))) : "",
  ].join("");
}

function figureHtml({ name, wide, svg }: ReportFigure, options: PlotOptions): string {
  const links = element("figcaption", { class: "files" }, fileLink(`${name}.svg`), fileLink(`${name}.csv`));
  return element("figure", { id: name, class: wide ? "wide" : undefined }, svg(options), links);
}

export function sectionHtml(section: ReportSection, options: PlotOptions): string {
  const figures = section.figures.map((figure) => figureHtml(figure, options));
  return element(
    "section",
    {},
    text("h2", section.heading),
    text("p", section.text),
    section.table ? tableHtml(section.table) : "",
    figures.length > 0 ? element("div", { class: "figures" }, ...figures) : "",
  );
}

export function headingHtml(heading: ReportHeading): string {
  return text("h1", heading.title) + text("p", heading.text);
}

/** The whole report as one page that needs no other file, and no network. */
export function pageHtml(report: Report, options: PlotOptions): string {
  const head = [
    element("meta", { charset: "utf-8" }),
    element("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    element("link", { rel: "icon", href: "data:," }),
    text("title", `${report.title} · otdoa-lab`),
    element("style", {}, pageCss, reportCss),
  ];
  const parts = [headingHtml(report), ...report.sections.map((section) => sectionHtml(section, options))];
  const body = element("main", { class: "paper-report" }, parts.join("\n"));
  return `<!doctype html>\n${element("html", { lang: "en" }, element("head", {}, ...head), element("body", {}, body))}\n`;
}
