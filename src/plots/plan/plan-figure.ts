import type { Outcome, PrsPlan, SitePlan } from "../../study/plan/results";
import { fitColourScale } from "../colours";
import { figureSvg, type PlotOptions } from "../figure";
import { mapSvg } from "../map";
import { element } from "../svg";

const PANEL = { widthPx: 620, heightPx: 560 };

/** The maps before and after on one scale. */
export function planSvg({ before, after, goal }: PrsPlan | SitePlan, options: PlotOptions): string {
  const scale = fitColourScale([before.map.errorM, after.map.errorM], { log: "auto" });
  const panel = (name: string, { map, share }: Outcome): string =>
    mapSvg(map, { ...options, ...PANEL, scale, title: `${name}: ${(100 * share).toFixed(1)}% of the area` });
  const markup =
    panel("Before", before) +
    element("g", { transform: `translate(${PANEL.widthPx},0)` }, panel("After", after));
  return figureSvg(
    { title: goal.label, widthPx: 2 * PANEL.widthPx, legend: [], drawBody: () => ({ ...PANEL, markup }) },
    options,
  );
}
