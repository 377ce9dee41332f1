import { basename } from "node:path";
import { InputError, listChoices, quote } from "../../common/errors";
import { textChunks } from "../../formats/chunks";
import { csvRow } from "../../formats/csv";
import {
  type DownlinkRequest,
  describeDownlink,
  type SignalElement,
  type Subframe,
} from "../../signal/lte/downlink";
import { resourceGrid } from "../../signal/lte/resource-grid";
import { SUBFRAMES_PER_FRAME } from "../../signal/lte/symbols";
import { checkWritable, type OutputFile, writeFiles } from "../files";

export type ListedElement = SignalElement & { frame: number; subframe: number };

const ENDINGS = [".csv", ".svg", ".png", ".sigmf-meta", ".sigmf-data"] as const;
const CSV_COLUMNS = ["symbol", "subcarrier", "re", "im", "port", "signal", "frame", "subframe"] as const;

interface Output {
  ending: (typeof ENDINGS)[number];
  /** For SigMF, the metadata and then the samples. */
  names: string[];
}

export function listElements(subframes: Subframe[]): ListedElement[] {
  return subframes.flatMap(({ frame, subframe, elements }) =>
    elements.map((element) => ({ ...element, frame, subframe })),
  );
}

/** What each `--out` asks for, once, if it can be made and written. */
export function checkSignalOutputs(paths: string[], { length }: DownlinkRequest): Output[] {
  const outputs = new Map(paths.map(outputOf).map((output) => [output.names[0], output]));
  for (const { ending, names } of outputs.values()) {
    if ((ending === ".svg" || ending === ".png") && length > SUBFRAMES_PER_FRAME) {
      throw new InputError(
        `--length: ${length} subframes are too many for a picture. Use at most ${SUBFRAMES_PER_FRAME}.`,
      );
    }
    checkWritable(names);
  }
  return [...outputs.values()];
}

function outputOf(path: string): Output {
  const ending = ENDINGS.find((known) => path.toLowerCase().endsWith(known));
  if (!ending) {
    throw new InputError(
      `--out: ${quote(basename(path))} has no ending that names a format. Use ${listChoices(ENDINGS)}.`,
    );
  }
  const stem = path.slice(0, -ending.length);
  return {
    ending,
    names: ending.startsWith(".sigmf") ? [`${stem}.sigmf-meta`, `${stem}.sigmf-data`] : [path],
  };
}

/** Returns the names of the files. */
export async function writeSignal(
  request: DownlinkRequest,
  subframes: Subframe[],
  outputs: Output[],
): Promise<string[]> {
  const files: OutputFile[] = [];
  for (const { ending, names } of outputs) {
    const contents = await contentsOf(ending, request, subframes);
    files.push(...names.map((name, index) => ({ name, chunks: contents[index] })));
  }
  await writeFiles(files);
  return files.map(({ name }) => name);
}

async function contentsOf(
  ending: Output["ending"],
  request: DownlinkRequest,
  subframes: Subframe[],
): Promise<OutputFile["chunks"][]> {
  if (ending === ".csv") return [csvChunks(listElements(subframes))];
  if (ending === ".svg" || ending === ".png") {
    const { svgDocument, svgToPng } = await import("../pictures");
    const { resourceGridSvg } = await import("../../plots/paper/resource-grid");
    const picture = { ...describeDownlink(request), metadata: request, subframes: resourceGrid(request) };
    const svg = resourceGridSvg(picture, { document: svgDocument() });
    return [[ending === ".svg" ? svg : await svgToPng(svg)]];
  }
  const { sigmfMetadata, sigmfSamples } = await import("../../formats/sigmf");
  return [[sigmfMetadata(request, subframes)], sigmfSamples(request, subframes)];
}

function* csvChunks(elements: ListedElement[]): Generator<string> {
  yield csvRow(CSV_COLUMNS);
  yield* textChunks(elements.length, (index) => csvRow(CSV_COLUMNS.map((column) => elements[index][column])));
}
