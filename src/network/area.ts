import type { AreaM } from "../common/grid";
import { LIMITS } from "../common/limits";
import type { PointM } from "../common/units";

const TARGET_POINTS = 45_000;
const ROUND_MANTISSAS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];
/** At most this share of the sites can be strays. */
const STRAY_SHARE = 0.05;
/** A stray is this many times farther from the middle than any site of the rest. */
const STRAY_FACTOR = 3;
const MARGIN_SHARE = 0.08;
const LEAST_MARGIN_M = 100;
/** The least ratio of the short side to the long one, for sites along a line. */
const LEAST_ASPECT = 0.4;

/** An area with round edges and a margin around the sites, apart from a few far-away strays. */
export function suggestAreaM(sites: readonly PointM[]): AreaM {
  const kept = withoutStrays(sites);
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

function withoutStrays(sites: readonly PointM[]): readonly PointM[] {
  const middleXM = quantile(
    sites.map(({ xM }) => xM),
    0.5,
  );
  const middleYM = quantile(
    sites.map(({ yM }) => yM),
    0.5,
  );
  const distancesM = sites.map(({ xM, yM }) => Math.hypot(xM - middleXM, yM - middleYM));
  const reachM = STRAY_FACTOR * quantile(distancesM, 1 - STRAY_SHARE);
  return sites.filter((_, site) => distancesM[site] <= reachM);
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
