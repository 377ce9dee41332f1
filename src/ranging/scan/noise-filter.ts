import { Matrix } from "../matrix";

/**
 * Band-limited noise from one Gaussian per cell. Two chains of two all-pass sections each give every other sample,
 * half a cell apart: the first sections of both chains, then the second. The coefficients minimise the largest error
 * in the noise's covariance, which is 0.4% within four cells and 1.1% anywhere.
 */
export const ALL_PASS = [0.18097, 0.54673, 0.8444, 0.97557] as const;

/** The slowest section's memory has died away after this many cells. */
const MEMORY_CELLS = 1000;

/** Moves the sections' memory on by one input, and gives the cell's two samples. */
export function filterStep(memory: number[], input: number): number[] {
  return [0, 1].map((chain) =>
    [chain, chain + 2].reduce((value, section) => {
      const output = ALL_PASS[section] * value + memory[section];
      memory[section] = value - ALL_PASS[section] * output;
      return output;
    }, input),
  );
}

/** Times four Gaussians, the memory of a filter that has run for ever: the Cholesky factor of its covariance. */
export function settledMemory(): Matrix {
  const size = ALL_PASS.length;
  const memory = new Array<number>(size).fill(0);
  const responses = Array.from({ length: MEMORY_CELLS }, (_, cell) => {
    filterStep(memory, Number(cell === 0));
    return [...memory];
  });
  const factor = new Matrix(size, size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = responses.reduce((sum, response) => sum + response[row] * response[column], 0);
      for (let at = 0; at < column; at++) rest -= factor.re[row * size + at] * factor.re[column * size + at];
      factor.re[row * size + column] =
        row === column ? Math.sqrt(rest) : rest / factor.re[column * size + column];
    }
  }
  return factor;
}

/**
 * For inputs that come again with the other sign after so many cells: the memory with which each such period starts,
 * from what one period leaves of an empty memory. With A the change of the memory over a period, it is −(1 + A)⁻¹.
 */
export function periodicMemory(cells: number): Matrix {
  const size = ALL_PASS.length;
  const responses = ALL_PASS.map((_, start) => {
    const memory = ALL_PASS.map((_, section): number => Number(section === start));
    const sum = [0, 0, 0, 0];
    for (let cell = 0; cell < MEMORY_CELLS; cell++) {
      const sign = cell % cells === 0 ? -((-1) ** (cell / cells)) : 0;
      for (let section = 0; section < size; section++) sum[section] += sign * memory[section];
      filterStep(memory, 0);
    }
    return sum;
  });
  return Matrix.real(size, size, (section, start) => responses[start][section]);
}
