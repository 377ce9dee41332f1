export const ESTIMATORS = ["first-peak", "max-peak", "leading-peak"] as const;
export type Estimator = (typeof ESTIMATORS)[number];
