import { dbFromPower, powerFromDb } from "../common/units";
import type { Listener } from "./fast/far-field";
import type { Tile } from "./fast/tiles";
import type { Radio } from "./radio";
import { Ranking, rankOf } from "./ranking";

/** What a phone receives at one point after another. */
export class Receiver implements Listener {
  xM = 0;
  yM = 0;
  /** The strongest cell of each of the strongest sites. */
  readonly links: Ranking;
  /** Of the sites that were heard at this point. */
  readonly cellDbm: Float64Array;
  readonly strongestCell: Int32Array;
  /** Interference by resource, from all but the cells that are measured. */
  readonly sumsMw: Float64Array;
  readonly #radio: Radio;
  readonly #noiseMw: number;
  readonly #heard: Int32Array;
  #heardCount = 0;
  /**
   * The links' cells and any pinned one. They are kept out of the sums, since taking a strong cell out of a sum
   * again would leave only rounding.
   */
  readonly #measured: Int32Array;
  readonly #measuredMw: Float64Array;
  #measuredCount = 0;
  readonly #isMeasured: Uint8Array;
  readonly #linkSumsMw: Float64Array;

  constructor(radio: Radio) {
    const { budget, resources, linksPerPoint } = radio;
    this.links = new Ranking(linksPerPoint);
    this.cellDbm = new Float64Array(budget.siteOfCell.length);
    this.strongestCell = new Int32Array(budget.siteXM.length);
    this.sumsMw = new Float64Array(resources.count);
    this.#radio = radio;
    this.#noiseMw = powerFromDb(radio.noiseDbm);
    this.#heard = new Int32Array(budget.siteXM.length);
    this.#measured = new Int32Array(linksPerPoint + 1);
    this.#measuredMw = new Float64Array(linksPerPoint + 1);
    this.#isMeasured = new Uint8Array(budget.siteOfCell.length);
    this.#linkSumsMw = new Float64Array(resources.count);
  }

  /** Finds the links at a point of the tile. `pinnedSite`, unless −1, is measured even if it is no link. */
  listen(xM: number, yM: number, tile: Tile, pinnedSite: number): void {
    this.xM = xM;
    this.yM = yM;
    this.#heardCount = 0;
    this.links.clear();
    for (let resource = 0; resource < this.sumsMw.length; resource++) this.sumsMw[resource] = 0;
    this.#radio.shadowing?.moveTo(xM, yM);
    this.hear(tile.candidates);
    this.hear(tile.nearSites);
    tile.farField?.reportTo(this);
    if (this.#radio.resources.count === 0) return;
    this.#chooseMeasured(pinnedSite);
    this.#addHeardInterference();
  }

  hear(sites: readonly number[]): void {
    const { budget, shadowing } = this.#radio;
    const { siteXM, siteYM, firstCell } = budget;
    const { xM, yM, cellDbm, strongestCell, links } = this;
    for (let index = 0; index < sites.length; index++) {
      const site = sites[index];
      const eastM = xM - siteXM[site];
      const northM = yM - siteYM[site];
      const shadowingDb = shadowing ? dbFromPower(shadowing.gain(site)) : 0;
      const distanceM2 = eastM * eastM + northM * northM;
      const lossDb = budget.spreadingDb(distanceM2) - shadowingDb;
      const bearingRad = budget.bearingRad(site, eastM, northM);
      let strongest = firstCell[site];
      for (let cell = strongest, end = firstCell[site + 1]; cell < end; cell++) {
        const powerDbm = budget.receivedDbm(cell, lossDb, budget.offBoresightRad(cell, bearingRad));
        cellDbm[cell] = powerDbm;
        if (powerDbm > cellDbm[strongest] && rankOf(powerDbm) > rankOf(cellDbm[strongest])) strongest = cell;
      }
      strongestCell[site] = strongest;
      this.#heard[this.#heardCount++] = site;
      links.offer(strongest, cellDbm[strongest], distanceM2);
    }
  }

  entryMw(): number {
    return powerFromDb(this.links.entryDbm());
  }

  /** Eq. 2 or 3, for the cell of a link or of the pinned site. */
  sinrDb(cell: number): number {
    const { resources, noiseDbm, cancelsStrongest } = this.#radio;
    if (resources.count === 0) return this.cellDbm[cell] - noiseDbm;
    const sumsMw = this.#linkSumsMw;
    for (let resource = 0; resource < sumsMw.length; resource++) sumsMw[resource] = this.sumsMw[resource];
    for (let place = cancelsStrongest ? 1 : 0; place < this.#measuredCount; place++) {
      if (this.#measured[place] !== cell)
        resources.add(sumsMw, this.#measured[place], this.#measuredMw[place]);
    }
    // With muting, a link is measured in its best occasion.
    const interferenceMw = resources.concentration * resources.least(sumsMw, cell);
    return this.cellDbm[cell] - dbFromPower(interferenceMw + this.#noiseMw);
  }

  #chooseMeasured(pinnedSite: number): void {
    for (let place = 0; place < this.#measuredCount; place++) this.#isMeasured[this.#measured[place]] = 0;
    this.#measuredCount = 0;
    for (let place = 0; place < this.links.count; place++) this.#measure(this.links.indices[place]);
    if (pinnedSite >= 0) this.#measure(this.strongestCell[pinnedSite]);
  }

  #measure(cell: number): void {
    if (this.#isMeasured[cell]) return;
    this.#isMeasured[cell] = 1;
    this.#measured[this.#measuredCount] = cell;
    this.#measuredMw[this.#measuredCount++] = powerFromDb(this.cellDbm[cell]);
  }

  #addHeardInterference(): void {
    const { budget, resources } = this.#radio;
    for (let index = 0; index < this.#heardCount; index++) {
      const site = this.#heard[index];
      for (let cell = budget.firstCell[site]; cell < budget.firstCell[site + 1]; cell++) {
        if (!this.#isMeasured[cell]) resources.add(this.sumsMw, cell, powerFromDb(this.cellDbm[cell]));
      }
    }
  }
}
