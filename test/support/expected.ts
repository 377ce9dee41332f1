// From an independent float64 implementation of the model: every pilot, 16 lags per 1/B. Null is unbounded.

export const TIMING_ROW_TRIALS = 200_000;
export const TIMING_ROWS = [
  ["EPA", 6, 25, "first-peak", [14.37, 18.91, 44.72], 0.0],
  ["EPA", 100, 25, "first-peak", [4.16, 6.28, 19.22], 0.0],
  ["EVA", 50, 25, "first-peak", [4.19, 6.41, 34.59], 0.0],
  ["ETU", 6, 25, "first-peak", [59.14, 77.55, 153.86], 0.0],
  ["ETU", 100, 25, "first-peak", [4.18, 6.35, 14.36], 0.0],
  ["ETU", 100, -15, "first-peak", [37.8, 65.92, null], 0.156],
  ["EPA", 25, -3, "first-peak", [13.75, 18.45, 43.0], 0.0278],
  ["EPA", 100, 25, "max-peak", [10.24, 19.57, 28.99], 0.0],
  ["ETU", 100, 25, "max-peak", [62.34, 66.6, 151.23], 0.0],
  ["AWGN", 25, 10, "max-peak", [0.32, 0.46, 0.92], 0.0],
].map(([channel, rb, sinrDb, estimator, [p50, p67, p95], missRate]) => ({
  channel,
  rb,
  sinrDb,
  estimator,
  percentilesM: { 50: p50, 67: p67, 95: p95 },
  missRate,
}));

export const DELAY_BOUND_ROWS = [
  { rb: 6, sinrDb: 25, sigmaM: 0.70484 },
  { rb: 25, sinrDb: 25, sigmaM: 0.08392 },
  { rb: 100, sinrDb: 25, sigmaM: 0.01053 },
];

/** At the barycentre (433, 0) of a coordinated network. */
export const POSITION_ROW_TRIALS = 40_000;
export const POSITION_ROWS = [
  { channel: "EPA", rb: 6, boundM: { "67": 17.78, "95": 42.16 }, fixM: { "67": 15.54, "95": 40.44 } },
  { channel: "EPA", rb: 100, boundM: { "67": 5.92, "95": 18.12 }, fixM: { "67": 6.81, "95": 12.21 } },
  { channel: "ETU", rb: 100, boundM: { "67": 6.0, "95": 13.55 }, fixM: { "67": 7.0, "95": 11.79 } },
];
