import { strToU8, zipSync } from "fflate";
import { createPacer } from "../../common/pacing";
import { reportFiles, reportSections } from "../../plots/paper/report";
import { comparisonHtml, sectionHtml } from "../../plots/paper/report-html";
import type { Paper } from "../../study/paper/compute-paper";
import { download, el, fill } from "../dom";
import { currentTheme } from "../theme";

/** The report's markup is made from computed numbers and the program's own words, all of them escaped. */
export function fragmentOf(html: string): DocumentFragment {
  return document.createRange().createContextualFragment(html);
}

/** Draws the report between frames, and then puts it in place of what the pane held. */
export async function showReport(pane: HTMLElement, paper: Paper, signal: AbortSignal): Promise<void> {
  const pause = createPacer(signal);
  const options = { document, theme: currentTheme() };
  const report = el(
    "div",
    { onclick: (event) => saveLinkedFile(event, paper) },
    fragmentOf(comparisonHtml(paper)),
  );
  for (const section of reportSections(paper)) {
    report.append(fragmentOf(sectionHtml(section, options)));
    await pause();
  }
  for (const link of report.querySelectorAll<HTMLAnchorElement>("a[download]"))
    link.href = location.hash || "#";
  fill(pane, report);
}

/** In the app a link's file is on no server, so it is made on demand. */
function saveLinkedFile(event: MouseEvent, paper: Paper): void {
  const { target } = event;
  if (!(target instanceof HTMLAnchorElement)) return;
  event.preventDefault();
  const file = reportFiles(paper, document).find(({ name }) => name === target.download);
  if (file) download(file.name, file.text());
}

/** The files of `otdoa paper`, in one archive. */
export async function saveReport(paper: Paper): Promise<void> {
  const pause = createPacer();
  const entries: Record<string, Uint8Array> = {};
  for (const { name, text } of reportFiles(paper, document)) {
    entries[name] = strToU8(text());
    await pause();
  }
  download("otdoa-paper.zip", new Blob([zipSync(entries, { level: 1 })]));
}
