import type { Grid } from "../../common/grid";
import type { PointM } from "../../common/units";
import { neighbourSearch } from "../../network/neighbours";
import type { Scenario } from "../../scenario/schema";

/** What the grid hides of a user's own network, in sentences. */
export function gridNotes({ sites, areaM, stepM }: Scenario, grid: Grid): string[] {
  if (!sites) return [];
  const inside = sites.filter((site) => isOnGrid(site, grid));
  const outside = sites.length - inside.length;
  const spacingM = stepM === null ? medianSpacingM(inside) : Infinity;
  const notes: string[] = [];
  if (outside > 0) {
    const subject = outside === 1 ? "1 site lies" : `${outside.toLocaleString("en-US")} sites lie`;
    const where = areaM ? "the area" : "the default area, far from the rest,";
    notes.push(`${subject} outside ${where} and still ${outside === 1 ? "transmits" : "transmit"}.`);
  }
  if (grid.stepM > spacingM) {
    notes.push(
      `Half the sites have a neighbour within ${Math.ceil(spacingM)} m, less than a step. For detail, set a smaller area or step.`,
    );
  }
  return notes;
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
