import { strToU8, zipSync } from "fflate";
import { createPacer } from "../../common/pacing";
import { reportFiles } from "../../plots/report/files";
import { sectionHtml } from "../../plots/report/html";
import type { Report } from "../../plots/report/report";
import { download, el, fill } from "../dom";
import { currentTheme } from "../theme";

/** The report's markup is made from computed numbers and the program's own words, all of them escaped. */
export function fragmentOf(html: string): DocumentFragment {
  return document.createRange().createContextualFragment(html);
}

/** Draws the report between frames, and then puts it in place of what the pane held. */
export async function showReport(pane: HTMLElement, report: Report, signal: AbortSignal): Promise<void> {
  const pause = createPacer(signal);
  const options = { document, theme: currentTheme() };
  const page = el("div", { onclick: (event) => saveLinkedFile(event, report) });
  for (const section of report.sections) {
    page.append(fragmentOf(sectionHtml(section, options)));
    await pause();
  }
  for (const link of page.querySelectorAll<HTMLAnchorElement>("a[download]"))
    link.href = location.hash || "#";
  fill(pane, page);
}

/** In the app a link's file is on no server, so it is made on demand. */
function saveLinkedFile(event: MouseEvent, report: Report): void {
  const { target } = event;
  if (!(target instanceof HTMLAnchorElement)) return;
  event.preventDefault();
  const file = reportFiles(report, document).find(({ name }) => name === target.download);
  if (file) download(file.name, file.text());
}

/** The files that the command writes, in one archive. */
export async function saveReport(report: Report, archiveName: string): Promise<void> {
  const pause = createPacer();
  const entries: Record<string, Uint8Array> = {};
  for (const { name, text } of reportFiles(report, document)) {
    entries[name] = strToU8(text());
    await pause();
  }
  download(archiveName, new Blob([zipSync(entries, { level: 1 })]));
}
