import type { Scenario } from "../../scenario/schema";
import type { AccuracyRule, MapResult } from "../results";

/** The FCC's wireless E911 location accuracy rules. */
const E911_RULES: AccuracyRule[] = [
  rule("e911-handset", "E911 handset-based", [50, 67], [150, 90]),
  rule("e911-network", "E911 network-based", [100, 67], [300, 90]),
  rule("e911-indoor", "E911 indoor", [50, 80]),
];

function rule(id: string, name: string, ...limits: [radiusM: number, percentile: number][]): AccuracyRule {
  return {
    id,
    label: `${name}: ${limits.map(([radiusM, percentile]) => `${radiusM} m at ${percentile}%`).join(", ")}`,
    limits: limits.map(([radiusM, percentile]) => ({ radiusM, percentile })),
  };
}

export function accuracyRules({ targetM, percentile }: Scenario): AccuracyRule[] {
  return targetM === null ? E911_RULES : [...E911_RULES, rule("target", "Own target", [targetM, percentile])];
}

/** 1 where a point meets the rule, and 0 where it does not or has no fix. */
export function ruleLayer(
  map: Pick<MapResult, "errorM" | "errorMByPercentile">,
  { limits }: AccuracyRule,
): Float32Array {
  const passes = new Float32Array(map.errorM.length).fill(1);
  for (const { radiusM, percentile } of limits) {
    const errorsM = map.errorMByPercentile.get(percentile);
    if (!errorsM) throw new RangeError(`The map was not computed at ${percentile}%.`);
    for (let point = 0; point < passes.length; point++) {
      if (!(errorsM[point] <= radiusM)) passes[point] = 0;
    }
  }
  return passes;
}
