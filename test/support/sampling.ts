import { expect } from "vitest";

/** A correct result fails one such check in 16,000. */
export const SIGMAS = 4;
/** The same for the Kolmogorov-Smirnov distance: 2 exp(−2 λ²) = 1 / 16,000. */
const KOLMOGOROV_LAMBDA = 2.28;

/** How far the shares that two runs measure may lie apart. An exact share has infinitely many trials. */
export function shareTolerance(share, trials, otherTrials = Infinity) {
  const fewest = Math.min(trials, otherTrials);
  // Near 0 and 1 the count is Poisson, whose tail is longer than a Gaussian's.
  const variance = share * (1 - share) + SIGMAS / fewest;
  return SIGMAS * Math.sqrt(variance * (1 / trials + 1 / otherTrials));
}

export function expectShare(share, expected, trials, otherTrials = Infinity) {
  expect(Math.abs(share - expected), `${share} against ${expected}`).toBeLessThan(
    shareTolerance(expected, trials, otherTrials),
  );
}

export function shareWithin(errorsM, limitM) {
  return errorsM.reduce((count, errorM) => count + Number(Math.abs(errorM) <= limitM), 0) / errorsM.length;
}

export function missRate(errorsM) {
  return 1 - shareWithin(errorsM, Number.MAX_VALUE);
}

/** That `expectedM`, give or take its rounding, is this percentile of |error|. It assumes nothing of the distribution. */
export function expectPercentile(
  errorsM,
  percentile,
  expectedM,
  { otherTrials = Infinity, roundingM = 0 } = {},
) {
  const share = percentile / 100;
  const tolerance = shareTolerance(share, errorsM.length, otherTrials);
  const label = `${percentile}% at ${expectedM} m`;
  expect(shareWithin(errorsM, expectedM + roundingM), label).toBeGreaterThan(share - tolerance);
  expect(shareWithin(errorsM, expectedM - roundingM), label).toBeLessThan(share + tolerance);
}

/** The Kolmogorov-Smirnov test against an exact CDF. */
export function expectCdf(samples, cdf) {
  const sorted = samples.toSorted((a, b) => a - b);
  const distance = sorted.reduce(
    (largest, value, rank) => Math.max(largest, Math.abs(cdf(value) - (rank + 0.5) / sorted.length)),
    0,
  );
  expect(distance).toBeLessThan(KOLMOGOROV_LAMBDA / Math.sqrt(sorted.length));
}

/** The two-sample Kolmogorov-Smirnov test. Misses are equal values at infinity. */
export function expectSameDistribution(first, second) {
  const [a, b] = [first.toSorted(), second.toSorted()];
  let distance = 0;
  for (let inA = 0, inB = 0; inA < a.length && inB < b.length; ) {
    const value = Math.min(a[inA], b[inB]);
    while (a[inA] === value) inA++;
    while (b[inB] === value) inB++;
    distance = Math.max(distance, Math.abs(inA / a.length - inB / b.length));
  }
  expect(distance).toBeLessThan(KOLMOGOROV_LAMBDA * Math.sqrt(1 / a.length + 1 / b.length));
}
