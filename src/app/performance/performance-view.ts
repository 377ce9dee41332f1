import "./performance-view.css";
import { messageOf } from "../../common/errors";
import { type BenchmarkRun, checkRunCount, LONGEST_NAME } from "../../study/benchmark/run-file";
import { WorkerClient } from "../compute/rpc";
import { button, el, fill } from "../dom";
import { onThemeChange } from "../theme";
import { ResultsPane } from "./results-pane";
import type { Services } from "./worker";

const INTRODUCTION =
  "How fast this machine runs the Monte Carlo, and where the time goes. Measuring takes about a minute; " +
  "stay on this view, and let nothing else run. Each figure is the median of several repeats, with their range.";

/** They outlive the view, so that leaving the tab loses nothing. */
const runs: BenchmarkRun[] = [];

class PerformanceView {
  readonly element: HTMLElement;
  readonly #worker = new WorkerClient<Services>(
    () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
  );
  readonly #results = new ResultsPane();
  readonly #stopFollowingTheme = onThemeChange(() => this.#draw());
  readonly #name = el("input", {
    title: "What the plots call this run.",
    placeholder: "automatic",
    maxLength: LONGEST_NAME,
    size: 16,
  });
  readonly #start = button("Measure", "Measure every engine that this browser has.", () =>
    this.#measure(false),
  );
  readonly #startQuick = button("Quick run", "Measure fewer points, with shorter repeats.", () =>
    this.#measure(true),
  );
  readonly #picker = el("input", { type: "file", accept: ".json", multiple: true, hidden: true });
  readonly #add = button("Add saved runs…", "Overlay runs that were saved here or by otdoa bench.", () =>
    this.#picker.click(),
  );
  readonly #cancel = button("Cancel", "Stop measuring.", () => this.#worker.close());
  readonly #progress = el("progress", { ariaLabel: "Progress" });
  readonly #status = el("span", { role: "status" });

  constructor() {
    this.#start.classList.add("primary");
    this.#picker.onchange = () => {
      this.#open([...(this.#picker.files ?? [])]);
      this.#picker.value = "";
    };
    const controls = el(
      "div",
      { className: "row controls" },
      el("label", {}, "Name ", this.#name),
      ...[this.#start, this.#startQuick, this.#add, this.#picker, this.#cancel, this.#progress, this.#status],
    );
    const words = [el("h1", {}, "Performance"), el("p", {}, INTRODUCTION)];
    this.element = el("div", { className: "performance" }, ...words, controls, this.#results.element);
    this.#showBusy(false);
    this.#draw();
  }

  close(): void {
    this.#worker.close();
    this.#results.dispose();
    this.#stopFollowingTheme();
  }

  #measure(quick: boolean): Promise<void> {
    const settings = { quick, name: this.#name.value.trim() || undefined };
    const onProgress = ({ fraction }: { fraction: number }): void => {
      this.#progress.value = fraction;
    };
    return this.#addRuns("Measuring…", [() => this.#worker.call("measure", settings, { onProgress })]);
  }

  #open(files: File[]): Promise<void> {
    return this.#addRuns(
      "Reading…",
      files.map((file) => () => this.#worker.call("read", file)),
    );
  }

  /** Adds all of them or none. */
  async #addRuns(doing: string, sources: (() => Promise<BenchmarkRun>)[]): Promise<void> {
    const focused = document.activeElement;
    this.#showBusy(true);
    this.#cancel.focus();
    this.#say(doing);
    try {
      checkRunCount(runs.length + sources.length);
      runs.push(...(await Promise.all(sources.map((source) => source()))));
      this.#say("");
      this.#draw();
    } catch (error) {
      if (error instanceof DOMException && error.name === "AbortError") this.#say("Cancelled.");
      else this.#say(messageOf(error), "error");
    }
    const hadFocus = document.activeElement === this.#cancel;
    this.#showBusy(false);
    if (hadFocus && focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  }

  #draw(): void {
    this.#results.show(runs, (index) => {
      runs.splice(index, 1);
      this.#draw();
    });
  }

  #showBusy(busy: boolean): void {
    for (const control of [this.#name, this.#start, this.#startQuick, this.#add]) control.disabled = busy;
    for (const element of [this.#cancel, this.#progress]) element.hidden = !busy;
    this.#progress.value = 0;
  }

  #say(message: string, className = "muted"): void {
    Object.assign(this.#status, { textContent: message, className });
  }
}

/** Returns the clean-up. */
export function mountPerformanceView(container: HTMLElement): () => void {
  const view = new PerformanceView();
  fill(container, view.element);
  return () => view.close();
}
