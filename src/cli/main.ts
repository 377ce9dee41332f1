import { CommanderError } from "commander";
import { InputError, messageOf } from "../common/errors";
import { notify, outputFailure } from "./output";
import { createProgram } from "./program";
import { errorCode } from "./system-errors";

const EXIT = { done: 0, failure: 1, wrongInput: 2 } as const;

/** Says what went wrong, once, and gives the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return EXIT.done;
    if (error.code !== "commander.help")
      notify(`otdoa: ${error.message.replace(/^error: /, "").replace("\n", " ")}`);
    return EXIT.wrongInput;
  }
  notify(`otdoa: ${process.env.OTDOA_DEBUG && error instanceof Error ? error.stack : messageOf(error)}`);
  return error instanceof InputError ? EXIT.wrongInput : EXIT.failure;
}

/** Waits for the pipes to drain, then exits whatever a driver or a thread still holds open. */
async function exit(status: number): Promise<never> {
  const drained = (stream: NodeJS.WriteStream): Promise<unknown> =>
    new Promise((resolve) => stream.write("", resolve));
  await Promise.all([drained(process.stdout), drained(process.stderr)]);
  process.exit(status);
}

process.stdout.on("error", (error) => {
  // A reader such as `head` may leave early.
  if (errorCode(error) !== "EPIPE") process.exit(report(outputFailure(error)));
});
process.stderr.on("error", () => {});
process.on("uncaughtException", (error) => exit(report(error)));

createProgram()
  .parseAsync()
  .then(() => EXIT.done, report)
  .then(exit);
