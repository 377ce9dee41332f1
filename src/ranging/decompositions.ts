import { Matrix } from "./matrix";

/** Eigenvalues below this are rounding noise, for the matrices of norm near 1 that occur here. */
const NEGLIGIBLE_POWER = 1e-12;
const MOST_JACOBI_SWEEPS = 40;

/** Of a Hermitian matrix, largest first: `vectors` × matrix × `vectors`ᴴ is diagonal (cyclic Jacobi). */
export function eigen(hermitian: Matrix): { values: number[]; vectors: Matrix } {
  const size = hermitian.rows;
  const work = hermitian.rowRange(0, size);
  const vectors = Matrix.diagonal(new Array(size).fill(1));
  const tolerance = 1e-17 * work.largestRowNorm();
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_JACOBI_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const [re, im] = [work.re[p * size + q], work.im[p * size + q]];
        const magnitude = Math.sqrt(re * re + im * im);
        if (magnitude <= tolerance) continue;
        const gap = (work.re[p * size + p] - work.re[q * size + q]) / (2 * magnitude);
        const tangent = (gap < 0 ? -1 : 1) / (Math.abs(gap) + Math.sqrt(gap * gap + 1));
        const cosine = 1 / Math.sqrt(tangent * tangent + 1);
        const sine = (tangent * cosine) / magnitude;
        rotate(work, p * size, q * size, 1, cosine, sine * re, sine * im);
        rotate(work, p, q, size, cosine, sine * re, -sine * im);
        rotate(vectors, p * size, q * size, 1, cosine, sine * re, sine * im);
        rotated = true;
      }
    }
  }
  const diagonal = Array.from({ length: size }, (_, at) => work.re[at * size + at]);
  const order = [...diagonal.keys()].sort((a, b) => diagonal[b] - diagonal[a]);
  return {
    values: order.map((at) => (diagonal[at] > NEGLIGIBLE_POWER ? diagonal[at] : 0)),
    vectors: Matrix.stack([new Matrix(0, size), ...order.map((at) => vectors.rowRange(at, 1))]),
  };
}

/** Replaces two rows or columns (a, b) with (c a + s b, c b − s* a). */
function rotate(
  matrix: Matrix,
  a0: number,
  b0: number,
  stride: number,
  c: number,
  sRe: number,
  sIm: number,
): void {
  const { re, im } = matrix;
  for (let step = 0, a = a0, b = b0; step < matrix.rows; step++, a += stride, b += stride) {
    const aRe = re[a];
    const aIm = im[a];
    re[a] = c * aRe + sRe * re[b] - sIm * im[b];
    im[a] = c * aIm + sRe * im[b] + sIm * re[b];
    re[b] = c * re[b] - sRe * aRe - sIm * aIm;
    im[b] = c * im[b] - sRe * aIm + sIm * aRe;
  }
}

/**
 * The singular value decomposition: `rotation` × matrix = diag(√`powers`) × `directions`.
 * The rows of `directions` are orthonormal, or zero where the power is.
 */
export function principalRows(matrix: Matrix): { powers: number[]; rotation: Matrix; directions: Matrix } {
  const { values: powers, vectors: rotation } = eigen(matrix.timesAdjoint(matrix));
  const inverseNorms = Matrix.diagonal(powers.map((power) => (power > 0 ? 1 / Math.sqrt(power) : 0)));
  return { powers, rotation, directions: inverseNorms.times(rotation).times(matrix) };
}

/** Orthonormal rows that span every row to within `tolerance` (Gram-Schmidt with pivoting). */
export function spanningRows(matrix: Matrix, tolerance: number): Matrix {
  const rest = matrix.rowRange(0, matrix.rows);
  const basis = [new Matrix(0, matrix.columns)];
  for (let count = 0; count < matrix.rows; count++) {
    const norms = rest.rowNorms();
    const pivot = norms.reduce((best, norm, row) => (norm > norms[best] ? row : best), 0);
    if (norms[pivot] <= tolerance) break;
    const direction = Matrix.diagonal([1 / norms[pivot]]).times(rest.rowRange(pivot, 1));
    rest.removeSpanOf(direction);
    basis.push(direction);
  }
  return Matrix.stack(basis);
}
