import { LIMITS } from "../common/limits";
import type { PointM } from "../common/units";
import type { FixRun } from "../engines/engine";
import type { Link } from "../network/network";

/** The links of one point as engines take them. No two links of a map share a key. */
export function linkRuns(pointIndex: number, atM: PointM, links: Link[]): FixRun {
  return links.map(({ sinrDb, xM, yM }, rank) => ({
    sinrDb,
    key: pointIndex * LIMITS.linksPerPoint + rank,
    xM: xM - atM.xM,
    yM: yM - atM.yM,
  }));
}
