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
  const ticks = log ? logTicks(low, high, count) : [];
  return ticks.length >= 3 ? ticks : linearTicks(low, high, count);
}

function linearTicks(low: number, high: number, count: number): number[] {
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade * Math.SQRT2 >= rough) ?? 10);
  return wholeNumbers(low / step, high / step).map((index) => Number((index * step).toPrecision(14)));
}

function logTicks(low: number, high: number, count: number): number[] {
  const decades = Math.log10(high / low);
  const multiples = decades * 2 > count ? [1] : [1, 2, 5];
  const every = Math.ceil(decades / (1.5 * count));
  return wholeNumbers(Math.floor(Math.log10(low)), Math.log10(high))
    .filter((exponent) => exponent % every === 0)
    .flatMap((exponent) => multiples.map((multiple) => Number(`${multiple}e${exponent}`)))
    .filter((tick) => tick >= low && tick <= high);
}

function wholeNumbers(from: number, to: number): number[] {
  const first = Math.ceil(from - 1e-9);
  return Array.from({ length: Math.floor(to + 1e-9) - first + 1 }, (_, index) => first + index);
}
