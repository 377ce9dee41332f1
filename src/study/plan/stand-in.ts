import { lowestBit } from "../../network/occasions";
import { FINAL_SHARPNESS, type LimitCurve, softPass, squaredExcess, stepOf } from "./error-model";
import type { Samples } from "./samples";

/** Where a cell transmits: its PRS shift, and one bit for each occasion. No bits is silence. */
export interface Slot {
  shift: number;
  bits: number;
}

/** How cells share the air. Without comb interference there is one shift and one occasion. */
export interface Air {
  bands: number;
  shifts: number;
  occasions: number;
  /** The factor on an interferer's power; 0 where nothing interferes. */
  concentration: number;
  cancelsStrongest: boolean;
}

/** The samples at which a cell's power counts, with that power over the noise. */
export interface Footprint {
  samples: Int32Array;
  powers: Float32Array;
}

export const SILENT: Slot = { shift: 0, bits: 0 };
export const NO_FOOTPRINT: Footprint = { samples: new Int32Array(), powers: new Float32Array() };

/**
 * What the search runs on in place of a map. It keeps the power on every resource at every sample, so that the
 * effect of one cell is found from the samples in its footprint alone. Scores are sums of soft passes.
 */
export class StandIn {
  readonly samples: Samples;
  readonly air: Air;
  readonly slots: Slot[];
  readonly footprints: Footprint[];
  curves: readonly LimitCurve[];
  sharpness = 0;
  /** Bounds the sharpness where the curves only approximate the metric. */
  sharpest = FINAL_SHARPNESS;
  /** `scoresOf` looks at one sample in this many, which is quicker and rougher. */
  stride = 1;
  readonly #bandOfCell: ArrayLike<number>;
  readonly #resources: number;
  /** Over the noise, sample after sample: by band, then shift, then occasion. */
  readonly #sums: Float64Array;
  /** Of each cell: its shift's first resource, and its occasions. */
  readonly #first: Int32Array;
  readonly #bits: Int32Array;
  readonly #rows: Int32Array;
  readonly #trialRows: Int32Array;

  /** All cells start silent. */
  constructor(samples: Samples, air: Air, bandOfCell: ArrayLike<number>, curves: readonly LimitCurve[]) {
    const cells = bandOfCell.length;
    this.samples = samples;
    this.air = air;
    this.curves = curves;
    this.slots = new Array(cells).fill(SILENT);
    this.footprints = new Array(cells).fill(NO_FOOTPRINT);
    this.#bandOfCell = bandOfCell;
    this.#resources = air.bands * air.shifts * air.occasions;
    this.#sums = new Float64Array(samples.count * this.#resources);
    this.#first = new Int32Array(cells);
    this.#bits = new Int32Array(cells);
    this.#rows = new Int32Array(samples.linksEach);
    this.#trialRows = new Int32Array(samples.linksEach);
  }

  move(cell: number, slot: Slot): void {
    const { samples, powers } = this.footprints[cell];
    const first = this.#firstResource(cell, slot.shift);
    for (let entry = 0; entry < samples.length; entry++) {
      const start = samples[entry] * this.#resources;
      this.#add(start + this.#first[cell], this.#bits[cell], -powers[entry]);
      this.#add(start + first, slot.bits, powers[entry]);
    }
    this.slots[cell] = slot;
    this.#first[cell] = first;
    this.#bits[cell] = slot.bits;
  }

