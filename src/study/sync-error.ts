import { LIGHT_M_PER_NS } from "../common/units";
import type { Scenario } from "../scenario/schema";

/**
 * What a site's clock error adds to a bound's σ, in quadrature: its standard deviation for `noise-bound`,
 * and the same percentile of its magnitude otherwise.
 */
export function syncSigmaM({ syncErrorNs, metric }: Scenario, percentile: number): number {
  return syncErrorNs * LIGHT_M_PER_NS * (metric === "noise-bound" ? 1 : halfNormalQuantile(percentile / 100));
}

/** The z with P(|N(0, 1)| ≤ z) = share, by Newton's method on the series of Abramowitz and Stegun 26.2.11. */
function halfNormalQuantile(share: number): number {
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
