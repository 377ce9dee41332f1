import { LIGHT_M_PER_NS } from "../common/units";
import type { Scenario } from "../scenario/schema";

/**
 * What a site's clock error and the report step add to a bound's σ, in quadrature: their standard deviations for
 * `noise-bound`, and the same percentile of their magnitudes otherwise. Rounding counts as a uniform error.
 */
export function syncSigmaM({ syncErrorNs, reportStepNs, metric }: Scenario, percentile: number): number {
  const share = percentile / 100;
  const [clock, step] =
    metric === "noise-bound" ? [1, 1 / Math.sqrt(12)] : [halfNormalQuantile(share), share / 2];
  return Math.hypot(syncErrorNs * LIGHT_M_PER_NS * clock, reportStepNs * LIGHT_M_PER_NS * step);
}

/** The z with P(|N(0, 1)| ≤ z) = share, by Newton's method on the series of Abramowitz and Stegun 26.2.11. */
export function halfNormalQuantile(share: number): number {
  let z = 0;
  for (let iteration = 0; iteration < 30; iteration++) {
    let series = 0;
    for (let term = z, order = 3; term > 1e-17; order += 2) {
      series += term;
      term *= (z * z) / order;
    }
    z += share * Math.sqrt(Math.PI / 2) * Math.exp((z * z) / 2) - series;
  }
  return z;
}
