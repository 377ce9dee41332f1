import { InputError, listChoices, quote } from "../common/errors";
import { type RadioSettings, rbOfChannelWidth } from "../signal/radio";
import { parseSettings } from "./parse";
import type { GivenSettings } from "./resolve";
import { SETTINGS, type Setting } from "./settings";

/** The settings that have a command-line flag. `--bandwidth` is a second way to give `rb`. */
export const FLAG_SETTINGS: readonly (Setting & { flag: string })[] = SETTINGS.filter(
  (setting): setting is Setting & { flag: string } => setting.flag !== undefined,
);

/** A decimal number as typed, or undefined. Unlike `Number`, it refuses "", "0x10" and "Infinity". */
export function parseDecimal(text: string): number | undefined {
  const plain = text.trim().replace("−", "-");
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** What was typed, as a number if it is one. Other text is left for the schema to take or refuse. */
export function numberOrText(text: string): number | string {
  return parseDecimal(text) ?? text.trim();
}

/**
 * The setting that a flag stands for, checked; none for null. The value is text as typed, or JSON from a sweep file.
 * A bandwidth is one of `radio`.
 */
export function settingFromFlag(flag: string, value: unknown, radio: RadioSettings = {}): GivenSettings {
  if (flag === "bandwidth") return value === null ? {} : { rb: rbFromBandwidth(value, radio) };
  const setting = FLAG_SETTINGS.find((candidate) => candidate.flag === flag);
  if (!setting) {
    const flags = ["bandwidth", ...FLAG_SETTINGS.map((known) => known.flag)];
    throw new InputError(`${quote(flag)} is not a scenario flag. Use ${listChoices(flags)}.`);
  }
  const { key } = setting;
  try {
    return parseSettings({ [key]: typeof value === "string" ? fromText(setting, value) : value });
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message.replace(key, `--${flag}`)) : error;
  }
}

function fromText(setting: Setting, text: string): unknown {
  return setting.kind === "structure" ? text.split(",").map(numberOrText) : numberOrText(text);
}

function rbFromBandwidth(value: unknown, radio: RadioSettings): number {
  const channelMHz = typeof value === "string" ? parseDecimal(value.replace(/mhz$/i, "")) : value;
  return rbOfChannelWidth(radio, channelMHz ?? value);
}
