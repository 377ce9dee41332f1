import type { App } from "../app";
import { el } from "../dom";
import { differencePair } from "../layers/picture";
import { watch } from "../state/store";
import { Figure } from "./figure";
import { section } from "./widgets";

/** The two plots under a comparison. They wait for the maps, which have the first claim on the processor. */
export function comparisonCharts({ model: { workspace }, maps }: App): HTMLElement {
  const [cdfs, curves] = [new Figure("error-over-area.svg"), new Figure("error-against-bandwidth.svg")];
  const curvesNote = el("span", { className: "muted" });
  const element = el(
    "div",
    { id: "comparison-charts" },
    section("Distribution over the area", cdfs.element),
    section(el("span", {}, "Error against bandwidth ", curvesNote), curves.element),
  );
  const inputs = (): unknown[] => [
    maps.state.panels,
    maps.state.status,
    workspace.state.view.tab,
    workspace.state.view.scale,
    workspace.state.view.difference,
  ];
  watch([workspace, maps], inputs, () => {
    const { panels, status } = maps.state;
    const asked = workspace.state.view;
    const view = differencePair(asked, panels) ? asked : { ...asked, difference: null };
    element.hidden = view.tab !== "compare";
    curvesNote.textContent = `where there is a fix, ${view.compare === "bandwidths" ? "with 5 to 95%" : "from coarse maps"}`;
    if (element.hidden || (status === "running" && panels.some(({ quality }) => quality !== "final"))) {
      for (const figure of [cdfs, curves]) figure.show();
      return;
    }
    const charts = import("../charts/area-charts");
    cdfs.showFrom(charts, ({ areaCdfChart }) => areaCdfChart(panels, view));
    curves.showFrom(charts, ({ bandwidthChart }) => bandwidthChart(panels, view));
  });
  return element;
}
