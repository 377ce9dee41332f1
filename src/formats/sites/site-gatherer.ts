import type { PointM } from "../../common/units";
import type { Cell, Site } from "../../network/sites";

/** Coordinates of one mast can differ in their last digit from row to row. */
const SAME_PLACE_M = 0.5;

/** Forms sites from cells at one place, in the order in which they come. */
export class SiteGatherer {
  readonly sites: Site[] = [];
  readonly #bySquare = new Map<string, Site[]>();

  add({ xM, yM }: PointM, name: string | undefined, cells: Cell[]): void {
    const site = this.#near(xM, yM) ?? this.#open(xM, yM);
    if (name) site.name ??= name;
    for (const cell of cells) site.cells.push(cell);
  }

  #near(xM: number, yM: number): Site | undefined {
    const corners = [-SAME_PLACE_M, SAME_PLACE_M];
    return corners
      .flatMap((eastM) =>
        corners.flatMap((northM) => this.#bySquare.get(squareOf(xM + eastM, yM + northM)) ?? []),
      )
      .find((site) => Math.hypot(site.xM - xM, site.yM - yM) < SAME_PLACE_M);
  }

  #open(xM: number, yM: number): Site {
    const site = { xM, yM, cells: [] };
    const square = squareOf(xM, yM);
    this.#bySquare.set(square, [...(this.#bySquare.get(square) ?? []), site]);
    this.sites.push(site);
    return site;
  }
}

function squareOf(xM: number, yM: number): string {
  return `${Math.floor(xM / (2 * SAME_PLACE_M))},${Math.floor(yM / (2 * SAME_PLACE_M))}`;
}
