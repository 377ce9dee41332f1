export const ESTIMATORS = ["first-peak", "max-peak"] as const;
export type Estimator = (typeof ESTIMATORS)[number];
