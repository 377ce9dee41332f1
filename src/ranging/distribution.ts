import { BIN_COUNT, BIN_EDGES_M, countErrors, errorAtRankM, percentileRank } from "./histogram";

/** Standard deviations on either side of a 95% confidence interval. */
const Z_95 = 1.959964;
/** A drawn CDF gets a point for each such rise in share, and each such ratio in error. */
const CDF_SHARE_STEP = 0.004;
const CDF_ERROR_RATIO = 1.1;

/** The distribution of |error| over a number of trials. A failed trial counts as an infinite error. */
export class ErrorDistribution {
  readonly trials: number;
  /** Trials up to each bin's upper edge. */
  readonly cumulative = new Float64Array(BIN_COUNT);

  static of(errorsM: Float32Array): ErrorDistribution {
    const counts = new Uint32Array(BIN_COUNT);
    countErrors(errorsM, counts);
    return new ErrorDistribution(counts, errorsM.length);
  }

  constructor(counts: Uint32Array | Float64Array, trials: number) {
    this.trials = trials;
    for (let bin = 0, sum = 0; bin < BIN_COUNT; bin++) {
      sum += counts[bin];
      this.cumulative[bin] = sum;
    }
  }

  get successes(): number {
    return this.cumulative[BIN_COUNT - 1];
  }

  get failureRate(): number {
    return (this.trials - this.successes) / this.trials;
  }

  percentileM(percentile: number): number {
    return this.#atRankM(percentileRank(percentile, this.trials));
  }

  /** The same among the trials that succeeded. */
  successPercentileM(percentile: number): number {
    return this.#atRankM(percentileRank(percentile, this.successes));
  }

  /** The 95% confidence interval from order statistics, which assumes nothing of the distribution. */
  percentileIntervalM(percentile: number): [number, number] {
    const rank = (percentile / 100) * this.trials;
    const spread = Z_95 * Math.sqrt(rank * (1 - percentile / 100));
    const lowRank = Math.floor(rank - spread);
    const lowM = lowRank < 1 ? 0 : this.#atRankM(lowRank);
    return [lowM, this.#atRankM(Math.ceil(rank + spread) + 1)];
  }

  /** Wilson's 95% confidence interval. */
  failureRateInterval(): [number, number] {
    const { failureRate: rate, trials } = this;
    const pull = Z_95 ** 2 / trials;
    const spread = Math.sqrt(pull * rate * (1 - rate) + pull ** 2 / 4);
    const end = (sign: number): number => (rate + pull / 2 + sign * spread) / (1 + pull);
    return [rate === 0 ? 0 : end(-1), rate === 1 ? 1 : end(1)];
  }

  /** A few hundred points of the CDF, for drawing and export. */
  cdf(): { errorsM: number[]; shares: number[] } {
    const errorsM: number[] = [];
    const shares: number[] = [];
    for (let bin = 0; bin < BIN_COUNT && shares.at(-1) !== this.successes / this.trials; bin++) {
      const count = this.cumulative[bin];
      const [errorM, share] = [BIN_EDGES_M[bin + 1], count / this.trials];
      const isFar =
        share >= (shares.at(-1) ?? 0) + CDF_SHARE_STEP || errorM >= (errorsM.at(-1) ?? 0) * CDF_ERROR_RATIO;
      if (count > 0 && (isFar || count === this.successes)) {
        errorsM.push(errorM);
        shares.push(share);
      }
    }
    return { errorsM, shares };
  }

  #atRankM(rank: number): number {
    return errorAtRankM((bin) => this.cumulative[bin], rank);
  }
}