  /** What the score would be with the cell in each of these slots, less what it would be with the cell silent. */
  scoresOf(cell: number, slots: readonly Slot[]): Float64Array {
    const { samples, powers } = this.footprints[cell];
    const { linkCells, linkCounts, linksEach } = this.samples;
    const { occasions } = this.air;
    const [firsts, allBits, rows, trialRows] = [this.#first, this.#bits, this.#rows, this.#trialRows];
    const [ownFirst, ownBits] = [firsts[cell], allBits[cell]];
    const slotFirsts = Int32Array.from(slots, ({ shift }) => this.#firstResource(cell, shift));
    const slotBits = Int32Array.from(slots, ({ bits }) => bits);
    const scores = new Float64Array(slots.length);
    /** By a shift's first resource: the occasions in which other cells are measured at the sample. */
    const measured = new Int32Array(this.#resources);
    for (let entry = 0; entry < samples.length; entry += this.stride) {
      const sample = samples[entry];
      const power = powers[entry];
      const start = sample * this.#resources;
      const firstLink = sample * linksEach;
      const count = linkCounts[sample];
      let ownLink = -1;
      this.#add(start + ownFirst, ownBits, -power);
      allBits[cell] = 0;
      for (let link = 0; link < count; link++) {
        const other = linkCells[firstLink + link];
        if (other === cell) ownLink = link;
        else measured[firsts[other]] |= allBits[other];
        rows[link] = this.#row(sample, link);
      }
      let silent = -1;
      for (let choice = 0; choice < slotBits.length; choice++) {
        const first = slotFirsts[choice];
        const bits = slotBits[choice];
        if (ownLink < 0 && (measured[first] & bits) === 0) continue;
        this.#add(start + first, bits, power);
        firsts[cell] = first;
        allBits[cell] = bits;
        let differs = false;
        for (let link = 0; link < count; link++) {
          const row = firsts[linkCells[firstLink + link]] === first ? this.#row(sample, link) : rows[link];
          trialRows[link] = row;
          if (row !== rows[link]) differs = true;
        }
        this.#add(start + first, bits, -power);
        if (!differs) continue;
        if (silent < 0) silent = this.#score(sample, rows);
        scores[choice] += this.#score(sample, trialRows) - silent;
      }
      for (let first = 0; first < measured.length; first += occasions) measured[first] = 0;
      this.#add(start + ownFirst, ownBits, power);
    }
    firsts[cell] = ownFirst;
    allBits[cell] = ownBits;
    return scores.map((score) => score * this.stride);
  }

  /** See `squaredExcess`. */
  excessAt(sample: number): number {
    const { linkCounts, linksEach } = this.samples;
    for (let link = 0; link < linkCounts[sample]; link++) this.#rows[link] = this.#row(sample, link);
    return squaredExcess(this.curves, this.#rows, linkCounts[sample], this.samples, sample * linksEach);
  }

  scoreAt(sample: number): number {
    return softPass(this.excessAt(sample), Math.min(this.sharpness, this.sharpest));
  }

  /** The mean of the sharpest pass over all samples, by which plans are compared. */
  share(): number {
    let sum = 0;
    for (let sample = 0; sample < this.samples.count; sample++)
      sum += softPass(this.excessAt(sample), this.sharpest);
    return sum / this.samples.count;
  }

  #firstResource(cell: number, shift: number): number {
    return (this.#bandOfCell[cell] * this.air.shifts + shift) * this.air.occasions;
  }

  #add(start: number, bits: number, power: number): void {
    for (let rest = bits; rest !== 0; rest &= rest - 1) this.#sums[start + lowestBit(rest)] += power;
  }

  /** The row of the curves that a link's state and SINR give. It is measured in its best occasion. */
  #row(sample: number, link: number): number {
    const { linkCells, linkPowers, linkCurves, linksEach, floors } = this.samples;
    const { concentration, cancelsStrongest } = this.air;
    const strongest = sample * linksEach;
    const cell = linkCells[strongest + link];
    const power = linkPowers[strongest + link];
    const start = sample * this.#resources + this.#first[cell];
    let bits = this.#bits[cell];
    if (bits === 0) return 0;
    let least = this.#sums[start + lowestBit(bits)];
    for (bits &= bits - 1; bits !== 0; bits &= bits - 1)
      least = Math.min(least, this.#sums[start + lowestBit(bits)]);
    if (cancelsStrongest && link > 0 && this.#first[linkCells[strongest]] === this.#first[cell])
      least -= linkPowers[strongest];
    return linkCurves[strongest + link] + stepOf(power / (floors[sample] + concentration * (least - power)));
  }

  #score(sample: number, rows: Int32Array): number {
    const { linkCounts, linksEach } = this.samples;
    const excess = squaredExcess(this.curves, rows, linkCounts[sample], this.samples, sample * linksEach);
    return softPass(excess, Math.min(this.sharpness, this.sharpest));
  }
}
