import { gridPoint } from "../../common/grid";
import type { PointM } from "../../common/units";
import { siteLabel } from "../../network/sites";
import { isInRegion } from "../../scenario/places";
import { el, fill } from "../dom";
import type { Layer } from "../layers/layers";
import type { PicturePanel } from "../layers/picture";
import { areaOf, isInside, nearestIndex } from "../layers/sampling";
import { placeElement } from "../ui/place";
import type { StageLayout, Viewport } from "./layout";
import type { Pixel } from "./projection";

const OFFSET_PX = 16;

/** The value under the pointer, in every panel. */
export class Readout {
  readonly #element = el("div", { id: "readout", hidden: true });

  constructor(parent: HTMLElement) {
    parent.append(this.#element);
  }

  show(
    layout: StageLayout,
    { panel }: Viewport,
    [xPx, yPx]: Pixel,
    point: PointM,
    site: number | undefined,
  ): void {
    const { panels, colouring } = layout.picture;
    const element = this.#element;
    const { map } = panel;
    element.hidden = !map || !colouring;
    if (!map || !colouring) return;
    const rows = panels.map((shown) =>
      el(
        "div",
        { className: "value" },
        panels.length > 1 && el("span", { className: shown === panel ? "" : "muted" }, shown.label),
        el("strong", {}, valueAt(shown, colouring.layer, point)),
      ),
    );
    fill(
      element,
      ...rows,
      placeElement(gridPoint(map.grid, nearestIndex(map.grid, point)), map.scenario.origin),
      site !== undefined && el("div", {}, `${siteLabel(map.sites, site)}: drag to move, click to edit`),
    );
    const beside = (atPx: number, sizePx: number, roomPx: number): number =>
      Math.max(0, atPx + OFFSET_PX + sizePx > roomPx ? atPx - OFFSET_PX - sizePx : atPx + OFFSET_PX);
    element.style.translate = `${beside(xPx, element.offsetWidth, layout.widthPx)}px ${beside(yPx, element.offsetHeight, layout.heightPx)}px`;
  }

  hide(): void {
    this.#element.hidden = true;
  }
}

function valueAt({ map, values, grid }: PicturePanel, layer: Layer, point: PointM): string {
  if (!map || !values || !isInside(areaOf(grid), point)) return "–";
  const index = nearestIndex(map.grid, point);
  const { xM, yM } = gridPoint(map.grid, index);
  if (map.mapped?.[index] === 0)
    return isInRegion(map.scenario, xM, yM) ? "In a building" : "Outside the region";
  return Number.isFinite(values[index]) ? layer.read(values[index], map, index) : layer.holeLabel;
}
