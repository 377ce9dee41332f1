import { machineText, measuredText, scaled, sharePercent } from "../../plots/benchmark/words";
import type { BenchmarkRun } from "../../study/benchmark/run-file";
import { button, el } from "../dom";
import { closeButton } from "../ui/widgets";

interface RunActions {
  colour: string;
  save: () => void;
  remove: () => void;
}

/** A run's headline figures, and what they were measured on. */
export function runCard(run: BenchmarkRun, { colour, save, remove }: RunActions): HTMLElement {
  const heading = el(
    "header",
    {},
    el("h2", { title: run.name }, run.name),
    button("Save", "Save this run as JSON, to overlay it on another machine's.", save),
    closeButton(`Remove ${run.name}`, remove),
  );
  const card = el(
    "section",
    { className: "card run" },
    heading,
    el("dl", { className: "statistics" }, ...statistics(run)),
    el(
      "dl",
      { className: "facts" },
      ...facts(run).flatMap(([term, text]) => [el("dt", {}, term), el("dd", {}, text)]),
    ),
  );
  card.style.setProperty("--swatch", colour);
  return card;
}

function statistic(label: string, figure: string, unit: string): HTMLElement {
  return el("div", {}, el("dt", {}, label), el("dd", {}, figure, el("small", {}, ` ${unit}`)));
}

function statistics({ engines, webgpu }: BenchmarkRun): HTMLElement[] {
  const [fastest] = engines.toSorted((a, b) => b.trialsPerSecond.median - a.trialsPerSecond.median);
  const rate = scaled(fastest.trialsPerSecond.median);
  const speed = statistic(`Fastest: ${fastest.name}`, rate.digits, `${rate.prefix} trials/s`);
  if (!webgpu) return [speed];
  const peak = scaled(webgpu.arithmetic.peakFlopPerSecond.median);
  return [
    speed,
    statistic("Arithmetic peak", peak.digits, `${peak.prefix}FLOP/s`),
    statistic("The kernel's share", sharePercent(webgpu.arithmetic), "%"),
  ];
}

function facts(run: BenchmarkRun): string[][] {
  const { webgpu } = run;
  const device = run.engines.find(({ name }) => name === "webgpu")?.device;
  const tuning = (workgroup: number, batch: number): string =>
    `workgroups of ${workgroup}, batches of up to ${batch.toLocaleString("en-US")}`;
  return [
    ["Machine", machineText(run)],
    ...(device ? [["Adapter", device]] : []),
    ...(webgpu ? [["Tuning", tuning(webgpu.tuning.workgroupSize, webgpu.tuning.batchTrials)]] : []),
    ...run.missingEngines.map(({ name, reason }) => [`No ${name}`, reason]),
    ["Measured", measuredText(run)],
  ];
}
