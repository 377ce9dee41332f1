import { hasLinkStates } from "../../scenario/link-channel";
import type { Scenario } from "../../scenario/schema";
import type { PointErrors } from "../evaluate";
import type { LinkedPoint } from "../link-models";
import type { MapResult } from "../results";

type Layers = Omit<
  MapResult,
  "version" | "scenario" | "engine" | "grid" | "sites" | "summary" | "errorM" | "linksHeard"
>;

/** A map's layers, filled tile by tile. A point that is never set has NaN, no site and no links. */
export class MapLayers {
  readonly layers: Layers;
  readonly #errorsM: Float32Array[];
  readonly #linksHeard: Uint8Array[];

  constructor(scenario: Scenario, points: number, percentiles: number[]) {
    const holes = (): Float32Array => new Float32Array(points).fill(Number.NaN);
    this.#errorsM = percentiles.map(holes);
    this.#linksHeard = percentiles.map(() => new Uint8Array(points));
    this.layers = {
      errorMByPercentile: new Map(percentiles.map((percentile, index) => [percentile, this.#errorsM[index]])),
      linksHeardByPercentile: new Map(
        percentiles.map((percentile, index) => [percentile, this.#linksHeard[index]]),
      ),
      servingSite: new Int32Array(points).fill(-1),
      servingCell: new Int32Array(points).fill(-1),
      gdop: holes(),
      ...(scenario.metric === "fix" && { fixShare: holes() }),
      ...(hasLinkStates(scenario) && { linksInSight: new Uint8Array(points) }),
    };
  }

  set(tile: LinkedPoint[], { errorsM, linksHeard, gdops, fixShares }: PointErrors): void {
    const { layers } = this;
    const count = this.#errorsM.length;
    tile.forEach(({ index, links }, inTile) => {
      for (let percentile = 0; percentile < count; percentile++) {
        this.#errorsM[percentile][index] = errorsM[inTile * count + percentile];
        this.#linksHeard[percentile][index] = linksHeard[inTile * count + percentile];
      }
      layers.gdop[index] = gdops[inTile];
      layers.servingSite[index] = links[0]?.site ?? -1;
      layers.servingCell[index] = links[0]?.cell ?? -1;
      if (layers.fixShare && fixShares) layers.fixShare[index] = fixShares[inTile];
      if (layers.linksInSight) layers.linksInSight[index] = links.filter(({ los }) => los).length;
    });
  }
}
