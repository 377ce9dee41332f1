import { quote } from "../../common/errors";
import type { Grid } from "../../common/grid";
import type { PointM } from "../../common/units";
import { middleOf } from "../../network/area";
import { neighbourSearch } from "../../network/neighbours";
import { type Site, siteLabel } from "../../network/sites";
import type { Scenario } from "../../scenario/schema";

const MOST_NAMED = 3;

/** What the grid hides of a user's own network, in sentences. */
export function gridNotes({ sites, areaM, stepM, region, buildings }: Scenario, grid: Grid): string[] {
  if (!sites) return [];
  const inside = sites.filter((site) => isOnGrid(site, grid));
  const outside = sites.length - inside.length;
  const spacingM = stepM === null ? medianSpacingM(inside) : Infinity;
  const notes: string[] = [];
  if (outside > 0) {
    const subject = outside === 1 ? "1 site lies" : `${outside.toLocaleString("en-US")} sites lie`;
    const isChosen = Boolean(areaM || region || buildings);
    const where = isChosen ? "the area" : "the default area, far from the rest,";
    const which = isChosen ? "" : `: ${strayNames(sites, grid)}`;
    notes.push(`${subject} outside ${where} and still ${outside === 1 ? "transmits" : "transmit"}${which}.`);
  }
  if (grid.stepM > spacingM) {
    notes.push(
      `Half the sites have a neighbour within ${Math.ceil(spacingM)} m, less than a step. For detail, set a smaller area or step.`,
    );
  }
  return notes;
}

function strayNames(sites: Site[], grid: Grid): string {
  const middle = middleOf(sites);
  const strays = [...sites.keys()].filter((site) => !isOnGrid(sites[site], grid));
  const names = strays.slice(0, MOST_NAMED).map((site) => {
    const distanceM = Math.hypot(sites[site].xM - middle.xM, sites[site].yM - middle.yM);
    return `${quote(siteLabel(sites, site))}, ${Number((distanceM / 1000).toPrecision(3))} km away`;
  });
  return names.join("; ") + (strays.length > names.length ? "; and more" : "");
}

/** The last row and column may fall up to a step short of the area's edge. */
function isOnGrid({ xM, yM }: PointM, { x0M, y0M, stepM, columns, rows }: Grid): boolean {
  return xM >= x0M && xM < x0M + columns * stepM && yM >= y0M && yM < y0M + rows * stepM;
}

function medianSpacingM(sites: readonly PointM[]): number {
  if (sites.length < 2) return Infinity;
  const nearest = neighbourSearch(sites);
  const spacingsM = Float64Array.from(sites, ({ xM, yM }, site) => {
    const neighbour = sites[nearest(site, 1)[0]];
    return Math.hypot(neighbour.xM - xM, neighbour.yM - yM);
  });
  return spacingsM.sort()[sites.length >> 1];
}
