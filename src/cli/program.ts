import { Command } from "commander";
import { VERSION } from "../common/version";

export function createProgram(): Command {
  const program = new Command("otdoa")
    .description(
      "How accurately LTE OTDOA locates a phone: Monte Carlo timing errors and position-error maps.",
    )
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: () => {} });
  return program;
}
