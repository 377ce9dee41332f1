import type { PointM } from "../common/units";
import { areCollinear, SITES_FLATNESS } from "./collinear";

const MOST_ITERATIONS = 40;

/** Weighted Gauss-Newton with the covariance of eq. 7. A non-finite pseudorange is a miss; null is no fix. */
export function solveFix(
  sites: readonly PointM[],
  pseudorangesM: ArrayLike<number>,
  sigmasM: ArrayLike<number>,
): PointM | null {
  const weights = Float64Array.from(sites, (_, i) =>
    Number.isFinite(pseudorangesM[i]) ? sigmasM[i] ** -2 : 0,
  );
  const xs = Float64Array.from(sites, (site) => site.xM);
  const ys = Float64Array.from(sites, (site) => site.yM);
  if (areCollinear(xs, ys, weights, SITES_FLATNESS)) return null;
  const used = [...sites.keys()].filter((i) => weights[i] > 0);
  const mean = (value: (i: number) => number): number =>
    used.reduce((sum, i) => sum + weights[i] * value(i), 0) / used.reduce((sum, i) => sum + weights[i], 0);
  const at = { xM: mean((i) => xs[i]), yM: mean((i) => ys[i]) };
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const range = (i: number): number => Math.hypot(at.xM - xs[i], at.yM - ys[i]) || 1e-9;
    const [ux, uy, miss] = [
      (i: number): number => (at.xM - xs[i]) / range(i),
      (i: number): number => (at.yM - ys[i]) / range(i),
      (i: number): number => pseudorangesM[i] - range(i),
    ];
    const cov = (a: typeof ux, b: typeof ux): number => mean((i) => a(i) * b(i)) - mean(a) * mean(b);
    const determinant = cov(ux, ux) * cov(uy, uy) - cov(ux, uy) ** 2;
    const dx = (cov(uy, uy) * cov(ux, miss) - cov(ux, uy) * cov(uy, miss)) / determinant;
    const dy = (cov(ux, ux) * cov(uy, miss) - cov(ux, uy) * cov(ux, miss)) / determinant;
    at.xM += dx;
    at.yM += dy;
    if (Math.hypot(dx, dy) < 0.01) return at;
  }
  return null;
}
