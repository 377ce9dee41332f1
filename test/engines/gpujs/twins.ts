import { expect } from "vitest";

/** One for each kernel: real and complex, both estimators, a fixed tap, and more gains than the head has. */
export const TWIN_CASES = [
  [{ channel: "ETU", rb: 25 }, -8],
  [{ channel: "AWGN", rb: 6, estimator: "max-peak" }, -12],
  [{ channel: "ETU", rb: 15, subframes: 2 }, -12],
  [{ channel: "EVA", rb: 6, subframes: 1, estimator: "max-peak" }, -5],
];

/** A seed and a key that need all their 32 bits. */
export const TWIN_SEED = 4_000_000_007;
export const TWIN_KEY = 0xfedc8765;

/** Rounding moves a peak by far less than this, and tips a rare trial over the threshold or to another peak. */
export function expectSameTrials(errorsM, expectedM, { resolutionM }) {
  const isSame = (errorM, trial) =>
    errorM === expectedM[trial] || Math.abs(errorM - expectedM[trial]) < resolutionM / 1000;
  expect(errorsM.length).toBe(expectedM.length);
  expect(errorsM.filter(isSame).length / errorsM.length).toBeGreaterThan(0.995);
}
