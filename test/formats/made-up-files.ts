import { strToU8, zipSync } from "fflate";

export const zip = (files, level = 6) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries(files).map(([name, data]) => [name, typeof data === "string" ? strToU8(data) : data]),
      ),
      { level, mtime: "2020-01-01" },
    ),
  );

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** Each sheet is a list of rows, or the XML within its `worksheet`. Text goes into shared strings, as in Excel. */
export function workbook(sheets, strings = []) {
  const cell = (text, address) =>
    /^-?[\d.]+$/.test(text)
      ? `<c r="${address}"><v>${text}</v></c>`
      : text && `<c r="${address}" t="s"><v>${strings.push(`<t>${escaped(text)}</t>`) - 1}</v></c>`;
  const row = (cells, index) =>
    `<row r="${index + 1}">${cells.map((text, column) => cell(text, String.fromCharCode(65 + column) + (index + 1))).join("")}</row>`;
  const names = Object.keys(sheets);
  const files = Object.values(sheets).map((rows, index) => [
    `xl/worksheets/sheet${index}.xml`,
    `<worksheet>${typeof rows === "string" ? rows : `<sheetData>${rows.map(row).join("")}</sheetData>`}</worksheet>`,
  ]);
  return zip({
    ...Object.fromEntries(files),
    "xl/workbook.xml": `<workbook><sheets>${names.map((name, index) => `<sheet name="${name}" r:id="r${index}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, index) => `<Relationship Id="r${index}" Type="x/worksheet" Target="worksheets/sheet${index}.xml"/>`).join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((runs) => `<si>${runs}</si>`).join("")}</sst>`,
  });
}

export const kml = (...content) =>
  `<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${content.join("\n")}</Document></kml>`;

export function placemark(coordinates, { name = "", ...data } = {}, more = "") {
  const fields = Object.entries(data).map(
    ([key, value]) => `<Data name="${key}"><value>${value ?? ""}</value></Data>`,
  );
  return `<Placemark><name>${escaped(name)}</name>${more}<ExtendedData>${fields.join("")}</ExtendedData><Point><coordinates>${coordinates}</coordinates></Point></Placemark>`;
}
