// From an independent float64 implementation: leading-peak with a 12 dB threshold, a static channel and no excess delay.
// These CDFs have steps, so each of the 50, 67 and 95% errors is given at 2 points below and above it. Null is unbounded.

// biome-ignore format: a row to a line
const ROWS = [
  [{"channel": "ETU", "rb": 100}, 25, 0.0, [4.655, 5.27], [8.957, 10.42], [24.47, 36.96]],
  [{"channel": "ETU", "rb": 100}, -10, 0.0217, [12.34, 13.6], [19.39, 32.73], [70.96, 479.3]],
  [{"channel": "ETU", "rb": 6}, 0, 0.1525, [67.74, 73.18], [95.99, 107.0], [null, null]],
  [{"channel": "EPA", "rb": 50}, 5, 0.0001, [11.05, 12.09], [15.55, 16.68], [28.63, 49.49]],
  [{"channel": "EVA", "rb": 25, "peakRangeDb": 6}, 10, 0.0, [14.79, 16.43], [22.99, 25.74], [94.76, 106.2]],
  [{"channel": "AWGN", "rb": 50}, -10, 0.0, [1.076, 1.184], [1.564, 1.705], [3.079, 3.72]],
  [{"radio": "nr", "rb": 272, "scsKHz": 30, "comb": 6, "symbols": 6, "channel": "TDL-A", "delaySpreadNs": 30}, 0, 0.0, [3.546, 3.652], [3.963, 4.062], [5.151, 5.604]],
  [{"radio": "nr", "rb": 272, "scsKHz": 30, "comb": 6, "symbols": 6, "channel": "TDL-D", "delaySpreadNs": 100}, -25, 0.005, [0.1162, 0.1274], [0.1703, 0.186], [0.3475, 0.435]],
  [{"radio": "nr", "rb": 52, "scsKHz": 15, "comb": 4, "symbols": 4, "channel": "TDLC300"}, -13, 0.0286, [18.71, 19.48], [23.56, 26.18], [64.3, 159.2]],
  [{"radio": "nr", "rb": 264, "scsKHz": 120, "comb": 2, "symbols": 2, "channel": "TDL-B", "delaySpreadNs": 20}, 0, 0.0, [0.1868, 0.2094], [0.3107, 0.3544], [1.226, 1.664]],
  [{"preset": "umi", "los": "never"}, -25, 0.2341, [10.69, 13.66], [31.99, 44.56], [null, null]],
  [{"preset": "uma", "radio": "lte", "rb": 100, "los": "never"}, 5, 0.0, [3.987, 4.681], [7.616, 8.872], [34.64, 73.96]],
  [{"preset": "uma", "indoor": "low-loss"}, 0, 0.0, [0.1818, 0.235], [0.6804, 1.121], [34.49, 65.02]],
  [{"preset": "uma", "los": "always"}, 15, 0.0, [0.01324, 0.01624], [0.03103, 0.03846], [0.1812, 0.2833]],
  [{"preset": "uma", "los": "never"}, 15, 0.0, [0.2772, 0.352], [0.9053, 1.313], [24.9, 48.17]],
  [{"preset": "umi", "los": "always"}, 15, 0.0, [0.02033, 0.02481], [0.04575, 0.05566], [0.2419, 0.3917]],
  [{"preset": "umi", "los": "never"}, 15, 0.0, [0.5462, 0.6623], [1.222, 1.513], [9.677, 17.65]],
  [{"preset": "inh", "los": "always"}, 15, 0.0, [0.04826, 0.05606], [0.09156, 0.1062], [0.3582, 0.5585]],
  [{"preset": "inh", "los": "never"}, 15, 0.0, [0.661, 0.7605], [1.21, 1.4], [4.708, 7.181]],
  [{"preset": "inf-sh", "los": "always"}, 15, 0.0, [0.03267, 0.04024], [0.07415, 0.08997], [0.4508, 0.9085]],
  [{"preset": "inf-sh", "los": "never"}, 15, 0.0, [0.6632, 0.7731], [1.288, 1.526], [6.344, 9.871]],
  [{"preset": "inf-dh", "los": "always"}, 15, 0.0, [0.03622, 0.04369], [0.0808, 0.09806], [0.4745, 0.9392]],
  [{"preset": "inf-dh", "los": "never"}, 15, 0.0, [0.6842, 0.798], [1.294, 1.522], [5.823, 9.007]],
];

export const FORECAST_ROWS = ROWS.map(([settings, sinrDb, missRate, at50, at67, at95]) => ({
  settings,
  scenario: {
    ...settings,
    estimator: "leading-peak",
    thresholdDb: 12,
    dopplerHz: 0,
    ...(settings.preset && { excessDelay: "off" }),
  },
  sinrDb,
  missRate,
  bracketsM: { 50: at50, 67: at67, 95: at95 },
  rowTrials: settings.preset ? 20_000 : 40_000,
}));
