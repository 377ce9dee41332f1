import { type BenchmarkFigure, benchmarkFigures, devicesCaption } from "../../plots/benchmark/figures";
import { withDistinctNames } from "../../plots/benchmark/words";
import { THEMES } from "../../plots/colours";
import { type BenchmarkRun, runJson } from "../../study/benchmark/run-file";
import { download, el, fill } from "../dom";
import { currentTheme } from "../theme";
import { Figure } from "../ui/figure";
import { runCard } from "./run-card";

const OUTLINE = [
  ["Throughput", "Trials per second of each engine, against bandwidth and SINR."],
  ["Tuning", "How the size of a workgroup and of a batch suit this adapter."],
  ["Time split", "How long compiling, the kernel, readback and the host each take."],
  ["Arithmetic", "The adapter's float32 peak, and how much of it the kernel uses."],
];

/** A card for each run, and the figures that overlay them. */
export class ResultsPane {
  readonly element = el("div");
  #figures: Figure[] = [];

  show(runs: readonly BenchmarkRun[], onRemove: (index: number) => void): void {
    this.dispose();
    if (runs.length === 0) {
      const outline = OUTLINE.map(([title, text]) =>
        el("section", { className: "card" }, el("h2", {}, title), el("p", { className: "muted" }, text)),
      );
      fill(this.element, el("div", { className: "outline" }, ...outline));
      return;
    }
    const runCards = withDistinctNames(runs).map((run, index) =>
      runCard(run, {
        colour: THEMES[currentTheme()].series[index],
        save: () => download("otdoa-bench.json", runJson(runs[index])),
        remove: () => onRemove(index),
      }),
    );
    const caption = devicesCaption(runs);
    const [first, ...others] = benchmarkFigures(runs).map((figure) => this.#figureCard(figure, caption));
    // The first figure takes the place that an odd number of runs leaves, or else a row of its own.
    first.classList.toggle("wide", runs.length % 2 === 0);
    fill(this.element, el("div", { className: "results" }, ...runCards, first, ...others));
  }

  dispose(): void {
    for (const figure of this.#figures.splice(0)) figure.dispose();
  }

  #figureCard({ id, title, subtitle, heightPx, svg }: BenchmarkFigure, caption: string): HTMLElement {
    const figure = new Figure(`bench-${id}.svg`);
    this.#figures.push(figure);
    figure.element.style.setProperty("--figure-height", `${heightPx}px`);
    figure.show((options) => svg(options, options.saved ? { title, subtitle, caption } : {}));
    const words = [el("h2", {}, title), el("p", { className: "muted" }, subtitle)];
    return el("section", { id: `bench-${id}`, className: "card plot" }, ...words, figure.element);
  }
}
