// A row is { what, samples, unit, atLeast or atMost, detail } or, for a part that broke off, { what, failure }.
import { availableParallelism, cpus } from "node:os";
import { basename } from "node:path";
import { extent, median } from "d3-array";

/** The median decides. */
export function isMet({ samples, atLeast = -Infinity, atMost = Infinity, failure }) {
  return failure === undefined && median(samples) >= atLeast && median(samples) <= atMost;
}

export function figure(value) {
  return value.toLocaleString("en-US", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
}

/** The median of one member of the samples. */
export function typical(samples, read, unit) {
  return figure(median(samples, read)) + unit;
}

export function typicalRate(samples, read) {
  return typical(samples, (sample) => read(sample) / 1e6, " M/s");
}

function cells(row) {
  const { what, samples, unit, atLeast, atMost, detail = "", failure } = row;
  if (failure !== undefined) return [what, "", "", "", failure.replace(/[|\s]+/g, " "), "**not measured**"];
  return [
    what,
    (atLeast === undefined ? `≤ ${atMost}` : `≥ ${atLeast}`) + unit,
    figure(median(samples)) + unit,
    extent(samples).map(figure).join(" to "),
    detail,
    isMet(row) ? "met" : "**not met**",
  ];
}

export function reportMarkdown(rows, { engineInfo, python, repeats }) {
  const command = [
    "npm run bench",
    process.argv
      .slice(2)
      .map((word) => basename(word))
      .join(" "),
  ]
    .filter(Boolean)
    .join(" -- ");
  const machine = [
    `${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? "an unnamed processor"}`,
    `${process.platform} ${process.arch}`,
    `Node ${process.versions.node}`,
    python && `NumPy ${python.numpyVersion}`,
    `${engineInfo.name} on ${engineInfo.device}`,
  ];
  const table = [
    ["Quantity", "Target", "Median", "Range", "From", "Verdict"],
    ["---", "--:", "--:", "--:", "---", "---"],
    ...rows.map(cells),
  ];
  return [
    `\`${command}\`, ${repeats === 1 ? "one run" : `${repeats} runs`} of each: ${machine.filter(Boolean).join(", ")}.`,
    "",
    ...table.map((row) => `| ${row.join(" | ")} |`),
  ].join("\n");
}
