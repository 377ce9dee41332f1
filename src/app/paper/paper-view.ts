import "../../plots/paper/report.css";
import "./paper-view.css";
import { messageOf } from "../../common/errors";
import { ENGINE_NAMES, type EngineChoice } from "../../engines/engine";
import { introductionHtml } from "../../plots/paper/report-html";
import { numberOrText } from "../../scenario/flags";
import { parseScenario } from "../../scenario/parse";
import type { Paper } from "../../study/paper/compute-paper";
import { Newest } from "../compute/newest";
import { WorkerClient } from "../compute/rpc";
import { button, el, fill } from "../dom";
import { onThemeChange } from "../theme";
import { fragmentOf, saveReport, showReport } from "./report-pane";
import type { Services } from "./worker";

/** It outlives the view, so that coming back to the tab computes nothing. */
let lastPaper: Paper | undefined;

class PaperView {
  readonly element: HTMLElement;
  readonly #worker = new WorkerClient<Services>(
    () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
  );
  readonly #drawing = new Newest();
  readonly #stopFollowingTheme = onThemeChange(() => this.#draw());
  readonly #engine = el("select", {}, ...["auto", ...ENGINE_NAMES].map((name) => el("option", {}, name)));
  readonly #seed = el("input", {
    value: String(lastPaper?.seed ?? parseScenario().seed),
    inputMode: "numeric",
    size: 10,
  });
  readonly #start = button("Compute", "Compute every figure with this engine and seed.", () =>
    this.#compute(),
  );
  readonly #cancel = button("Cancel", "Stop computing.", () => this.#worker.close());
  readonly #save = button(
    "Download all",
    "Save the report, and each figure's SVG and CSV, as a ZIP file.",
    () => this.#saveAll(),
  );
  readonly #progress = el("progress", { ariaLabel: "Progress" });
  readonly #status = el("span", { role: "status" });
  readonly #pane = el("div");

  constructor() {
    this.#start.classList.add("primary");
    const controls = el(
      "div",
      { className: "row paper-controls" },
      el("label", {}, "Engine ", this.#engine),
      el("label", {}, "Seed ", this.#seed),
      ...[this.#start, this.#cancel, this.#save, this.#progress, this.#status],
    );
    this.element = el(
      "div",
      { className: "paper-report" },
      fragmentOf(introductionHtml()),
      controls,
      this.#pane,
    );
    this.#showBusy(false);
    if (lastPaper) this.#draw();
    else this.#compute();
  }

  close(): void {
    this.#worker.close();
    this.#drawing.abort();
    this.#stopFollowingTheme();
  }

  async #compute(): Promise<void> {
    this.#showBusy(true);
    this.#say("Computing…");
    try {
      const { seed } = parseScenario({ seed: numberOrText(this.#seed.value) });
      const engine = this.#engine.value as EngineChoice;
      lastPaper = await this.#worker.call(
        "paper",
        { engine, seed },
        {
          onProgress: ({ fraction }) => {
            this.#progress.value = fraction;
          },
        },
      );
      this.#say(lastPaper.engine.notice ?? "");
      this.#draw();
    } catch (error) {
      if (error instanceof DOMException && error.name === "AbortError") this.#say("Cancelled.");
      else this.#complain(error);
    }
    this.#showBusy(false);
  }

  #draw(): void {
    const paper = lastPaper;
    if (paper)
      this.#drawing.run(
        (signal) => showReport(this.#pane, paper, signal),
        (error) => this.#complain(error),
      );
  }

  async #saveAll(): Promise<void> {
    this.#save.disabled = true;
    if (lastPaper) await saveReport(lastPaper).catch((error) => this.#complain(error));
    this.#save.disabled = false;
  }

  #showBusy(busy: boolean): void {
    for (const control of [this.#engine, this.#seed, this.#start]) control.disabled = busy;
    this.#cancel.hidden = !busy;
    this.#progress.hidden = !busy;
    this.#progress.value = 0;
    this.#save.disabled = !lastPaper;
  }

  #say(message: string, className = "muted"): void {
    Object.assign(this.#status, { textContent: message, className });
  }

  #complain(error: unknown): void {
    this.#say(messageOf(error), "error");
  }
}

/** Returns the clean-up. */
export function mountPaperView(container: HTMLElement): () => void {
  const view = new PaperView();
  fill(container, view.element);
  return () => view.close();
}
