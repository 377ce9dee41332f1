import { lowestBit, occasionBits, SHIFTS } from "./occasions";
import type { Interference } from "./settings";
import type { Site } from "./sites";

/**
 * Cells interfere where they share a resource: a PRS shift in one occasion under reuse-6, else the whole band.
 * Cells are numbered in one run over all sites.
 */
export class Resources {
  /** 0 where nothing interferes. */
  readonly count: number;
  /** Under reuse-6 an interferer's whole power sits on the link's own sixth of the subcarriers. */
  readonly concentration: number;
  /** A cell transmits in resource `first[cell] + n` for each bit n of `bits[cell]`. */
  readonly #first: Uint8Array;
  readonly #bits: Uint16Array;

  constructor(interference: Interference, sites: readonly Site[]) {
    const cells = sites.flatMap((site) => site.cells);
    this.#first = new Uint8Array(cells.length);
    this.#bits = new Uint16Array(cells.length).fill(1);
    this.count = interference === "coordinated" ? 0 : 1;
    this.concentration = 1;
    if (interference !== "reuse-6") return;

    // Pattern lengths are powers of two, so all patterns repeat within the longest.
    const occasions = cells.reduce((longest, { muting }) => Math.max(longest, muting?.length ?? 1), 1);
    for (const [index, { pci = 0, muting }] of cells.entries()) {
      this.#first[index] = (pci % SHIFTS) * occasions;
      this.#bits[index] = occasionBits(muting, occasions);
    }
    this.count = SHIFTS * occasions;
    this.concentration = SHIFTS;
  }

  /** Adds a cell's value to the sum of each of its resources. The sums start at `offset`. */
  add(sums: Float64Array, cell: number, value: number, offset = 0): void {
    const first = offset + this.#first[cell];
    for (let bits = this.#bits[cell]; bits !== 0; bits &= bits - 1) sums[first + lowestBit(bits)] += value;
  }

  /** The least of the sums of a cell's resources. The sums start at `offset`. */
  least(sums: Float64Array, cell: number, offset = 0): number {
    const first = offset + this.#first[cell];
    let least = Number.POSITIVE_INFINITY;
    for (let bits = this.#bits[cell]; bits !== 0; bits &= bits - 1)
      least = Math.min(least, sums[first + lowestBit(bits)]);
    return least;
  }
}
