import type { Command } from "commander";
import {
  type DownlinkRequest,
  describeDownlink,
  downlinkSubframes,
  type Subframe,
} from "../../signal/lte/downlink";
import { collect, jsonOption } from "../options";
import { formatFacts, formatTable, notify, printBlocks, printJson } from "../output";
import { count, labelled } from "../report";
import { checkSignalOutputs, type ListedElement, listElements, writeSignal } from "./signal-files";
import { addSignalFlags, requestFromFlags } from "./signal-flags";

const EXAMPLES = `
Examples:
  otdoa signal prs --cell-id 7 --rb 25 --subframe 1 --json
  otdoa signal all --length 10 --i-prs 2 --consecutive 2 --out frame.png --out frame.sigmf-meta`;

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

async function runSignal(signal: string, options: { out?: string[]; json?: boolean }): Promise<void> {
  const request = requestFromFlags(signal, options);
  const outputs = checkSignalOutputs(options.out ?? [], request);
  const subframes = downlinkSubframes(request);
  const elements = listElements(subframes);
  if (elements.length === 0) notify(whyEmpty(request, subframes));
  const files = await writeSignal(request, subframes, outputs);
  if (options.json) {
    const kinds = subframes.map(({ frame, subframe, kind }) => ({ frame, subframe, kind }));
    printJson({ ...request, subframes: kinds, files, elements });
    return;
  }
  const { title, subtitle } = describeDownlink(request);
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

function whyEmpty({ signals }: DownlinkRequest, subframes: Subframe[]): string {
  if (signals[0] !== "PRS") return `The ${signals[0]} is sent in subframes 0 and 5 only.`;
  return subframes.some(({ kind }) => kind === "muted")
    ? "There is no PRS, since the occasion is muted."
    : "There is no PRS outside a positioning occasion. Change --frame, --subframe or --i-prs.";
}

function elementTable(elements: ListedElement[]): string {
  return formatTable([
    ["Signal", "Frame", "Subframe", "Symbol", "Subcarrier", "Port", "Re", "Im"],
    ...elements.map(({ signal, frame, subframe, symbol, subcarrier, port, re, im }) => [
      signal,
      ...[frame, subframe, symbol, subcarrier, port ?? ""].map(String),
      ...[re, im].map((part) => part.toFixed(4).replace(/^-(?=[0.]+$)/, "")),
    ]),
  ]);
}
