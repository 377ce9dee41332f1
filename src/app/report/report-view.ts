import "../../plots/report/report.css";
import "./report-view.css";
import { messageOf } from "../../common/errors";
import { ENGINE_NAMES, type EngineChoice, type EngineInfo } from "../../engines/engine";
import { headingHtml } from "../../plots/report/html";
import type { Report, ReportHeading } from "../../plots/report/report";
import { numberOrText } from "../../scenario/flags";
import { parseScenario } from "../../scenario/parse";
import { Newest } from "../compute/newest";
import { type CallOptions, WorkerClient } from "../compute/rpc";
import { button, el, fill } from "../dom";
import { onThemeChange } from "../theme";
import { fragmentOf, saveReport, showReport } from "./report-pane";
import type { ReportRequest, Services } from "./worker";

interface Computed {
  engine: EngineInfo;
  seed: number;
}

interface ReportKind<Result extends Computed> {
  heading: ReportHeading;
  archiveName: string;
  compute(
    worker: WorkerClient<Services>,
    request: ReportRequest,
    options: Pick<CallOptions, "onProgress">,
  ): Promise<Result>;
  report(result: Result): Report;
}

/** It outlives the view, so that coming back to the tab computes nothing. */
interface Kept<Result> {
  result?: Result;
}

class ReportView<Result extends Computed> {
  readonly element: HTMLElement;
  readonly #kind: ReportKind<Result>;
  readonly #kept: Kept<Result>;
  readonly #worker = new WorkerClient<Services>(
    () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
  );
  readonly #drawing = new Newest();
  readonly #stopFollowingTheme = onThemeChange(() => this.#draw());
  readonly #engine = el("select", {}, ...["auto", ...ENGINE_NAMES].map((name) => el("option", {}, name)));
  readonly #seed = el("input", { inputMode: "numeric", size: 10 });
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

  constructor(kind: ReportKind<Result>, kept: Kept<Result>) {
    this.#kind = kind;
    this.#kept = kept;
    this.#seed.value = String(kept.result?.seed ?? parseScenario().seed);
    this.#start.classList.add("primary");
    const controls = el(
      "div",
      { className: "row report-controls" },
      el("label", {}, "Engine ", this.#engine),
      el("label", {}, "Seed ", this.#seed),
      ...[this.#start, this.#cancel, this.#save, this.#progress, this.#status],
    );
    this.element = el(
      "div",
      { className: "paper-report" },
      fragmentOf(headingHtml(kind.heading)),
      controls,
      this.#pane,
    );
    this.#showBusy(false);
    if (kept.result) this.#draw();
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
      const result = await this.#kind.compute(
        this.#worker,
        { engine, seed },
        {
          onProgress: ({ fraction }) => {
            this.#progress.value = fraction;
          },
        },
      );
      this.#kept.result = result;
      this.#say(result.engine.notice ?? "");
      this.#draw();
    } catch (error) {
      if (error instanceof DOMException && error.name === "AbortError") this.#say("Cancelled.");
      else this.#complain(error);
    }
    this.#showBusy(false);
  }

  #draw(): void {
    const { result } = this.#kept;
    if (result)
      this.#drawing.run(
        (signal) => showReport(this.#pane, this.#kind.report(result), signal),
        (error) => this.#complain(error),
      );
  }

  async #saveAll(): Promise<void> {
    this.#save.disabled = true;
    const { result } = this.#kept;
    if (result)
      await saveReport(this.#kind.report(result), this.#kind.archiveName).catch((error) =>
        this.#complain(error),
      );
    this.#save.disabled = false;
  }

  #showBusy(busy: boolean): void {
    for (const control of [this.#engine, this.#seed, this.#start]) control.disabled = busy;
    this.#cancel.hidden = !busy;
    this.#progress.hidden = !busy;
    this.#progress.value = 0;
    this.#save.disabled = !this.#kept.result;
  }

  #say(message: string, className = "muted"): void {
    Object.assign(this.#status, { textContent: message, className });
  }

  #complain(error: unknown): void {
    this.#say(messageOf(error), "error");
  }
}

/** A function that shows the view and returns its clean-up. */
export function reportMounter<Result extends Computed>(
  kind: ReportKind<Result>,
): (container: HTMLElement) => () => void {
  const kept: Kept<Result> = {};
  return (container) => {
    const view = new ReportView(kind, kept);
    fill(container, view.element);
    return () => view.close();
  };
}
