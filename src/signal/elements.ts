import type { Band } from "./pilots";

export const SIGNAL_NAMES = ["PRS", "CRS", "PSS", "SSS"] as const;
export type SignalName = (typeof SIGNAL_NAMES)[number];

export interface Complex {
  re: number;
  im: number;
}

export interface ResourceElement extends Complex {
  /** Counted through LTE's subframe, or NR's slot. */
  symbol: number;
  /** Counted from the band's lower edge. */
  subcarrier: number;
  /** The antenna port. The standard gives none for PSS and SSS. */
  port?: number;
}

export interface SignalElement extends ResourceElement {
  signal: SignalName;
}

/** A muted subframe belongs to a positioning occasion, so it has no data, but no PRS either. */
export type SubframeKind = "normal" | "positioning" | "muted";

/** A subframe of LTE, or a slot of NR. */
export interface Subframe {
  frame: number;
  subframe: number;
  /** NR alone: counted through the frame. */
  slot?: number;
  kind: SubframeKind;
  /** By symbol, then by subcarrier. */
  elements: SignalElement[];
}

export const ELEMENT_USES = [...SIGNAL_NAMES, "PBCH", "control", "data", "empty"] as const;
export type ElementUse = (typeof ELEMENT_USES)[number];

export interface GridSubframe extends Omit<Subframe, "elements"> {
  /** At [symbol][subcarrier]. */
  uses: ElementUse[][];
}

/** What either radio hands to lists, pictures and recordings. */
export interface Signal {
  radio: "LTE" | "NR";
  /** What was asked for, with the defaults filled in. */
  request: object;
  title: string;
  subtitle: string;
  band: Band;
  subframes: Subframe[];
  /** Each symbol's cyclic prefix, as a share of its useful part. */
  prefixShares: (subframe: Subframe) => number[];
  /** It may show only the lower end of the band. */
  grid: () => GridSubframe[];
}
