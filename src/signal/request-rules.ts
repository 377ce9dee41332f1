import { InputError, listChoices, quote } from "../common/errors";

export interface Rule {
  /** The valid values in words. */
  accepts: string;
  /** The value as the standard's functions take it; undefined if it is wrong. */
  read: (value: unknown) => unknown;
}

/** How a message names a setting: by its key, or by its flag. */
export type Namer = (key: string) => string;

export function oneOf(choices: readonly (string | number)[]): Rule {
  const plain = (value: unknown): unknown => (typeof value === "string" ? value.trim().toLowerCase() : value);
  return {
    accepts: listChoices(choices),
    read: (value) => choices.find((choice) => choice === plain(value)),
  };
}

export function wholeBetween(low: number, high: number): Rule {
  const isValid = (value: unknown): boolean =>
    Number.isInteger(value) && Number(value) >= low && Number(value) <= high;
  return {
    accepts: `a whole number from ${low} to ${high}`,
    read: (value) => (isValid(value) ? value : undefined),
  };
}

export function readBy({ read, accepts }: Rule, value: unknown, name: string): unknown {
  const known = read(value);
  if (known !== undefined) return known;
  throw new InputError(`${name}: ${quote(value)} is not valid. Use ${accepts}.`);
}
