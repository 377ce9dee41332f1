/**
 * A dense complex matrix in float64, row by row. Real input stays exactly real through every operation,
 * which is what lets the engines use real arithmetic for symmetric pilots.
 */
export class Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly re: Float64Array;
  readonly im: Float64Array;

  constructor(rows: number, columns: number) {
    this.rows = rows;
    this.columns = columns;
    this.re = new Float64Array(rows * columns);
    this.im = new Float64Array(rows * columns);
  }

  static real(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
    const matrix = new Matrix(rows, columns);
    for (let at = 0; at < rows * columns; at++) matrix.re[at] = entry(Math.floor(at / columns), at % columns);
    return matrix;
  }

  static diagonal(values: number[]): Matrix {
    return Matrix.real(values.length, values.length, (row, column) => (row === column ? values[row] : 0));
  }

  /** The parts one below the other. */
  static stack(parts: Matrix[]): Matrix {
    const rows = parts.reduce((sum, part) => sum + part.rows, 0);
    const stacked = new Matrix(rows, parts[0].columns);
    let at = 0;
    for (const part of parts) {
      stacked.re.set(part.re, at);
      stacked.im.set(part.im, at);
      at += part.re.length;
    }
    return stacked;
  }

  /** A copy of `count` rows. Rows past the end are zero. */
  rowRange(first: number, count: number): Matrix {
    const range = new Matrix(count, this.columns);
    range.re.set(this.re.subarray(first * this.columns, (first + count) * this.columns));
    range.im.set(this.im.subarray(first * this.columns, (first + count) * this.columns));
    return range;
  }

  adjoint(): Matrix {
    const adjoint = new Matrix(this.columns, this.rows);
    for (let row = 0; row < this.rows; row++) {
      for (let column = 0; column < this.columns; column++) {
        adjoint.re[column * this.rows + row] = this.re[row * this.columns + column];
        adjoint.im[column * this.rows + row] = -this.im[row * this.columns + column];
      }
    }
    return adjoint;
  }

  times(other: Matrix): Matrix {
    return new Matrix(this.rows, other.columns).addProduct(this, other, 1);
  }

  /** This times the adjoint of `other`: the inner product of every row here with every row there. */
  timesAdjoint(other: Matrix): Matrix {
    const product = new Matrix(this.rows, other.rows);
    const { re, im, columns } = this;
    for (let row = 0; row < this.rows; row++) {
      for (let otherRow = 0; otherRow < other.rows; otherRow++) {
        let sumRe = 0;
        let sumIm = 0;
        for (let a = row * columns, b = otherRow * columns; a < (row + 1) * columns; a++, b++) {
          sumRe += re[a] * other.re[b] + im[a] * other.im[b];
          sumIm += im[a] * other.re[b] - re[a] * other.im[b];
        }
        product.re[row * other.rows + otherRow] = sumRe;
        product.im[row * other.rows + otherRow] = sumIm;
      }
    }
    return product;
  }

  /** Adds `factor` × left × right in place. */
  addProduct(left: Matrix, right: Matrix, factor: number): this {
    const { re, im, columns } = this;
    for (let row = 0; row < this.rows; row++) {
      for (let inner = 0; inner < left.columns; inner++) {
        const leftRe = factor * left.re[row * left.columns + inner];
        const leftIm = factor * left.im[row * left.columns + inner];
        for (let a = row * columns, b = inner * columns; a < (row + 1) * columns; a++, b++) {
          re[a] += leftRe * right.re[b] - leftIm * right.im[b];
          im[a] += leftRe * right.im[b] + leftIm * right.re[b];
        }
      }
    }
    return this;
  }

  /** Removes from every row, in place, its part along the orthonormal rows of `basis`, and returns those parts. */
  removeSpanOf(basis: Matrix): Matrix {
    const parts = this.timesAdjoint(basis);
    this.addProduct(parts, basis, -1);
    return parts;
  }

  rowNorms(): number[] {
    return Array.from({ length: this.rows }, (_, row) => {
      let sum = 0;
      for (let at = row * this.columns; at < (row + 1) * this.columns; at++) {
        sum += this.re[at] * this.re[at] + this.im[at] * this.im[at];
      }
      return Math.sqrt(sum);
    });
  }

  largestRowNorm(): number {
    return this.rowNorms().reduce((largest, norm) => Math.max(largest, norm), 0);
  }
}
