// gpu.js has no structs, no local arrays, and vectorises no helper function. So a complex vector is a set
// of variables, such as gain0Re and gain0Im, and these functions write out the work on each of them.

/** The names of a complex vector's entries, without Re and Im. */
export type Vector = string[];

export function vector(name: string, length: number): Vector {
  return Array.from({ length }, (_, index) => `${name}${index}`);
}

export function lines<Item>(items: readonly Item[], line: (item: Item, index: number) => string): string {
  return items.map(line).join("\n");
}

/** One line for the real part of every entry, and one for the imaginary part. */
export function eachPart(
  entries: Vector,
  line: (name: string, index: number, part: string) => string,
): string {
  return lines(entries, (entry, index) => lines(["Re", "Im"], (part) => line(entry + part, index, part)));
}

export function declare(entries: Vector): string {
  return eachPart(entries, (name) => `let ${name} = 0;`);
}

export function clear(entries: Vector): string {
  return eachPart(entries, (name) => `${name} = 0;`);
}

/** Declares real variables. */
export function reals(names: string[]): string {
  return lines(names, (name) => `let ${name} = 0;`);
}

/** Of a complex variable. */
export function magnitude(entry: string): string {
  return `Math.sqrt(${entry}Re * ${entry}Re + ${entry}Im * ${entry}Im)`;
}

/** The sum of the variables, each times its number. */
export function weightedSum(weights: ArrayLike<number>, names: string[]): string {
  return names.map((name, at) => `(${weights[at].toFixed(9)}) * ${name}`).join(" + ");
}

/**
 * For the open trials, adds to `sums` the matrix that starts at `model[start]`, times `factors`. The rows are a loop,
 * through which the sums rotate, since a read of `model` is much code in WebGL, and all of them overwhelm compilers.
 */
export function addProduct(sums: Vector, start: string, factors: Vector, isComplex: boolean): string {
  const load = (part: number): string =>
    lines(factors, (_, column) => `entry${column} = model[rowAt + ${2 * column + part}];`);
  const dot = (part: string): string =>
    factors.map((factor, column) => `entry${column} * ${factor}${part}`).join(" + ");
  const rotated = [...sums.slice(1), "sum"];
  return `
    for (let row = 0; row < ${sums.length}; row++) {
      const rowAt = ${start} + ${2 * factors.length} * row;
      if (isOpen) {
        ${load(0)}
        ${eachPart(["sum"], (name, _, part) => `${name} = ${sums[0]}${part} + ${dot(part)};`)}
        ${isComplex ? `${load(1)} sumRe -= ${dot("Im")}; sumIm += ${dot("Re")};` : ""}
        ${eachPart(sums, (name, at, part) => `${name} = ${rotated[at]}${part};`)}
      }
    }`;
}

/** c₀ + x (c₁ + x (…)), by Horner's rule. */
export function horner(coefficients: string[], x: string): string {
  return coefficients.reduceRight((higher, coefficient) => `${coefficient} + ${x} * (${higher})`);
}
