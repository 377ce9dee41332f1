import type { Complex, ResourceElement } from "../elements";
import type { CellSignals } from "./cell";
import { centreStart, centreUse } from "./centre";
import { symbolsPerSlot } from "./symbols";

const SYNC_SUBCARRIERS = 62;

/** Zadoff-Chu roots by cell ID mod 3 (TS 36.211 Table 6.11.1.1-1). */
const PSS_ROOTS = [25, 29, 34];

/** TS 36.211 6.11.1.1. The sequence has 63 values, and the middle one, at DC, is not sent. */
function pssValues(cellId: number): Complex[] {
  return Array.from({ length: SYNC_SUBCARRIERS }, (_, index) => {
    const n = index < SYNC_SUBCARRIERS / 2 ? index : index + 1;
    const angle = (-Math.PI * ((PSS_ROOTS[cellId % 3] * n * (n + 1)) % 126)) / 63;
    return { re: Math.cos(angle), im: Math.sin(angle) };
  });
}

/** The ±1 sequence of x(i + 5) = Σ x(i + tap) mod 2 from 0, 0, 0, 0, 1, as a function of period 31. */
function mSequence(taps: number[]): (n: number) => number {
  const x = [0, 0, 0, 0, 1];
  for (let i = 0; x.length < 31; i++) x.push(taps.reduce((bit, tap) => bit ^ x[i + tap], 0));
  return (n) => 1 - 2 * x[n % 31];
}

const s = mSequence([2, 0]);
const c = mSequence([3, 0]);
const z = mSequence([4, 2, 1, 0]);

/** m0 and m1 of a cell-ID group (TS 36.211 Table 6.11.2.1-1). */
function sssShifts(group: number): [number, number] {
  const q0 = Math.floor(group / 30);
  const q = Math.floor((group + (q0 * (q0 + 1)) / 2) / 30);
  const m = group + (q * (q + 1)) / 2;
  return [m % 31, ((m % 31) + Math.floor(m / 31) + 1) % 31];
}

/** TS 36.211 6.11.2.1. Subframe 5 swaps the two shifts, which tells the halves of a frame apart. */
function sssValues(cellId: number, subframe: number): Complex[] {
  const shifts = sssShifts(Math.floor(cellId / 3));
  const [even, odd] = subframe === 0 ? shifts : shifts.toReversed();
  const sector = cellId % 3;
  return Array.from({ length: SYNC_SUBCARRIERS / 2 }).flatMap((_, n) => [
    { re: s(n + even) * c(n + sector), im: 0 },
    { re: s(n + odd) * c(n + sector + 3) * z(n + (even % 8)), im: 0 },
  ]);
}

/** The primary or secondary synchronisation signal. Only subframes 0 and 5 have them. */
export function syncElements(signal: "PSS" | "SSS", cell: CellSignals, subframe: number): ResourceElement[] {
  const firstSlot = Array.from({ length: symbolsPerSlot(cell.cyclicPrefix) }, (_, symbol) => symbol);
  const symbol = firstSlot.find((candidate) => centreUse(cell, subframe, candidate) === signal);
  if (symbol === undefined) return [];
  const values = signal === "PSS" ? pssValues(cell.cellId) : sssValues(cell.cellId, subframe);
  const start = centreStart(cell.rb, SYNC_SUBCARRIERS);
  return values.map((value, n) => ({ symbol, subcarrier: start + n, ...value }));
}
