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
  if (!log) return ticks(low, high, count);
  const sparseToDense = Math.log10(high / low) * 2 > count ? [[1], [1, 3]] : [[1, 2, 5]];
  const choices = sparseToDense.map((multiples) => logTicks(low, high, multiples, count));
  return choices.find((choice) => choice.length >= 3) ?? ticks(low, high, count);
}

function logTicks(low: number, high: number, multiples: number[], count: number): number[] {
  const every = Math.ceil(Math.log10(high / low) / (1.5 * count));
  return range(Math.floor(Math.log10(low)), Math.log10(high) + 1)
    .filter((exponent) => exponent % every === 0)
    .flatMap((exponent) => multiples.map((multiple) => Number(`${multiple}e${exponent}`)))
    .filter((tick) => tick >= low && tick <= high);
}
