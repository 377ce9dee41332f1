import { type Channel, channelLabel, type TableTap, takesDelaySpread } from "../../channel/profiles";
import { InputError, listChoices } from "../../common/errors";
import { RESOURCE_BLOCKS } from "../../signal/lte/numerology";
import { isNrRb, NR_RB } from "../../signal/nr/numerology";
import { type ResourceSettings, resourceOf, symbolCountsOf } from "../../signal/nr/prs-pattern";
import type { RadioName } from "../../signal/radio";

interface SignalGroup extends ResourceSettings {
  radio: RadioName;
  channel: Channel;
  rb: number;
  delaySpreadNs: number | null;
}

/** The settings of the group that the radio or the channel leaves without effect, each with the reason and the remedy. */
export function idleSignalSettings({ radio, channel }: SignalGroup): Record<string, string> {
  const onlyNr = "belongs to NR, and the radio is LTE. Use --radio nr, or leave it out";
  const onlyLte = "belongs to LTE, and the radio is NR. Use --radio lte, or leave it out";
  return {
    ...(radio === "lte"
      ? { scsKHz: onlyNr, comb: onlyNr, symbols: onlyNr }
      : { cyclicPrefix: onlyLte, antennaPorts: onlyLte }),
    ...(!takesDelaySpread(channel) && {
      delaySpreadNs: `does not change the delays of ${channelLabel(channel)}. Use TDL-A to TDL-E or taps with normalised delays, or leave it out`,
    }),
  };
}

/** Refuses values that are each valid, but not together. */
export function checkSignal(settings: SignalGroup): void {
  const { radio, channel, rb } = settings;
  const { comb, symbols } = resourceOf(settings);
  const idle = idleSignalSettings(settings);
  for (const key of ["scsKHz", "comb", "symbols", "delaySpreadNs"] as const) {
    if (idle[key] && settings[key] !== null) throw new InputError(`${key}: ${settings[key]} ${idle[key]}.`);
  }
  if (radio === "lte" && !RESOURCE_BLOCKS.some((valid) => valid === rb)) {
    throw new InputError(
      `rb: ${rb} is not valid for LTE. Use ${listChoices(RESOURCE_BLOCKS)}, or --radio nr.`,
    );
  }
  if (radio === "nr" && !isNrRb(rb)) {
    throw new InputError(`rb: ${rb} is not valid for NR. Use ${NR_RB.inWords}.`);
  }
  if (radio === "nr" && !symbolCountsOf(comb).includes(symbols)) {
    throw new InputError(
      `symbols: ${symbols} does not go with comb ${comb}. Use ${listChoices(symbolCountsOf(comb))}, or another comb.`,
    );
  }
  if (typeof channel !== "string") checkTaps(channel);
}

export function checkTaps(taps: TableTap[]): void {
  const key = taps[0].normalisedDelay === undefined ? "delayNs" : "normalisedDelay";
  const delays = taps.map((tap, index) => {
    const delay = tap[key];
    if (tap.delayNs !== undefined && tap.normalisedDelay !== undefined) {
      throw new InputError(`channel[${index}]: it has two delays. Use delayNs or normalisedDelay, not both.`);
    }
    if (delay !== undefined) return delay;
    throw new InputError(
      `channel[${index}].${key}: a value is missing. Use delayNs in every tap, or normalisedDelay in every tap.`,
    );
  });
  const firstFixed = taps.findIndex((tap) => tap.fixed);
  const earliest = Math.min(...delays);
  const wrong = taps.findIndex((tap, index) => tap.fixed && (index > firstFixed || delays[index] > earliest));
  if (wrong >= 0) {
    throw new InputError(
      `channel[${wrong}].fixed: only the direct path can be fixed. Use it for one tap, the earliest.`,
    );
  }
}
