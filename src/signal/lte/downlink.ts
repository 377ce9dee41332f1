import type { ResourceElement, SignalName, Subframe } from "../elements";
import type { CellSignals } from "./cell";
import { crsElements } from "./crs";
import { prsElements } from "./prs";
import { FRAMES_PER_CYCLE, type PrsSchedule, prsTiming, subframeKind } from "./prs-schedule";
import { SUBFRAMES_PER_FRAME } from "./symbols";
import { syncElements } from "./sync";

/** A run of subframes of one cell. */
export interface DownlinkRequest {
  cell: CellSignals;
  signals: readonly SignalName[];
  /** Without a schedule, PRS is sent in every subframe. */
  schedule?: PrsSchedule;
  /** Where the run starts, and its length in subframes. */
  frame: number;
  subframe: number;
  length: number;
}

function elementsOf(signal: SignalName, cell: CellSignals, subframe: number): ResourceElement[] {
  if (signal === "PRS") return prsElements(cell, subframe);
  return signal === "CRS" ? crsElements(cell, subframe) : syncElements(signal, cell, subframe);
}

export function downlinkSubframes(request: DownlinkRequest): Subframe[] {
  const { cell, signals, schedule } = request;
  const unscheduledKind = signals.includes("PRS") ? "positioning" : "normal";
  return Array.from({ length: request.length }, (_, index) => {
    const count = request.frame * SUBFRAMES_PER_FRAME + request.subframe + index;
    const subframe = count % SUBFRAMES_PER_FRAME;
    const kind = schedule ? subframeKind(schedule, count) : unscheduledKind;
    const elements = signals
      .filter((signal) => signal !== "PRS" || kind === "positioning")
      .flatMap((signal) => elementsOf(signal, cell, subframe).map((element) => ({ ...element, signal })))
      .sort((a, b) => a.symbol - b.symbol || a.subcarrier - b.subcarrier);
    return { frame: Math.floor(count / SUBFRAMES_PER_FRAME) % FRAMES_PER_CYCLE, subframe, kind, elements };
  });
}

/** The request in words, for a heading. */
export function describeDownlink({ cell, signals, schedule }: DownlinkRequest): {
  title: string;
  subtitle: string;
} {
  const settings = [
    `${cell.rb} RB`,
    ...(cell.prsRb < cell.rb ? [`PRS on ${cell.prsRb} RB`] : []),
    `${cell.cyclicPrefix} cyclic prefix`,
    `${cell.antennaPorts} antenna port${cell.antennaPorts > 1 ? "s" : ""}`,
    ...(schedule ? [describeSchedule(schedule)] : []),
  ];
  return { title: `${signals.join(", ")} of cell ID ${cell.cellId}`, subtitle: settings.join(" · ") };
}

function describeSchedule({ index, consecutive, muting }: PrsSchedule): string {
  const { periodMs, offsetMs } = prsTiming(index);
  const occasions = `PRS for ${consecutive} ms every ${periodMs} ms from ${offsetMs} ms`;
  return muting ? `${occasions}, muting ${muting}` : occasions;
}
