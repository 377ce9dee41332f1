import { channelLabel, NOMINAL_DELAY_SPREAD_NS, takesDelaySpread } from "../channel/profiles";
import { resourceOf } from "../signal/nr/prs-pattern";
import { bandwidthsOf, combOf, prsBandHz, type RadioSettings } from "../signal/radio";
import type { Scenario } from "./schema";

type Bandwidth = RadioSettings & { rb: number };

/** Such as "ETU" or "TDL-A at 30 ns". */
export function multipathLabel({ channel, delaySpreadNs }: Scenario): string {
  const spread = takesDelaySpread(channel) ? ` at ${delaySpreadNs ?? NOMINAL_DELAY_SPREAD_NS} ns` : "";
  return channelLabel(channel) + spread;
}

/** The width of the channel that the PRS fills, or else of the PRS itself. */
export function widthMHz(settings: Bandwidth): number {
  const filled = bandwidthsOf(settings).find(({ rb }) => rb === settings.rb);
  return filled?.channelMHz ?? Number((prsBandHz(settings) / 1e6).toPrecision(3));
}

/** Such as "20 MHz (100 RB)". */
export function bandwidthLabel(settings: Bandwidth): string {
  return `${widthMHz(settings)} MHz (${settings.rb} RB)`;
}

/** The PRS that one measurement adds up, such as "2 subframes" or "30 kHz, comb 6, 6 symbols". */
export function pilotsLabel(scenario: Scenario): string {
  const { radio, subframes } = scenario;
  const counted = (count: number, noun: string): string => `${count} ${noun}${count > 1 ? "s" : ""}`;
  if (radio === "lte") return subframes === 0 ? "one symbol" : counted(subframes, "subframe");
  const { scsKHz, comb, symbols } = resourceOf(scenario);
  const repeats = subframes > 1 ? ` in each of ${subframes} slots` : "";
  return `${scsKHz} kHz, comb ${comb}, ${counted(symbols, "symbol")}${repeats}`;
}

/** `reuse-6` stands for the radio's own comb. */
export function interferenceLabel(scenario: Scenario): string {
  const { interference } = scenario;
  const comb = combOf(scenario);
  return interference === "reuse-6" && comb !== 6 ? `reuse by comb ${comb}` : interference;
}
