import { computeMap } from "../map/compute-map";
import { sinrLayerDb } from "../map/sinr-layer";
import type { MapResult } from "../results";
import { inTurn, type StudyOptions } from "../steps";
import { PAPER_PERCENTILES } from "./constants";

export interface NetworkCase {
  /** The position bound of Sec. 4. Its scenario, grid and sites are those of the SINR too. */
  bound: MapResult;
  /** Of BS 1 and BS 2. */
  sinrsDb: Float32Array[];
}

/** Fig. 3 and Sec. 4, at 6 RB. */
export function networkCases(options: StudyOptions): Promise<NetworkCase[]> {
  return inTurn(
    ["non-coordinated", "cancellation", "coordinated"] as const,
    options,
    async (interference, run) => {
      const bound = await computeMap({ interference, metric: "noise-bound", seed: run.seed }, run);
      return { bound, sinrsDb: [0, 1].map((site) => sinrLayerDb(bound.scenario, site)) };
    },
  );
}

const MAP_LINKS = [
  { channel: "EPA", rb: 6 },
  { channel: "EPA", rb: 100 },
  { channel: "ETU", rb: 100 },
] as const;

/** Fig. 7a to 7f, in that order. The engine keeps a link's timing table, so its second percentile is cheap. */
export function errorMaps(options: StudyOptions): Promise<MapResult[]> {
  const scenarios = MAP_LINKS.flatMap((link) =>
    PAPER_PERCENTILES.map((percentile) => ({ ...link, percentile })),
  );
  return inTurn(scenarios, options, (scenario, run) => computeMap({ ...scenario, seed: run.seed }, run));
}
