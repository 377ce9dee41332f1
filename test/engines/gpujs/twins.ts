import { expect } from "vitest";

/** One for each kernel: a real head and a complex one, and the scan with each estimator and each kind of channel. */
export const TWIN_CASES = [
  [{ channel: "ETU", rb: 25 }, 5],
  [{ channel: "ETU", rb: 15, subframes: 2 }, 0],
  [{ channel: "ETU", rb: 25 }, -8],
  [{ channel: "AWGN", rb: 6, estimator: "max-peak" }, -12],
  [{ propagation: "umi", channel: "clusters", los: "always", rb: 15, estimator: "leading-peak" }, -5],
];

/** A seed and a key that need all their 32 bits. */
export const TWIN_SEED = 4_000_000_007;
export const TWIN_KEY = 0xfedc8765;

/** Rounding, or the next block's polynomial, moves a peak by less than this, and tips a rare trial over the threshold or to another peak. */
export function expectSameTrials(errorsM, expectedM, { resolutionM }) {
  const isSame = (errorM, trial) =>
    errorM === expectedM[trial] || Math.abs(errorM - expectedM[trial]) < resolutionM / 200;
  expect(errorsM.length).toBe(expectedM.length);
  expect(errorsM.filter(isSame).length / errorsM.length).toBeGreaterThan(0.995);
}
