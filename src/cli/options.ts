import { Option } from "commander";
import { InputError, listChoices, quote } from "../common/errors";
import { ENGINE_NAMES, type EngineChoice } from "../engines/engine";
import { parseDecimal } from "../scenario/flags";

/** What `engineOption` and `jsonOption` put into a command's options. */
export interface CommonOptions {
  engine: EngineChoice;
  json?: boolean;
}

const ENGINE_CHOICES: readonly EngineChoice[] = ["auto", ...ENGINE_NAMES];

export const parseEngine = choiceParser("--engine", ENGINE_CHOICES);

export function engineOption(): Option {
  return new Option("--engine <name>", `${listChoices(ENGINE_CHOICES)}; only auto falls back`)
    .default("auto")
    .argParser(parseEngine);
}

export function jsonOption(): Option {
  return new Option("--json", "print one JSON object");
}

/** A parser for one of a few values, in any letter case. */
function choiceParser<Choice extends string | number>(
  flag: string,
  choices: readonly Choice[],
): (text: string) => Choice {
  return (text) => {
    const choice = choices.find((known) => String(known).toLowerCase() === text.trim().toLowerCase());
    if (choice === undefined)
      throw new InputError(`${flag}: ${quote(text)} is not valid. Use ${listChoices(choices)}.`);
    return choice;
  };
}

/** A parser for a number within a range, ends included. */
export function numberParser(
  flag: string,
  range: { min: number; max: number; whole?: boolean },
): (text: string) => number {
  const { min, max, whole } = range;
  return (text) => {
    const value = parseDecimal(text);
    if (value !== undefined && value >= min && value <= max && (!whole || Number.isInteger(value)))
      return value;
    const noun = whole ? "a whole number" : "a number";
    throw new InputError(`${flag}: ${quote(value ?? text)} is not valid. Use ${noun} from ${min} to ${max}.`);
  };
}

/** The parser of a flag that may be given several times. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}
