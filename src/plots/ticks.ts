import { range, ticks } from "d3-array";

/** A number as axes and labels show it: no float noise, a true minus, and no separator that reads as a decimal. */
export function formatNumber(value: number, digits = 10): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size !== 0 && (size < 1e-4 || size >= 1e8) ? rounded.toExponential() : String(rounded);
  return text.replace("e+", "e").replaceAll("-", "−");
}

/** About `count` round values from `low` to `high`. */
export function roundTicks([low, high]: readonly [number, number], log: boolean, count = 6): number[] {
  if (!(high > low)) return [low];
  const logarithmic = log ? logTicks(low, high, count) : [];
  return logarithmic.length >= 3 ? logarithmic : ticks(low, high, count);
}

function logTicks(low: number, high: number, count: number): number[] {
  const decades = Math.log10(high / low);
  const multiples = decades * 2 > count ? [1] : [1, 2, 5];
  const every = Math.ceil(decades / (1.5 * count));
  return range(Math.floor(Math.log10(low)), Math.log10(high) + 1)
    .filter((exponent) => exponent % every === 0)
    .flatMap((exponent) => multiples.map((multiple) => Number(`${multiple}e${exponent}`)))
    .filter((tick) => tick >= low && tick <= high);
}
