/** Wrong input. The message names the field, the value and the remedy; the command line exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** An engine is missing or has failed; the command line exits with 1. */
export class EngineError extends Error {
  override readonly name = "EngineError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const LONGEST_QUOTE = 60;

/** A user's value as it appears in a message: quoted, and cut if long. */
export function quote(value: unknown): string {
  const text = typeof value === "object" || typeof value === "string" ? toJson(value) : String(value);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

function toJson(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    return "the value";
  }
}

/** "a, b or c". */
export function listChoices(choices: readonly unknown[]): string {
  return choices.length < 2 ? choices.join("") : `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
}
