export type CsvValue = string | number | boolean | null | undefined;

/**
 * One cell of a CSV file (RFC 4180). A missing or unbounded value is empty.
 * Text that a spreadsheet would run as a formula gets a leading apostrophe.
 */
export function csvCell(value: CsvValue): string {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : "";
  const text = String(value ?? "");
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  // Spreadsheets in many locales split at semicolons and tabs too.
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvRow(values: readonly CsvValue[]): string {
  return `${values.map(csvCell).join(",")}\n`;
}
