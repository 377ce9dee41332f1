import { InputError, listChoices, quote } from "../common/errors";
import { parseSettings } from "../scenario/parse";
import type { GivenSettings } from "../scenario/resolve";

const SWEEP_VERSION = 1;
const SWEEP_KEYS = ["version", "scenario", "vary"];
const MOST_MAPS = 100_000;

export interface Sweep {
  /** Only what the file gives, so that a preset that is varied can give the rest. */
  scenario: GivenSettings;
  /** Flag name → the values to try. */
  vary: Record<string, unknown[]>;
}

/** Part `index`, from 1, of `count`. */
export interface Shard {
  index: number;
  count: number;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Checks the form of a sweep whose `vary` may name the given flags. Their values are checked when applied. */
export function parseSweep(input: unknown, flags: readonly string[]): Sweep {
  if (!isRecord(input) || !isRecord(input.vary)) {
    throw new InputError(
      'a sweep needs "vary", such as {"vary": {"rb": [6, 25], "channel": ["EPA", "ETU"]}}.',
    );
  }
  if (input.version !== undefined && input.version !== SWEEP_VERSION) {
    throw new InputError(
      `version: this release reads ${SWEEP_VERSION}, not ${quote(input.version)}. Correct it, or update otdoa-lab.`,
    );
  }
  const unknown = Object.keys(input).find((key) => !SWEEP_KEYS.includes(key));
  if (unknown !== undefined)
    throw new InputError(`${quote(unknown)}: unknown key. Use ${listChoices(SWEEP_KEYS)}.`);
  return { scenario: parseSettings(input.scenario), vary: parseVary(input.vary, flags) };
}

function parseVary(input: Record<string, unknown>, flags: readonly string[]): Sweep["vary"] {
  const vary: Sweep["vary"] = {};
  for (const [key, values] of Object.entries(input)) {
    const flag = key.replace(/^--/, "").toLowerCase();
    if (!flags.includes(flag))
      throw new InputError(`vary: ${quote(key)} is not a flag's name. Use ${listChoices(flags)}.`);
    if (flag in vary) throw new InputError(`vary: ${flag} is there twice. Put its values in one list.`);
    if (!Array.isArray(values) || values.length === 0) {
      throw new InputError(`vary.${key}: ${quote(values)} is not valid. Use a list of one or more values.`);
    }
    vary[flag] = values;
  }
  const maps = Object.values(vary).reduce((product, values) => product * values.length, 1);
  if (maps > MOST_MAPS)
    throw new InputError(`vary: ${maps} maps are more than the limit of ${MOST_MAPS}. Split the sweep.`);
  return vary;
}

/** Every combination of the values, with the last flag changing fastest. */
export function combinations(vary: Sweep["vary"]): Record<string, unknown>[] {
  return Object.entries(vary).reduce<Record<string, unknown>[]>(
    (partial, [flag, values]) =>
      partial.flatMap((earlier) => values.map((value) => ({ ...earlier, [flag]: value }))),
    [{}],
  );
}

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text.trim())?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard: ${quote(text)} is not valid. Use I/N with I from 1 to N, such as 2/8.`);
}

/** Deals the items out in turn, so that each shard gets its share of the slow ones. */
export function shardOf<Item>(items: readonly Item[], { index, count }: Shard): Item[] {
  return items.filter((_, position) => position % count === index - 1);
}
