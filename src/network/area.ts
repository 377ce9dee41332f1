import type { AreaM } from "../common/grid";
import { LIMITS } from "../common/limits";
import type { PointM } from "../common/units";
import { neighbourSearch } from "./neighbours";

const TARGET_POINTS = 45_000;
const ROUND_MANTISSAS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];
/** At most this share of the sites can be strays. */
const STRAY_SHARE = 0.05;
/** A stray is this many times farther from the middle than any site of the rest. */
const STRAY_FACTOR = 3;
/** In a short list, a site is also a stray beyond a gap this many times as wide as the rest reaches. */
const GAP_FACTOR = 6;
/** The share of the sites that is never beyond such a gap. */
const CORE_SHARE = 0.6;
const FEWEST_FOR_FIX = 3;
const MARGIN_SHARE = 0.08;
const LEAST_MARGIN_M = 100;
/** The least ratio of the short side to the long one, for sites along a line. */
const LEAST_ASPECT = 0.4;

/** An area with round edges and a margin around the sites, apart from a few far-away strays. */
export function suggestAreaM(sites: readonly PointM[]): AreaM {
  const kept = withoutStrays(withoutLoners(sites));
  const xRangeM = rangeOf(kept.map(({ xM }) => xM));
  const yRangeM = rangeOf(kept.map(({ yM }) => yM));
  const longSideM = Math.max(xRangeM[1] - xRangeM[0], yRangeM[1] - yRangeM[0]);
  const [westM, eastM] = widen(xRangeM, longSideM);
  const [southM, northM] = widen(yRangeM, longSideM);
  return [westM, southM, eastM, northM];
}

/** The round step that gives closest to 45,000 points. */
export function suggestStepM([westM, southM, eastM, northM]: AreaM): number {
  const [widthM, heightM] = [eastM - westM, northM - southM];
  // The second term takes over for an area that is no more than a line.
  const idealM = Math.max(Math.sqrt((widthM * heightM) / TARGET_POINTS), (widthM + heightM) / TARGET_POINTS);
  if (idealM === 0) return 1;
  const exponent = Math.floor(Math.log10(idealM));
  const misfit = (stepM: number): number => Math.abs(Math.log(stepM / idealM));
  const stepsM = ROUND_MANTISSAS.map((mantissa) => Number(`${mantissa}e${exponent}`));
  const bestM = stepsM.reduce((best, stepM) => (misfit(stepM) < misfit(best) ? stepM : best));
  return Math.max(bestM, 0.001);
}

export function middleOf(sites: readonly PointM[]): PointM {
  const median = (axis: keyof PointM): number =>
    quantile(
      sites.map((site) => site[axis]),
      0.5,
    );
  return { xM: median("xM"), yM: median("yM") };
}

function distancesFrom(from: PointM, sites: readonly PointM[]): number[] {
  return sites.map(({ xM, yM }) => Math.hypot(xM - from.xM, yM - from.yM));
}

function withoutStrays(sites: readonly PointM[]): readonly PointM[] {
  const distancesM = distancesFrom(middleOf(sites), sites);
  const reachM = STRAY_FACTOR * quantile(distancesM, 1 - STRAY_SHARE);
  return sites.filter((_, site) => distancesM[site] <= reachM);
}

/** Leaves out the sites beyond a wide gap, unless enough of them stand together for fixes of their own. */
function withoutLoners(sites: readonly PointM[]): readonly PointM[] {
  const distancesM = distancesFrom(middleOf(sites), sites);
  const sortedM = Float64Array.from(distancesM).sort();
  const core = Math.max(FEWEST_FOR_FIX, Math.ceil(CORE_SHARE * sites.length));
  const gap = sortedM.findIndex(
    (distanceM, index) =>
      index >= core && distanceM > GAP_FACTOR * Math.max(sortedM[index - 1], LEAST_MARGIN_M),
  );
  if (gap < 0) return sites;
  const nearest = neighbourSearch(sites);
  const hasCompany = (site: number): boolean => {
    const neighbours = nearest(site, FEWEST_FOR_FIX - 1).map((other) => sites[other]);
    return Math.max(...distancesFrom(sites[site], neighbours)) < distancesM[site] / STRAY_FACTOR;
  };
  return sites.filter((_, site) => distancesM[site] < sortedM[gap] || hasCompany(site));
}

function quantile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * (values.length - 1) + 0.5)];
}

function rangeOf(values: number[]): [low: number, high: number] {
  return [quantile(values, 0), quantile(values, 1)];
}

function widen([lowM, highM]: [number, number], longSideM: number): [low: number, high: number] {
  const leastM = Math.max(MARGIN_SHARE * longSideM, LEAST_MARGIN_M);
  const marginM = Math.max(leastM, (LEAST_ASPECT * longSideM - (highM - lowM)) / 2);
  const unitM = 10 ** Math.floor(Math.log10(leastM));
  // Adding 0 turns −0 into 0.
  return [
    Math.max(Math.floor((lowM - marginM) / unitM) * unitM, -LIMITS.coordinateM) + 0,
    Math.min(Math.ceil((highM + marginM) / unitM) * unitM, LIMITS.coordinateM) + 0,
  ];
}
