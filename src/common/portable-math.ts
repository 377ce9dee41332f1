// Math.sin and its kin differ in the last bit between JavaScript engines. Where a basis is not unique, that bit
// picks one, and with it the trials that a seed gives. These use only operations that IEEE 754 fixes exactly.

/** The ratios between the terms of Taylor's series, from x³¹ down. That is rounding error over half a turn. */
const TERM_RATIOS = Float64Array.from({ length: 15 }, (_, at) => 1 / ((31 - 2 * at) * (30 - 2 * at)));

export function sin(angleRad: number): number {
  const x = angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));
  let sum = 1;
  for (let at = 0; at < TERM_RATIOS.length; at++) sum = 1 - sum * (x * x * TERM_RATIOS[at]);
  return x * sum;
}

export function cos(angleRad: number): number {
  return sin(angleRad + Math.PI / 2);
}
