import { dbFromPower, powerFromDb } from "../common/units";
import { macroLossAt1MDb } from "../propagation/macro";
import { occupiedBandHz } from "../signal/lte/numerology";
import type { NetworkSettings } from "./settings";
import type { Site } from "./sites";

export const RADIANS_PER_DEGREE = Math.PI / 180;

export function noiseDbm({ noiseDensityDbmPerHz, noiseFigureDb, rb }: NetworkSettings): number {
  return noiseDensityDbmPerHz + noiseFigureDb + dbFromPower(occupiedBandHz(rb));
}

/** The terms of eq. 1 (TR 36.942), with the cells of all sites numbered in one run. */
export class LinkBudget {
  readonly siteXM: Float64Array;
  readonly siteYM: Float64Array;
  /** Site s has the cells from `firstCell[s]` up to `firstCell[s + 1]`. */
  readonly firstCell: Int32Array;
  readonly siteOfCell: Int32Array;
  /** The most that can be received of each cell: its power less the minimum coupling loss. */
  readonly ceilingDbm: Float64Array;
  readonly ceilingMw: Float64Array;
  /** Power falls as distance to the minus this. */
  readonly pathLossExponent: number;
  /** Inside the beam the gain falls by this times the squared angle. */
  readonly beamDbPerRad2: number;
  readonly frontToBackDb: number;
  readonly #boresightAt1MDbm: Float64Array;
  /** NaN for an omnidirectional cell. */
  readonly #azimuthRad: Float64Array;
  readonly #hasSectors: Uint8Array;

  constructor(settings: NetworkSettings, sites: readonly Site[]) {
    const cells = sites.flatMap((site) => site.cells);
    const usualPowerDbm = settings.txPowerDbm ?? (settings.rb <= 25 ? 43 : 46);
    const powersDbm = Float64Array.from(cells, (cell) => cell.powerDbm ?? usualPowerDbm);
    const lossAt1MDb = macroLossAt1MDb(settings);
    const gainsDbi = settings.antennaGainDbi + settings.receiverGainDbi;

    this.siteXM = Float64Array.from(sites, (site) => site.xM);
    this.siteYM = Float64Array.from(sites, (site) => site.yM);
    this.firstCell = new Int32Array(sites.length + 1);
    this.siteOfCell = new Int32Array(cells.length);
    for (const [index, site] of sites.entries()) {
      this.firstCell[index + 1] = this.firstCell[index] + site.cells.length;
      this.siteOfCell.fill(index, this.firstCell[index], this.firstCell[index + 1]);
    }
    this.ceilingDbm = powersDbm.map((powerDbm) => powerDbm - settings.minimumCouplingLossDb);
    this.ceilingMw = this.ceilingDbm.map(powerFromDb);
    this.pathLossExponent = settings.pathLossPerDecadeDb / 10;
    this.beamDbPerRad2 = 12 / (settings.beamwidthDeg * RADIANS_PER_DEGREE) ** 2;
    this.frontToBackDb = settings.frontToBackDb;
    this.#boresightAt1MDbm = powersDbm.map((powerDbm) => powerDbm + gainsDbi - lossAt1MDb);
    this.#azimuthRad = Float64Array.from(
      cells,
      (cell) => (cell.azimuthDeg ?? Number.NaN) * RADIANS_PER_DEGREE,
    );
    this.#hasSectors = Uint8Array.from(
      sites,
      (site) => +site.cells.some((cell) => cell.azimuthDeg !== undefined),
    );
  }

  /** The path loss beyond that at 1 m. It is −∞ on top of the site, where the ceiling takes over. */
  spreadingDb(distanceM2: number): number {
    return this.pathLossExponent * (5 / Math.LN10) * Math.log(distanceM2);
  }

  /** The bearing of an offset from the site, where any of its cells needs it. */
  bearingRad(site: number, eastM: number, northM: number): number {
    return this.#hasSectors[site] ? Math.atan2(eastM, northM) : 0;
  }

  isSector(cell: number): boolean {
    return !Number.isNaN(this.#azimuthRad[cell]);
  }

  /** Clockwise from the boresight, from −π to π; 0 for an omnidirectional cell. */
  offBoresightRad(cell: number, bearingRad: number): number {
    return this.isSector(cell) ? wrapRad(bearingRad - this.#azimuthRad[cell]) : 0;
  }

  /** How far a sector's gain is below its boresight's. */
  patternLossDb(offBoresightRad: number): number {
    return Math.min(this.beamDbPerRad2 * offBoresightRad * offBoresightRad, this.frontToBackDb);
  }

  /** Received power before the ceiling. `lossDb` is the spreading and any shadowing. */
  unlimitedDbm(cell: number, lossDb: number, offBoresightRad: number): number {
    return this.#boresightAt1MDbm[cell] - lossDb - this.patternLossDb(offBoresightRad);
  }

  /** Eq. 1. */
  receivedDbm(cell: number, lossDb: number, offBoresightRad: number): number {
    return Math.min(this.unlimitedDbm(cell, lossDb, offBoresightRad), this.ceilingDbm[cell]);
  }
}

export function wrapRad(angleRad: number): number {
  return angleRad - 2 * Math.PI * Math.floor(angleRad * (0.5 / Math.PI) + 0.5);
}
