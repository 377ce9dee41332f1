/**
 * Histograms of |error| in metres. A bin is a float32's exponent and top mantissa bits, so a shader finds it
 * with one shift, and no bin is wider than 0.8% of its value. Failed trials are in no bin.
 */
export const BIN_SHIFT = 16;
const BINS_PER_OCTAVE = 2 ** (23 - BIN_SHIFT);
const LOWEST_EXPONENT = -26;
const HIGHEST_EXPONENT = 20;
export const FIRST_BIN = (127 + LOWEST_EXPONENT) * BINS_PER_OCTAVE;
export const BIN_COUNT = (HIGHEST_EXPONENT - LOWEST_EXPONENT) * BINS_PER_OCTAVE;

/** The bins' lower edges, and the last one's upper edge. */
export const BIN_EDGES_M: Float32Array = new Float32Array(
  Uint32Array.from({ length: BIN_COUNT + 1 }, (_, bin) => (FIRST_BIN + bin) << BIN_SHIFT).buffer,
);

const FLOAT_INFINITY_BITS = 0x7f800000;

/** Adds the finite errors to `counts`. */
export function countErrors(errorsM: Float32Array, counts: Uint32Array | Float64Array): void {
  const allBits = new Uint32Array(errorsM.buffer, errorsM.byteOffset, errorsM.length);
  for (let trial = 0; trial < allBits.length; trial++) {
    const bits = allBits[trial] & 0x7fffffff;
    if (bits < FLOAT_INFINITY_BITS)
      counts[Math.max(0, Math.min(BIN_COUNT - 1, (bits >> BIN_SHIFT) - FIRST_BIN))]++;
  }
}

/** Which of the sorted trials, from 1, is the percentile. The slack absorbs rounding in, say, 0.67 × 100. */
export function percentileRank(percentile: number, trials: number): number {
  return Math.max(1, Math.ceil((percentile * trials) / 100 - 1e-6));
}

/** The error of the trial of that rank, given the number of trials up to each bin's upper edge. */
export function errorAtRankM(countUpTo: (bin: number) => number, rank: number): number {
  const target = rank - 0.5;
  if (countUpTo(BIN_COUNT - 1) < target) return Infinity;
  let low = 0;
  let high = BIN_COUNT - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (countUpTo(middle) < target) low = middle + 1;
    else high = middle;
  }
  const before = low > 0 ? countUpTo(low - 1) : 0;
  const within = (target - before) / (countUpTo(low) - before);
  return BIN_EDGES_M[low] + within * (BIN_EDGES_M[low + 1] - BIN_EDGES_M[low]);
}
