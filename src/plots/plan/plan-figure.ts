import { sum } from "d3-array";
import type { Outcome, PrsPlan, SitePlan } from "../../study/plan/results";
import { changesNetwork, isFromNothing, touchedSites } from "../../study/plan/touched-sites";
import { fitColourScale } from "../colours";
import { type Field, fieldSvg } from "../field";
import { type Block, figureSvg, type PlotOptions } from "../figure";
import { errorField } from "../map";
import { element } from "../svg";

const PANEL_PX = 620;
/** The scale reaches this factor to either side of the goal, so that its colours go to the errors that decide. */
const SCALE_REACH = 4;
/** Maps that are wider than this for their height go one above the other, and are drawn wider. */
const WIDE = { aspect: 1.5, panelPx: 900 };

/** The map before, if the user had one, and the map after on one scale, with the plan's sites ringed. */
export function planSvg(plan: PrsPlan | SitePlan, options: PlotOptions): string {
  const { before, after, goal } = plan;
  const outcomes = isFromNothing(plan) ? [after] : [before, after];
  const isWide = after.map.grid.columns > WIDE.aspect * after.map.grid.rows;
  const widthPx = isWide ? WIDE.panelPx : PANEL_PX;
  const [{ radiusM, percentile }] = goal.limits;
  const errorsM = ({ map }: Outcome): Float32Array => map.errorMByPercentile.get(percentile) ?? map.errorM;
  const layers = outcomes.map(errorsM);
  const [lowM, highM] = fitColourScale(layers, { log: "auto" }).domain;
  const middleM = Math.min(highM, Math.max(lowM, radiusM));
  const scale = fitColourScale(layers, {
    log: "auto",
    domain: [Math.max(lowM, middleM / SCALE_REACH), Math.min(highM, middleM * SCALE_REACH)],
  });
  const panel = (name: string, outcome: Outcome, ringed?: Field["ringed"]): string => {
    const { subtitle: _, caption: __, metadata: ___, ...field } = errorField(outcome.map);
    const title = `${name}: ${(100 * outcome.share).toFixed(1)}% of the area meets it`;
    const label = `Position error at ${percentile}% (m)`;
    return fieldSvg(
      { ...field, title, label, values: errorsM(outcome), scale, contours: false, ringed },
      { ...options, widthPx },
    );
  };
  const ringed = { sites: touchedSites(plan), label: "changes" in plan ? "Site with changes" : "New site" };
  const last = panel(
    outcomes.length > 1 ? "After" : "Planned",
    after,
    changesNetwork(plan) ? ringed : undefined,
  );
  const panels = outcomes.length > 1 ? [panel("Before", before), last] : [last];
  const heightsPx = panels.map((svg) => Number(/ height="(\d+)"/.exec(svg)?.[1]));
  const transform = isWide ? `translate(0,${heightsPx[0]})` : `translate(${widthPx},0)`;
  const drawBody = (): Block => ({
    heightPx: isWide ? sum(heightsPx) : Math.max(...heightsPx),
    markup: panels.map((svg, at) => (at > 0 ? element("g", { transform }, svg) : svg)).join(""),
  });
  const { subtitle, caption, metadata } = errorField(after.map);
  const title = `${headline(plan)} for ${goal.label.replace(/^Own target: /, "")}`;
  return figureSvg(
    {
      title,
      subtitle,
      caption,
      metadata,
      widthPx: isWide ? widthPx : panels.length * widthPx,
      legend: [],
      drawBody,
    },
    options,
  );
}

function headline(plan: PrsPlan | SitePlan): string {
  if (!changesNetwork(plan)) return "No better plan was found";
  const [count, noun] =
    "changes" in plan ? [plan.changes.length, "changed cell"] : [plan.added.length, "new site"];
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
