import type { Command } from "commander";
import type { Signal } from "../../signal/elements";
import { collect, jsonOption } from "../options";
import { formatFacts, formatTable, notify, printBlocks, printJson } from "../output";
import { count, labelled } from "../report";
import { checkSignalOutputs, type ListedElement, listElements, writeSignal } from "./signal-files";
import { addSignalFlags, signalFromFlags } from "./signal-flags";

const EXAMPLES = `
Examples:
  otdoa signal prs --cell-id 7 --rb 25 --subframe 1 --json
  otdoa signal all --length 10 --i-prs 2 --consecutive 2 --out frame.png --out frame.sigmf-meta
  otdoa signal prs --radio nr --scs 30 --bandwidth 100 --comb 4 --symbols 12 --out slot.png`;

export function registerSignal(program: Command): void {
  addSignalFlags(program.command("signal"))
    .description("list a signal's resource elements, draw its grid, or write its waveform")
    .option(
      "--out <file>",
      "write .csv, .svg, .png, or .sigmf-meta with its .sigmf-data; may be repeated",
      collect,
    )
    .addOption(jsonOption())
    .addHelpText("after", EXAMPLES)
    .action(runSignal);
}

async function runSignal(name: string, options: { out?: string[]; json?: boolean }): Promise<void> {
  const signal = signalFromFlags(name, options);
  const { request, title, subtitle, subframes } = signal;
  const outputs = checkSignalOutputs(options.out ?? [], signal);
  const elements = listElements(subframes);
  if (elements.length === 0) notify(whyEmpty(name.trim().toUpperCase(), signal));
  const files = await writeSignal(signal, outputs);
  if (options.json) {
    printJson({ ...request, subframes: subframes.map(({ elements: _, ...when }) => when), files, elements });
    return;
  }
  const facts = formatFacts(
    [
      ["Signal", title],
      ["Cell", subtitle],
      ["Elements", count(elements.length)],
    ],
    labelled("Wrote", files),
  );
  printBlocks(facts, files.length === 0 && elements.length > 0 ? elementTable(elements) : "");
}

function whyEmpty(name: string, { subframes }: Signal): string {
  if (name !== "PRS") return `The ${name} is sent in subframes 0 and 5 only.`;
  return subframes.some(({ kind }) => kind === "muted")
    ? "There is no PRS, since the occasion is muted."
    : "There is no PRS outside a positioning occasion. Change --frame, --subframe or --i-prs.";
}

function elementTable(elements: ListedElement[]): string {
  return formatTable([
    [
      "Signal",
      "Frame",
      elements[0].slot === undefined ? "Subframe" : "Slot",
      "Symbol",
      "Subcarrier",
      "Port",
      "Re",
      "Im",
    ],
    ...elements.map(({ signal, frame, subframe, slot, symbol, subcarrier, port, re, im }) => [
      signal,
      ...[frame, slot ?? subframe, symbol, subcarrier, port ?? ""].map(String),
      ...[re, im].map((part) => part.toFixed(4).replace(/^-(?=[0.]+$)/, "")),
    ]),
  ]);
}
