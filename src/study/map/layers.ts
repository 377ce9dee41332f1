import type { PointM } from "../../common/units";
import type { FixQuantiles } from "../../engines/engine";
import type { Link } from "../../network/network";
import { BoundGeometry } from "../../positioning/bound";
import { percentileRank } from "../../ranging/histogram";
import type { Scenario } from "../../scenario/schema";
import type { MapResult } from "../results";
import { syncSigmaM } from "../sync-error";

/** A grid point with the links that it uses. */
export interface MapPoint extends PointM {
  index: number;
  links: Link[];
}

/** A link's σ at one of the map's percentiles. Links are counted through the tile, point after point. */
export type SigmaSource = (link: Link, linkInTile: number, percentileIndex: number) => number;

type Layers = Omit<
  MapResult,
  "version" | "scenario" | "engine" | "grid" | "sites" | "summary" | "errorM" | "linksHeard"
>;

/** A map's layers, filled tile by tile. */
export class MapLayers {
  readonly layers: Layers;
  readonly #percentiles: number[];
  readonly #syncSigmasM: number[];
  readonly #errorsM: Float32Array[];
  readonly #linksHeard: Uint8Array[];
  readonly #geometry = new BoundGeometry();
  readonly #sigmasM: Float64Array;

  constructor(scenario: Scenario, points: number, percentiles: number[]) {
    this.#percentiles = percentiles;
    this.#syncSigmasM = percentiles.map((percentile) => syncSigmaM(scenario, percentile));
    this.#errorsM = percentiles.map(() => new Float32Array(points).fill(Number.NaN));
    this.#linksHeard = percentiles.map(() => new Uint8Array(points));
    this.#sigmasM = new Float64Array(scenario.linksPerPoint);
    this.layers = {
      errorMByPercentile: new Map(percentiles.map((percentile, index) => [percentile, this.#errorsM[index]])),
      linksHeardByPercentile: new Map(
        percentiles.map((percentile, index) => [percentile, this.#linksHeard[index]]),
      ),
      servingSite: new Int32Array(points),
      servingCell: new Int32Array(points),
      gdop: new Float32Array(points),
      ...(scenario.metric === "fix" && { fixShare: new Float32Array(points) }),
    };
  }

  /** Eq. 10 at every percentile. */
  setBounds(tile: MapPoint[], sigmaM: SigmaSource): void {
    let firstLink = 0;
    for (const point of tile) {
      const { index, links } = point;
      this.#place(point);
      for (let percentile = 0; percentile < this.#percentiles.length; percentile++) {
        let heard = 0;
        for (let rank = 0; rank < links.length; rank++) {
          const timingM = sigmaM(links[rank], firstLink + rank, percentile);
          this.#sigmasM[rank] = Math.sqrt(timingM * timingM + this.#syncSigmasM[percentile] ** 2);
          if (timingM < Infinity) heard++;
        }
        this.#errorsM[percentile][index] = this.#geometry.errorM(this.#sigmasM);
        this.#linksHeard[percentile][index] = heard;
      }
      firstLink += links.length;
    }
  }

  setFixes(tile: MapPoint[], { errorsM, failureRates, missRates }: FixQuantiles, trials: number): void {
    const successes = (failureRate: number): number => Math.round((1 - failureRate) * trials);
    tile.forEach((point, inTile) => {
      const { index, links } = point;
      const detections = links.map((_, rank) => successes(missRates[inTile * links.length + rank]));
      this.#place(point);
      if (this.layers.fixShare) this.layers.fixShare[index] = successes(failureRates[inTile]) / trials;
      this.#percentiles.forEach((percentile, at) => {
        const errorM = errorsM[inTile * this.#percentiles.length + at];
        if (errorM < Infinity) this.#errorsM[at][index] = errorM;
        this.#linksHeard[at][index] = detections.filter(
          (count) => count >= percentileRank(percentile, trials),
        ).length;
      });
    });
  }

  /** Sets the layers that follow from the link budget alone. */
  #place(point: MapPoint): void {
    const { index, links } = point;
    this.#geometry.place(point, links);
    this.layers.gdop[index] = this.#geometry.errorM(this.#sigmasM.fill(1));
    this.layers.servingSite[index] = links[0]?.site ?? -1;
    this.layers.servingCell[index] = links[0]?.cell ?? -1;
  }
}
