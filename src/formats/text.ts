import { analyse } from "chardet";
import { InputError } from "../common/errors";
import { unzipped } from "./unzip";

export interface DecodedText {
  text: string;
  /** The code page, where the file was not Unicode and it had to be guessed. */
  guessedEncoding?: string;
}

const SAMPLE_BYTES = 1 << 16;
const WESTERN = "windows-1252";
/** Out of 100. A few accented names say little, so another Latin code page must win by this much. */
const CONFIDENCE_LEAD = 10;

/** A file's text, whether gzipped or not, in UTF-8, UTF-16 or a code page. `source` names it in messages. */
export function decodeText(file: Uint8Array, source: string): DecodedText {
  const bytes = unzipped(file, source);
  refuseArchives(bytes, source);
  const decoded = decodeUnicode(bytes) ?? decodeCodePage(bytes);
  if (decoded.text.slice(0, SAMPLE_BYTES).includes("\0")) {
    throw new InputError(`${source} is not text in UTF-8, UTF-16 or a code page. Save it as UTF-8.`);
  }
  // Saving a file again can double its byte-order mark, and DOS tools end a file with Ctrl-Z.
  const text = decoded.text.replace(/^\uFEFF+/, "");
  return { ...decoded, text: text.endsWith("\x1a") ? text.slice(0, -1) : text };
}

function refuseArchives(bytes: Uint8Array, source: string): void {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (start === "PK\x03\x04" || start === "\xd0\xcf\x11\xe0") {
    throw new InputError(`${source} is a workbook or a zip file. Save the sheet as CSV, or unpack the file.`);
  }
}

function decodeUnicode(bytes: Uint8Array): DecodedText | undefined {
  const wide = utf16Order(bytes);
  try {
    return { text: new TextDecoder(wide ?? "utf-8", { fatal: !wide }).decode(bytes) };
  } catch {
    return undefined;
  }
}

/** By the byte-order mark, or else by where the zero bytes of digits and separators fall. */
function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const mostlyZero = (parity: number): boolean =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length > sample.length / 4;
  if (mostlyZero(1)) return "utf-16le";
  return mostlyZero(0) ? "utf-16be" : undefined;
}

function decodeCodePage(bytes: Uint8Array): DecodedText {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 100);
  const decoder = guessDecoder(bytes.subarray(start, start + SAMPLE_BYTES));
  // Without `stream`, some releases of Node read windows-1252 as Latin-1.
  return { text: decoder.decode(bytes, { stream: true }), guessedEncoding: decoder.encoding };
}

function guessDecoder(sample: Uint8Array): TextDecoder {
  const matches = analyse(sample).filter(({ name }) => !name.startsWith("UTF") && decoderFor(name));
  const western = matches.find(({ name }) => decoderFor(name)?.encoding === WESTERN)?.confidence ?? 0;
  const best = matches.find(({ confidence }) => confidence > western + CONFIDENCE_LEAD);
  return (best && decoderFor(best.name)) ?? new TextDecoder(WESTERN);
}

function decoderFor(encoding: string): TextDecoder | undefined {
  try {
    return new TextDecoder(encoding);
  } catch {
    return undefined;
  }
}
