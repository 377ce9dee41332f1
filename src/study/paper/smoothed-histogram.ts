import { sgg } from "ml-savitzky-golay-generalized";

export const SMOOTHING = { windowSize: 7, polynomial: 3 };

export interface Bins {
  firstCentreM: number;
  widthM: number;
  count: number;
}

export interface SmoothedHistogram {
  /** The share of all trials per metre, in each bin. */
  densitiesPerM: number[];
  smoothedPerM: number[];
  /** The share of trials in no bin, misses included. */
  outsideShare: number;
}

/** The density of signed errors, raw and after a Savitzky-Golay filter (Sec. 5.3). */
export function smoothedHistogram(
  errorsM: Float32Array,
  { firstCentreM, widthM, count }: Bins,
): SmoothedHistogram {
  const counts = new Uint32Array(count);
  let outside = 0;
  for (const errorM of errorsM) {
    const bin = Math.round((errorM - firstCentreM) / widthM);
    if (bin >= 0 && bin < count) counts[bin]++;
    else outside++;
  }
  const densitiesPerM = Array.from(counts, (trials) => trials / errorsM.length / widthM);
  // The fitted polynomial dips below zero beside a sharp peak, which no density can.
  const smoothedPerM = Array.from(sgg(densitiesPerM, widthM, SMOOTHING), (density) => Math.max(0, density));
  return { densitiesPerM, smoothedPerM, outsideShare: outside / errorsM.length };
}
