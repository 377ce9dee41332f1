import type { Expansions } from "./expansions";

/** The most that far fields change any link's interference plus noise, as a share of it: 0.09 dB. */
export const TOLERANCE = 0.02;

/** What a far field reports to. */
export interface Listener {
  readonly xM: number;
  readonly yM: number;
  /** Interference so far, by resource. */
  readonly sumsMw: Float64Array;
  /** No site below this power can be a link. */
  entryMw(): number;
  /** Evaluates sites exactly. */
  hear(sites: readonly number[]): void;
}

/** Sites that polynomials stand in for over one tile and the tiles that it lies in. */
export interface FarField {
  /** Called once, with sites that are no candidates. Returns those that are too near to be taken in. */
  absorb(sites: readonly number[], expansions: Expansions): number[];
  reportTo(listener: Listener): void;
  /** How many numbers it adds to the outer tiles' fields. */
  size(): number;
}
