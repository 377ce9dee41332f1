import { horner, lines, reals, type Vector } from "./source-text";

// The twin of shaders/random.wgsl: the same counters give the same numbers.

export const DRAW = {
  head: 0,
  headSplit: 2,
  spread: 5,
  memory: 6,
  innovation: 0x100,
  moreGains: 0x200,
  tapGains: 0x1000,
  clusterDelays: 0x1100,
  clusterShadowing: 0x1200,
} as const;
export const COUNTER_NOISE = 0x100000;

export const WORDS = ["wordX", "wordY", "wordZ", "wordW"];

/** gpu.js makes every local variable a float, so these integers are arguments that the kernel overwrites. */
export const INTEGER_VARIABLES = [...WORDS, "key", "trial", "draw"];

export const RANDOM_VARIABLES = reals([
  "scaled",
  "shift",
  "octaves",
  "radius",
  "angle",
  "square",
  "sine",
  "cosine",
]);

/** In WebGL, gpu.js works out ^ and >>> bit by bit, and only for positive numbers. */
export const FOLD_GLSL = "int foldWord(int word) { return word ^ int(uint(word) >> 16); }";

const STIR = `
  wordX = wordX + wordY * wordW;
  wordY = wordY + wordZ * wordX;
  wordZ = wordZ + wordX * wordY;
  wordW = wordW + wordY * wordZ;`;

/** pcg4d of (seed, key, trial, `counter`), into the four words. */
export function hash(counter: string, inWebGl: boolean): string {
  return `
    ${lines(["seed", "key", "trial", counter], (input, at) => `${WORDS[at]} = ${input} * 1664525 + 1013904223;`)}
    ${STIR}
    ${lines(WORDS, (word) => `${word} = ${inWebGl ? `foldWord(${word})` : `${word} ^ (${word} >>> 16)`};`)}
    ${STIR}`;
}

/** Taylor's series in the half angle's square, from the term of that power on. To float32 precision up to π/2. */
function taylor(firstPower: number): string {
  const factorial = (count: number): number => (count > 1 ? count * factorial(count - 1) : 1);
  const terms = [0, 1, 2, 3, 4, 5, 6].map((at) => `(${(-1) ** at / factorial(firstPower + 2 * at)})`);
  return horner(terms, "square");
}

/** Sets `radius` to the square root of −ln(u) for a word's u in (0, 1]: powers of 2 bring u to [√½, √2), where a series holds. */
export function radiusOf(word: string): string {
  const series = horner(["2.0", ...[3, 5, 7, 9].map((power) => `${2 / power}`)], "square");
  return `
    scaled = Math.abs(${word} + 0.5) * ${2 ** -31};
    octaves = 0;
    ${lines(
      [16, 8, 4, 2, 1, 1],
      (count) => `
        shift = scaled < ${Math.SQRT2 * 2 ** -count} ? 1 : 0;
        scaled += shift * ${2 ** count - 1} * scaled;
        octaves += shift * ${count};`,
    )}
    scaled = (scaled - 1) / (scaled + 1);
    square = scaled * scaled;
    radius = Math.sqrt(Math.abs(octaves * ${Math.LN2} - scaled * (${series})));`;
}

/** Sets `cosine` and `sine` for twice this angle, which is at most π/2. */
export function turn(halfAngle: string): string {
  return `
    angle = ${halfAngle};
    square = angle * angle;
    sine = angle * (${taylor(1)});
    cosine = ${taylor(0)};
    angle = 2 * sine * cosine;
    cosine = cosine * cosine - sine * sine;
    sine = angle;`;
}

/** The same for a word's uniform angle. */
export function turnOf(word: string): string {
  return turn(`${word} * ${Math.PI * 2 ** -32}`);
}

/**
 * Four complex Gaussians of unit power for the current `draw` (Box-Muller). Math.log and Math.sin would leave
 * WebAssembly for every lane, and the sine has no stated precision in WebGL, so both go through series.
 */
export function gaussians(entries: Vector, inWebGl: boolean): string {
  return `
    ${hash("(2 * draw)", inWebGl)}
    ${lines(entries, (entry, at) => `${radiusOf(WORDS[at])} ${entry}Im = radius;`)}
    ${hash("(2 * draw + 1)", inWebGl)}
    ${lines(entries, (entry, at) => `${turnOf(WORDS[at])} ${entry}Re = ${entry}Im * cosine; ${entry}Im *= sine;`)}`;
}
