import { type ElementUse, type GridSubframe, SIGNAL_NAMES, type Subframe } from "../elements";
import { SUBCARRIERS_PER_RB } from "../pilots";
import type { CellSignals } from "./cell";
import { centreUse, isInCentre } from "./centre";
import { crsElements } from "./crs";
import { type DownlinkRequest, downlinkSubframes } from "./downlink";
import { symbolsPerSlot } from "./symbols";

/** The cell chooses the control region's length; this is the longest that leaves room for the PRS. */
const CONTROL_SYMBOLS = 3;

function channelUse(
  cell: CellSignals,
  { subframe, kind }: Subframe,
  symbol: number,
  subcarrier: number,
): ElementUse {
  const centre = isInCentre(subcarrier, cell.rb) ? centreUse(cell, subframe, symbol) : undefined;
  // PSS and SSS are filled in later, and leave five subcarriers empty on each side.
  if (centre) return centre === "PBCH" ? "PBCH" : "empty";
  if (symbol < CONTROL_SYMBOLS) return "control";
  return kind === "normal" ? "data" : "empty";
}

function subframeUses(cell: CellSignals, subframe: Subframe, withChannels: boolean): ElementUse[][] {
  const uses = Array.from({ length: 2 * symbolsPerSlot(cell.cyclicPrefix) }, (_, symbol) =>
    Array.from({ length: cell.rb * SUBCARRIERS_PER_RB }, (_, subcarrier) =>
      withChannels ? channelUse(cell, subframe, symbol, subcarrier) : "empty",
    ),
  );
  // However many ports there are, the PBCH leaves room for the CRS of four (TS 36.211 6.6.4),
  // and the control region for that of two (6.2.4).
  for (const { symbol, subcarrier, port = 0 } of crsElements(
    { ...cell, antennaPorts: 4 },
    subframe.subframe,
  )) {
    const use = uses[symbol][subcarrier];
    if (use === "PBCH" || (use === "control" && port < 2)) uses[symbol][subcarrier] = "empty";
  }
  for (const { symbol, subcarrier, signal } of subframe.elements) uses[symbol][subcarrier] = signal;
  return uses;
}

/** What each resource element carries. A request for every signal also shows where the channels lie. */
export function resourceGrid(request: DownlinkRequest): GridSubframe[] {
  const withChannels = request.signals.length === SIGNAL_NAMES.length;
  return downlinkSubframes(request).map((source) => {
    const { frame, subframe, kind } = source;
    return { frame, subframe, kind, uses: subframeUses(request.cell, source, withChannels) };
  });
}
