/** Powers that agree to this are a tie, so that rounding never decides between two links. */
const TIE_DB = 1e-6;

export function rankOf(powerDbm: number): number {
  return Math.floor(powerDbm / TIE_DB + 0.5);
}

/** The strongest of the entries offered, strongest first. The lower index wins a tie, in any order of offers. */
export class Ranking {
  readonly indices: Int32Array;
  count = 0;
  readonly #ranks: Float64Array;

  constructor(places: number) {
    this.indices = new Int32Array(places);
    this.#ranks = new Float64Array(places);
  }

  clear(): void {
    this.count = 0;
  }

  offer(index: number, powerDbm: number): void {
    const indices = this.indices;
    const ranks = this.#ranks;
    const rank = rankOf(powerDbm);
    let place = this.count;
    for (; place > 0; place--) {
      const above = place - 1;
      if (ranks[above] > rank || (ranks[above] === rank && indices[above] < index)) break;
      if (place === indices.length) continue;
      ranks[place] = ranks[above];
      indices[place] = indices[above];
    }
    if (place === indices.length) return;
    ranks[place] = rank;
    indices[place] = index;
    if (this.count < indices.length) this.count++;
  }

  /** Nothing below this power can take a place, or tie for one. */
  entryDbm(): number {
    return this.count < this.indices.length
      ? Number.NEGATIVE_INFINITY
      : (this.#ranks[this.count - 1] - 2) * TIE_DB;
  }
}
