/** Powers that agree to this are a tie, so that rounding never decides between two links. */
const TIE_DB = 1e-6;

export function rankOf(powerDbm: number): number {
  return Math.floor(powerDbm / TIE_DB + 0.5);
}

/** To the millimetre, for the same reason. */
function compareDistances(firstM2: number, secondM2: number): number {
  return Math.round(1000 * Math.sqrt(firstM2)) - Math.round(1000 * Math.sqrt(secondM2));
}

/**
 * The strongest of the entries offered, strongest first, in any order of offers. The nearer wins a tie, as among
 * sites that the minimum coupling loss makes equal, and then the lower index.
 */
export class Ranking {
  readonly indices: Int32Array;
  count = 0;
  readonly #ranks: Float64Array;
  readonly #distancesM2: Float64Array;

  constructor(places: number) {
    this.indices = new Int32Array(places);
    this.#ranks = new Float64Array(places);
    this.#distancesM2 = new Float64Array(places);
  }

  clear(): void {
    this.count = 0;
  }

  offer(index: number, powerDbm: number, distanceM2 = 0): void {
    const indices = this.indices;
    const ranks = this.#ranks;
    const distancesM2 = this.#distancesM2;
    const rank = rankOf(powerDbm);
    let place = this.count;
    for (; place > 0; place--) {
      const above = place - 1;
      if (ranks[above] > rank) break;
      if (
        ranks[above] === rank &&
        (compareDistances(distancesM2[above], distanceM2) || indices[above] - index) < 0
      )
        break;
      if (place === indices.length) continue;
      ranks[place] = ranks[above];
      indices[place] = indices[above];
      distancesM2[place] = distancesM2[above];
    }
    if (place === indices.length) return;
    ranks[place] = rank;
    indices[place] = index;
    distancesM2[place] = distanceM2;
    if (this.count < indices.length) this.count++;
  }

  /** Nothing below this power can take a place, or tie for one. */
  entryDbm(): number {
    return this.count < this.indices.length
      ? Number.NEGATIVE_INFINITY
      : (this.#ranks[this.count - 1] - 2) * TIE_DB;
  }
}
