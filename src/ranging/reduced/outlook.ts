import { principalRows, spanningRows } from "../decompositions";
import { Matrix } from "../matrix";
import type { Segment } from "./segments";

/** The lags of a segment at which the signal is bounded, and how much higher it can be between two of them. */
const LAGS_PER_SEGMENT = 15;
const BETWEEN_LAGS = 1.15;

/** The noise's |R|² exceeds this many floors, anywhere in the longest window, in 1 trial of 10¹⁰. */
export const NOISE_REACH = 30;

/**
 * How large the signal can be in the segments that are still to come: at most |`strongest` × gains| + `rest` × |gains|.
 * With the noise's reach, it lets `max-peak` stop once nothing ahead can beat the peak that it has.
 */
export interface Outlook {
  strongest: Matrix;
  rest: number;
}

export function outlookLagsM({ centreM, halfLengthM }: Segment): number[] {
  return Array.from(
    { length: LAGS_PER_SEGMENT },
    (_, lag) => centreM + halfLengthM * ((2 * lag) / (LAGS_PER_SEGMENT - 1) - 1),
  );
}

/** From the signal at those lags (rows) per unit of each gain (columns). */
export function outlookOver(signalAhead: Matrix, rank: number): Outlook {
  const basis = spanningRows(signalAhead, 0, rank).rowRange(0, rank);
  const unspanned = signalAhead.rowRange(0, signalAhead.rows);
  const { powers, rotation, directions } = principalRows(unspanned.removeSpanOf(basis).adjoint());
  const leverage = BETWEEN_LAGS * directions.adjoint().largestRowNorm();
  return {
    strongest: Matrix.diagonal(powers.map((power) => leverage * Math.sqrt(power)))
      .times(rotation)
      .times(basis),
    rest: BETWEEN_LAGS * unspanned.largestRowNorm(),
  };
}
