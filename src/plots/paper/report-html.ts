import {
  AGREEMENT_PERCENT,
  BEST_PLACE_PERCENT,
  type Comparison,
  valuesText,
} from "../../study/paper/comparison";
import type { Paper } from "../../study/paper/compute-paper";
import { PAPER_CITATION } from "../../study/paper/constants";
import type { PlotOptions } from "../figure";
import { type Attributes, element, escapeXml } from "../svg";
import pageCss from "./page.css?raw";
import type { PaperFigure, PaperSection } from "./paper-figure";
import reportCss from "./report.css?raw";

const TITLE = "The paper, computed afresh";

function text(name: string, content: string, attributes: Attributes = {}): string {
  return element(name, attributes, escapeXml(content));
}

function fileLink(fileName: string): string {
  return text("a", fileName, { href: fileName, download: fileName });
}

function comparisonRow(row: Comparison, notes: string[]): string {
  return element(
    "tr",
    {},
    text("th", row.quantity, { scope: "row" }),
    text("td", row.source),
    text("td", valuesText(row, "paper"), { class: "number" }),
    text("td", valuesText(row, "computed"), { class: "number" }),
    row.agrees ? text("td", "agrees", { class: "agrees" }) : text("td", "differs", { class: "differs" }),
    text("td", row.note ? String(notes.indexOf(row.note) + 1) : ""),
  );
}

/** The paper's numbers beside the computed ones, with the notes on them. */
export function comparisonHtml({ comparisons, engine, seed, version }: Paper): string {
  const notes = [...new Set(comparisons.flatMap(({ note }) => note ?? []))];
  const agreeing = comparisons.filter(({ agrees }) => agrees).length;
  const headings = ["Quantity", "Where", "Paper", "Computed", "Verdict", "Note"].map((heading, column) =>
    text("th", heading, { scope: "col", class: column === 2 || column === 3 ? "number" : undefined }),
  );
  const table = element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...headings)),
    element("tbody", {}, ...comparisons.map((row) => comparisonRow(row, notes))),
  );
  return element(
    "section",
    {},
    text("h2", "The paper's numbers"),
    text(
      "p",
      `${agreeing} of ${comparisons.length} rows agree: within ${AGREEMENT_PERCENT}% of the paper's value, or for the ` +
        `best place within ${BEST_PLACE_PERCENT}% of the lowest error. Computed by otdoa-lab ${version} on the ` +
        `${engine.name} engine with seed ${seed}. Device: ${engine.device}.`,
    ),
    element("div", { class: "numbers" }, table),
    element("p", { class: "files" }, fileLink("comparison.csv")),
    element("ol", {}, ...notes.map((note) => text("li", note))),
  );
}

function figureHtml({ name, wide, svg }: PaperFigure, options: PlotOptions): string {
  const links = element("figcaption", { class: "files" }, fileLink(`${name}.svg`), fileLink(`${name}.csv`));
  return element("figure", { id: name, class: wide ? "wide" : undefined }, svg(options), links);
}

export function sectionHtml(section: PaperSection, options: PlotOptions): string {
  const figures = section.figures.map((figure) => figureHtml(figure, options));
  return element(
    "section",
    {},
    text("h2", section.heading),
    text("p", section.text),
    element("div", { class: "figures" }, ...figures),
  );
}

export function introductionHtml(): string {
  return (
    text("h1", TITLE) + text("p", `Every figure and number of ${PAPER_CITATION}, simulated from its method.`)
  );
}

/** The whole report as one page that needs no other file, and no network. */
export function pageHtml(paper: Paper, sections: PaperSection[], options: PlotOptions): string {
  const head = [
    element("meta", { charset: "utf-8" }),
    element("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    element("link", { rel: "icon", href: "data:," }),
    text("title", `${TITLE} · otdoa-lab`),
    element("style", {}, pageCss, reportCss),
  ];
  const parts = [
    introductionHtml(),
    comparisonHtml(paper),
    ...sections.map((section) => sectionHtml(section, options)),
  ];
  const body = element("main", { class: "paper-report" }, parts.join("\n"));
  return `<!doctype html>\n${element("html", { lang: "en" }, element("head", {}, ...head), element("body", {}, body))}\n`;
}
