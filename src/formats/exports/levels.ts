import { nice, range, ticks } from "d3-array";
import type { MapResult } from "../../study/results";

const LINEAR_LEVELS = 8;

/** Round levels from the largest down, which holds every fix, and the radii of the accuracy rules among them. */
export function contourLevelsM({ summary }: MapResult): number[] {
  const { min, max } = summary.errorM;
  if (min === null || max === null) return [];
  const decades = range(Math.floor(Math.log10(Math.max(min, 1e-3))), Math.log10(max) + 1);
  const round =
    max > 10 * min
      ? decades.flatMap((exponent) => [1, 2, 5].map((multiple) => Number(`${multiple}e${exponent}`)))
      : ticks(...nice(min, max, LINEAR_LEVELS), LINEAR_LEVELS);
  const top = round.find((level) => level >= max) ?? max;
  const radii = summary.rules.flatMap((rule) => rule.limits.map((limit) => limit.radiusM));
  const below = [...new Set([...round, ...radii])].filter((level) => level >= min && level < max);
  return [top, ...below.sort((first, second) => second - first)];
}
