import { LIMITS } from "../common/limits";
import type { ErrorDistribution } from "./distribution";
import { errorAtRankM, percentileRank } from "./histogram";

/** Rows are closer below 0 dB, where the miss rate turns quickly. */
const STEP_BELOW_ZERO_DB = 0.5;
const STEP_ABOVE_ZERO_DB = 1;
/** Here the signal is 22 dB under the noise even after six subframes at 100 RB. */
const LOWEST_SINR_DB = -70;
/** Noise alone scales an error by 12% per dB. A larger step between rows is a jump, or the detection threshold. */
const SMOOTH_RATIO = 1.15;
/** Standard errors by which a row's detections must fall short of a percentile, for weaker links to be left out. */
const CERTAINTY = 4;

/** Where an SINR lies in the table, as a fractional row number. */
function rowPosition(sinrDb: number): number {
  const clampedDb = Math.max(LOWEST_SINR_DB, Math.min(LIMITS.sinrDb, sinrDb));
  return clampedDb / (clampedDb < 0 ? STEP_BELOW_ZERO_DB : STEP_ABOVE_ZERO_DB);
}

export function rowSinrDb(row: number): number {
  return row * (row < 0 ? STEP_BELOW_ZERO_DB : STEP_ABOVE_ZERO_DB);
}

/** Timing-error distributions by SINR. The error depends on a link only through its SINR. */
export class TimingTable {
  readonly rows = new Map<number, ErrorDistribution>();

  /** The rows that this percentile, or any higher one, still needs at these SINRs; the strongest first. */
  missingRows(sinrsDb: Iterable<number>, percentile: number): number[] {
    const lowerRows = new Set<number>();
    for (const sinrDb of sinrsDb) lowerRows.add(Math.floor(rowPosition(sinrDb)));
    const unheardRow = this.#unheardRow(percentile);
    const needed = new Set([...lowerRows].flatMap((row) => (row < unheardRow ? [] : [row, row + 1])));
    return [...needed].filter((row) => !this.rows.has(row)).sort((a, b) => b - a);
  }

  /** One percentile as a function of SINR, wherever no row is missing. */
  percentileCurve(percentile: number): (sinrDb: number) => number {
    const spans = new Map<number, (weight: number) => number>();
    return (sinrDb) => {
      const position = rowPosition(sinrDb);
      const row = Math.floor(position);
      let span = spans.get(row);
      if (!span) {
        const isUnheard = row < this.#unheardRow(percentile);
        span = isUnheard ? () => Infinity : interpolate(this.#row(row), this.#row(row + 1), percentile);
        spans.set(row, span);
      }
      return span(position - row);
    };
  }

  /**
   * The highest row in which the percentile is certainly among the misses. A weaker link misses more often still,
   * and costs the most to simulate, so below this row there is no need to.
   */
  #unheardRow(percentile: number): number {
    let highest = -Infinity;
    for (const [row, { failureRate, trials }] of this.rows) {
      if (1 - failureRate + CERTAINTY * Math.sqrt(0.25 / trials) < percentile / 100)
        highest = Math.max(highest, row);
    }
    return highest;
  }

  #row(row: number): ErrorDistribution {
    const distribution = this.rows.get(row);
    if (!distribution) throw new Error(`The timing table has no row for ${rowSinrDb(row)} dB.`);
    return distribution;
  }
}

/**
 * Where the percentile moves smoothly it is interpolated geometrically, which is exact for noise.
 * Elsewhere the CDFs are, so the percentile turns infinite just where the miss rate crosses it.
 */
function interpolate(
  lower: ErrorDistribution,
  upper: ErrorDistribution,
  percentile: number,
): (weight: number) => number {
  const lowerM = lower.percentileM(percentile);
  const logRatio = Math.log(upper.percentileM(percentile) / lowerM);
  if (Math.abs(logRatio) <= Math.log(SMOOTH_RATIO)) return (weight) => lowerM * Math.exp(weight * logRatio);
  const rank = percentileRank(percentile, lower.trials);
  return (weight) =>
    errorAtRankM((bin) => (1 - weight) * lower.cumulative[bin] + weight * upper.cumulative[bin], rank);
}
