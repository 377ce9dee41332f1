import { InputError } from "../../common/errors";
import { gridPoint } from "../../common/grid";
import type { Cdf, MapResult } from "../../study/results";
import { areaOf, isInside, nearestIndex } from "./sampling";

const MOST_SAMPLES = 100_000;
const CDF_POINTS = 200;

/** The finite values, sorted, and the share of all values that they are. A large layer is sampled. */
export function sortedSample(values: Float32Array): { sorted: Float32Array; share: number } {
  const count = Math.min(values.length, MOST_SAMPLES);
  // Steps of the golden ratio cover a grid evenly and cannot fall in step with its rows.
  const at = (index: number): number => Math.floor(((index * 0.6180339887498949) % 1) * values.length);
  const sample =
    count < values.length ? Float32Array.from({ length: count }, (_, i) => values[at(i)]) : values;
  const sorted = sample.filter(Number.isFinite).sort();
  return { sorted, share: sorted.length / count };
}

/** The share of the mapped area within each error. Holes keep it below 1. */
export function areaCdf(errorM: Float32Array, mapped?: Uint8Array): Cdf {
  const { sorted, share } = sortedSample(mapped ? errorM.filter((_, point) => mapped[point]) : errorM);
  const count = Math.min(sorted.length, CDF_POINTS);
  const ranks = Array.from({ length: count }, (_, point) => Math.ceil(((point + 1) / count) * sorted.length));
  return {
    errorsM: [...sorted.subarray(0, 1), ...ranks.map((rank) => sorted[rank - 1])],
    shares: count === 0 ? [] : [0, ...ranks.map((rank) => (share * rank) / sorted.length)],
  };
}

type ErrorMap = Pick<MapResult, "grid" | "errorM">;

/** A difference subtracts equal coordinates, so they must be the same places, and both maps must have some. */
export function checkSameGround(...maps: Pick<MapResult, "grid" | "scenario">[]): void {
  const origins = new Set(
    maps.flatMap(({ scenario: { origin } }) => (origin ? `${origin.latDeg} ${origin.lonDeg}` : [])),
  );
  if (origins.size > 1) {
    throw new InputError(
      "The two maps have different origins. Open the second site list while the first is on the map, which keeps its origin.",
    );
  }
  const [first, second] = maps.map(({ grid }) => areaOf(grid));
  if ([0, 1].some((axis) => first[axis] > second[axis + 2] || second[axis] > first[axis + 2]))
    throw new InputError("The two maps' areas do not overlap. Give them the same area.");
}

/** On the first map's grid; a hole where either has no fix or the second does not reach. */
export function differenceM(first: ErrorMap, second: ErrorMap): Float32Array {
  const [westM, southM, eastM, northM] = areaOf(second.grid);
  const reachM = second.grid.stepM / 2;
  return first.errorM.map((errorM, index) => {
    const point = gridPoint(first.grid, index);
    const covered = isInside([westM - reachM, southM - reachM, eastM + reachM, northM + reachM], point);
    return covered ? errorM - second.errorM[nearestIndex(second.grid, point)] : Number.NaN;
  });
}
