import type { ElementUse, GridSubframe, Signal, SignalElement, Subframe } from "../elements";
import { goldSequence, qpskValue } from "../gold";
import { SUBCARRIERS_PER_RB } from "../pilots";
import {
  nrBand,
  prefixShare,
  type SpacingKHz,
  SYMBOLS_PER_SLOT,
  slotsPerFrame,
  slotsPerSubframe,
} from "./numerology";
import { type Comb, combSubcarriers } from "./prs-pattern";

/** A PRS resource whose first resource block is at point A, in a run of slots. */
export interface PrsRequest {
  radio: "nr";
  cellId: number;
  rb: number;
  scsKHz: SpacingKHz;
  comb: Comb;
  symbols: number;
  firstSymbol: number;
  combOffset: number;
  frame: number;
  slot: number;
  length: number;
}

const PRS_PORT = 5000;
const FRAME_NUMBERS = 1024;
/** Every resource block has the same pattern, and hundreds of them would be a blur. */
const PICTURED_RB = 4;

/** TS 38.211 7.4.1.7.2. */
function cInit(id: number, slot: number, symbol: number): number {
  const n = id % 1024;
  const time = SYMBOLS_PER_SLOT * slot + symbol + 1;
  return (2 ** 22 * Math.floor(id / 1024) + 2 ** 10 * time * (2 * n + 1) + n) % 2 ** 31;
}

/** TS 38.211 7.4.1.7.3. */
function prsElements(request: PrsRequest, slot: number): SignalElement[] {
  const { cellId, rb, comb, symbols, firstSymbol, combOffset } = request;
  return Array.from({ length: symbols }).flatMap((_, index) => {
    const symbol = firstSymbol + index;
    const subcarriers = combSubcarriers(rb * SUBCARRIERS_PER_RB, comb, combOffset, index);
    const bits = goldSequence(cInit(cellId, slot, symbol), 2 * subcarriers.length);
    return subcarriers.map(
      (subcarrier, m): SignalElement => ({
        symbol,
        subcarrier,
        ...qpskValue(bits, m),
        port: PRS_PORT,
        signal: "PRS",
      }),
    );
  });
}

function slotsOf(request: PrsRequest): Subframe[] {
  const perFrame = slotsPerFrame(request.scsKHz);
  return Array.from({ length: request.length }, (_, index) => {
    const count = request.frame * perFrame + request.slot + index;
    const slot = count % perFrame;
    return {
      frame: Math.floor(count / perFrame) % FRAME_NUMBERS,
      subframe: Math.floor(slot / slotsPerSubframe(request.scsKHz)),
      slot,
      kind: "positioning",
      elements: prsElements(request, slot),
    };
  });
}

function gridOf({ elements, ...slot }: Subframe): GridSubframe {
  const subcarriers = PICTURED_RB * SUBCARRIERS_PER_RB;
  const uses = Array.from({ length: SYMBOLS_PER_SLOT }, () => Array<ElementUse>(subcarriers).fill("empty"));
  for (const { symbol, subcarrier } of elements)
    if (subcarrier < subcarriers) uses[symbol][subcarrier] = "PRS";
  return { ...slot, uses };
}

export function nrSignal(request: PrsRequest): Signal {
  const { cellId, rb, scsKHz, comb, symbols, firstSymbol, combOffset } = request;
  const subframes = slotsOf(request);
  const span =
    symbols > 1 ? `symbols ${firstSymbol} to ${firstSymbol + symbols - 1}` : `symbol ${firstSymbol}`;
  return {
    radio: "NR",
    request,
    title: `NR PRS of ID ${cellId}`,
    subtitle: `${rb} RB of ${scsKHz} kHz · comb ${comb}, offset ${combOffset} · ${span}`,
    band: nrBand(rb, scsKHz),
    subframes,
    prefixShares: ({ slot = 0 }) =>
      Array.from({ length: SYMBOLS_PER_SLOT }, (_, symbol) =>
        prefixShare(slot * SYMBOLS_PER_SLOT + symbol, scsKHz),
      ),
    grid: () => subframes.map(gridOf),
  };
}
