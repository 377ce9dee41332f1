import type { PointM } from "../common/units";
import { type LosCurve, lg, lossOnDb, type PathLoss, type PropagationModel } from "../propagation/model";
import type { GroundView } from "../propagation/terrain/ground-view";
import { type Terrain, terrainIn } from "../propagation/terrain/terrain";
import { arrayGainDb } from "./antennas";
import { Cells, wrapRad } from "./cells";
import { antennaHeightM } from "./heights";
import { type CellAntenna, type Cuts, cellAntenna, cutDb } from "./patterns";
import type { NetworkSettings } from "./settings";
import type { Site } from "./sites";

/** A calibrated slope turns about this distance, in decades from 1 m. */
export const SLOPE_PIVOT_DECADES = 2;
/** Free space at 1 m and 1 GHz. */
export const FREE_SPACE_DB = 32.45;

export interface Phone extends PointM {
  /** Above sea level. */
  altitudeM: number;
}

/**
 * What TR 38.901, the antennas and the ground make of the path from a site to a phone, before any chance and any
 * building. shaders/levels.wgsl is its twin.
 */
export class Paths extends Cells {
  readonly settings: NetworkSettings;
  readonly terrain: Terrain | null;
  /** By site. */
  readonly siteHeightM: Float64Array;
  readonly siteAltitudeM: Float64Array;
  readonly losCurves: LosCurve[];
  readonly groundViews: GroundView[];
  /** By cell. Cells with the same ends share one loss. */
  readonly carrierGHz: Float64Array;
  readonly losses: PathLoss[];
  readonly antennas: CellAntenna[];
  /** Each cell's power at the phone in either state, as its site was last traced. */
  readonly losDbm: Float64Array;
  readonly nlosDbm: Float64Array;
  /** Of the last path that was traced. */
  groundM = 0;
  hidden = false;
  pathDetourM = 0;

  constructor(model: PropagationModel, settings: NetworkSettings, sites: readonly Site[]) {
    super(settings, sites);
    const cells = sites.flatMap((site) => site.cells);
    const { phoneHeightM } = settings;
    const terrain = settings.terrain ? terrainIn(settings.terrain) : null;
    const heightsM = Float64Array.from(sites, (site) => antennaHeightM(settings, site));
    this.settings = settings;
    this.terrain = terrain;
    this.siteHeightM = heightsM;
    this.siteAltitudeM = heightsM.map(
      (heightM, site) => heightM + (terrain?.groundM(sites[site].xM, sites[site].yM) ?? 0),
    );
    this.groundViews = terrain
      ? sites.map(({ xM, yM }, site) => terrain.viewFrom(xM, yM, heightsM[site]))
      : [];
    this.carrierGHz = Float64Array.from(cells, (cell) => (cell.carrierMHz ?? settings.carrierMHz) / 1000);
    this.losCurves = Array.from(heightsM, (siteHeightM) =>
      alike(model.losCurve({ siteHeightM, phoneHeightM })),
    );
    this.losses = [];
    for (const [cell, carrierGHz] of this.carrierGHz.entries()) {
      const site = this.siteOfCell[cell];
      const isShared = cell > this.firstCell[site] && carrierGHz === this.carrierGHz[cell - 1];
      this.losses.push(
        isShared
          ? this.losses[cell - 1]
          : alike(model.loss({ carrierGHz, siteHeightM: heightsM[site], phoneHeightM })),
      );
    }
    this.antennas = cells.map((cell) => alike(cellAntenna(settings, cell)));
    this.losDbm = new Float64Array(cells.length);
    this.nlosDbm = new Float64Array(cells.length);
  }

  /** Writes the powers of a site's cells. With `isFlat` the ground between the ends is left out. */
  trace(site: number, phone: Phone, isFlat = this.terrain === null): void {
    const { phoneHeightM, receiverGainDbi, lossOffsetDb, lossSlopeChangeDb, losAdvantage } = this.settings;
    const eastM = phone.xM - this.siteXM[site];
    const northM = phone.yM - this.siteYM[site];
    const groundM2 = eastM * eastM + northM * northM;
    const groundM = Math.sqrt(groundM2);
    // The formulas take the ground as flat, and the antennas do not.
    const distanceM = Math.max(Math.sqrt(groundM2 + (this.siteHeightM[site] - phoneHeightM) ** 2), 1);
    const decades = lg(distanceM);
    const aboveM = this.siteAltitudeM[site] - phone.altitudeM;
    const belowHorizonRad = Math.atan2(aboveM, groundM);
    const bearingRad = this.bearingRad(site, eastM, northM);
    const calibrationDb = lossOffsetDb + lossSlopeChangeDb * (decades - SLOPE_PIVOT_DECADES);
    this.groundM = groundM;
    this.hidden = false;
    this.pathDetourM = 0;
    let losLossDb = 0;
    let nlosLossDb = 0;
    let arrayDb = 0;
    let arraySine = Number.NaN;
    // A site's cells mostly share their carrier and tilt, and with them all but the horizontal pattern.
    for (let first = this.firstCell[site], cell = first; cell < this.firstCell[site + 1]; cell++) {
      const loss = this.losses[cell];
      if (cell === first || loss !== this.losses[cell - 1]) {
        losLossDb = lossOnDb(groundM > loss.breakpointM ? loss.farLos : loss.los, distanceM, decades);
        nlosLossDb = Math.max(lossOnDb(loss.nlos, distanceM, decades), losLossDb);
        if (!isFlat) {
          const carrierGHz = this.carrierGHz[cell];
          const effect = this.groundViews[site].effect(phone.xM, phone.yM, phoneHeightM, carrierGHz);
          const hiddenDb = effect.hidden
            ? FREE_SPACE_DB + 20 * lg(distanceM * carrierGHz) + effect.diffractionDb
            : 0;
          nlosLossDb = Math.max(nlosLossDb + effect.nlosChangeDb, losLossDb, hiddenDb);
          this.hidden = effect.hidden;
          this.pathDetourM = effect.detourM;
        }
      }
      const antenna = this.antennas[cell];
      if (antenna.elements > 1 && antenna.sineOfTilt !== arraySine) {
        arraySine = antenna.sineOfTilt;
        arrayDb = arrayGainDb(
          antenna.elements,
          aboveM / (Math.sqrt(groundM2 + aboveM * aboveM) || 1) - arraySine,
        );
      }
      const gainDbi = antenna.gainDbi + (antenna.elements > 1 ? arrayDb : 0) + receiverGainDbi;
      const sentDbm = this.powerDbm[cell] + gainDbi - calibrationDb;
      const offRad = this.offBoresightRad(cell, bearingRad);
      const belowBeamRad = wrapRad(belowHorizonRad - antenna.beamRad);
      const losDbm = sentDbm - patternLossDb(antenna.los, offRad, belowBeamRad) - losLossDb;
      const nlosDbm = sentDbm - patternLossDb(antenna.nlos, offRad, belowBeamRad) - nlosLossDb;
      this.losDbm[cell] = nlosDbm + losAdvantage * (losDbm - nlosDbm);
      this.nlosDbm[cell] = nlosDbm;
    }
  }
}

/** A copy with the same hidden class as its kin. V8 gives each result of a spread its own, and reading many is 20 times as slow. */
function alike<Value extends object>(value: Value): Value {
  return Object.fromEntries(Object.entries(value)) as Value;
}

function patternLossDb(
  { horizontalDb, verticalDb, limitDb }: Cuts,
  offRad: number,
  belowBeamRad: number,
): number {
  return Math.min(cutDb(horizontalDb, offRad) + cutDb(verticalDb, belowBeamRad), limitDb);
}
