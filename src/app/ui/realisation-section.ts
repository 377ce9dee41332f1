import { searchesBlindly } from "../../ranging/window";
import type { App } from "../app";
import { button, el } from "../dom";
import { watch } from "../state/store";
import { formatMetres } from "../words";
import { Figure } from "./figure";
import { section, selectBox } from "./widgets";

/** One trial of one of the probe's links, as its receiver sees it. */
export function realisationSection({ probe, compute }: App): HTMLElement {
  const figure = new Figure("correlation.svg");
  const outcome = el("span", { id: "realisation-outcome", className: "muted" });
  let [link, trial, isZoomed] = [0, 0, false];
  const show = (): void => {
    const { result } = probe.state;
    element.hidden = !result?.links.length;
    if (!result?.links.length) return;
    link = Math.min(link, result.links.length - 1);
    chooser.sync();
    const { sinrDb, los, indoor } = result.links[link];
    zoom.hidden = !searchesBlindly(result.scenario);
    zoom.ariaPressed = String(isZoomed);
    const realisation = compute.call("realisation", {
      scenario: result.scenario,
      link: { sinrDb, los, indoor },
      trial,
    });
    figure.showFrom(Promise.all([import("../charts/probe-charts"), realisation]), ([charts, drawn]) => {
      const beforeExcess = los || result.scenario.excessDelay === "off" ? "" : ", before its excess delay";
      const found = drawn.peak ? `off by ${formatMetres(drawn.peak.delayM)}${beforeExcess}` : "missed";
      outcome.textContent = `Trial ${trial + 1}: ${found}`;
      return charts.realisationChart(drawn, isZoomed && !zoom.hidden);
    });
  };
  const chooser = selectBox<string>(
    {
      label: "Link",
      help: "The link whose correlation is shown.",
      read: () => String(link),
      write(index) {
        link = Number(index);
        show();
      },
    },
    () => (probe.state.result?.links ?? []).map(({ name }, index) => [String(index), name]),
  );
  const next = button("Next trial", "Draw the channel and the noise again.", () => {
    trial++;
    show();
  });
  const zoom = button(
    "Zoom",
    "Show only the direct path and the chosen peak, or the whole search window.",
    () => {
      isZoomed = !isZoomed;
      show();
    },
  );
  const element = section(
    "One realisation",
    el("div", { className: "row" }, chooser.element, next, zoom, outcome),
    figure.element,
  );
  element.id = "realisation";
  watch([probe], () => [probe.state.result], show);
  return element;
}
