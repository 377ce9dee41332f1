import type { App } from "../app";
import { el } from "../dom";
import { watch } from "../state/store";
import { Figure } from "./figure";
import { section } from "./widgets";

/** The two plots under a comparison. They wait for the maps, which have the first claim on the processor. */
export function comparisonCharts({ model: { workspace }, maps }: App): HTMLElement {
  const [cdfs, curves] = [new Figure("error-over-area.svg"), new Figure("error-against-bandwidth.svg")];
  const curvesTitle = el("span");
  const element = el(
    "div",
    { id: "comparison-charts" },
    section("Distribution over the area", cdfs.element),
    section(curvesTitle, curves.element),
  );
  const inputs = (): unknown[] => [
    maps.state.panels,
    maps.state.status,
    workspace.state.view.tab,
    workspace.state.view.scale,
  ];
  watch([workspace, maps], inputs, () => {
    const { view } = workspace.state;
    const { panels, status } = maps.state;
    element.hidden = view.tab !== "compare";
    curvesTitle.textContent = `Error against bandwidth${view.compare === "bandwidths" ? "" : ", from coarse maps"}`;
    if (element.hidden || (status === "running" && panels.some(({ quality }) => quality !== "final"))) {
      for (const figure of [cdfs, curves]) figure.show();
      return;
    }
    const charts = import("../charts/area-charts");
    cdfs.showFrom(charts, ({ areaCdfChart }) => areaCdfChart(panels, view.scale));
    curves.showFrom(charts, ({ bandwidthChart }) => bandwidthChart(panels, view));
  });
  return element;
}
