import { dbFromPower } from "../common/units";
import { type Buildings, buildingsIn, type View } from "../propagation/buildings/buildings";
import { type Law, type Path, pathLossDb } from "../propagation/law";
import { wallLossDb } from "../propagation/walls";
import { World } from "../propagation/world";
import { arrayGainDb, type Beam, beamGainDbi, beamOf, RADIANS_PER_DEGREE } from "./antennas";
import { type Budget, Cells } from "./cells";
import { antennaHeightM } from "./heights";
import type { NetworkSettings } from "./settings";
import type { Site } from "./sites";

/** The link budget under a law of TR 38.901: with heights, line of sight, walls and each cell's carrier. */
export class ForecastBudget extends Cells implements Budget {
  readonly law: Law;
  readonly world: World;
  readonly beam: Beam;
  /** 1 for the antennas that are no column. */
  readonly elements: number;
  readonly receiverGainDbi: number;
  readonly sineOfTilt: Float64Array;
  readonly leastWallLossDb: number;
  readonly #isColumn: boolean;
  readonly #phoneHeightM: number;
  /** Null unless every link has the same. */
  readonly #fixedLos: boolean | null;
  readonly #wallLossDb: Float64Array;
  readonly #carrierGHz: Float64Array;
  /** Above the ground. */
  readonly #siteHeightM: Float64Array;
  readonly #buildings: Buildings | null;
  readonly #views: View[];
  readonly #isSiteSurveyed: Uint8Array;
  /** Each view's last answer and the visit that it was for, since a far site is asked about twice. */
  readonly #sees: Uint8Array;
  readonly #seenAt: Float64Array;
  #visit = 0;
  #isPhoneSurveyed = false;
  #xM = 0;
  #yM = 0;

  constructor(law: Law, settings: NetworkSettings, sites: readonly Site[]) {
    super(settings, sites);
    const cells = sites.flatMap((site) => site.cells);
    const { indoor: wall } = settings;
    this.law = law;
    this.world = new World(law, settings, sites.length);
    this.#isColumn = settings.antenna === "column";
    this.elements = this.#isColumn ? settings.antennaElements : 1;
    this.receiverGainDbi = settings.receiverGainDbi;
    this.#phoneHeightM = settings.phoneHeightM;
    this.#fixedLos = settings.los === "auto" ? null : settings.los === "always";
    this.beam = beamOf(settings);
    this.sineOfTilt = Float64Array.from(cells, (cell) =>
      Math.sin((cell.tiltDeg ?? settings.tiltDeg) * RADIANS_PER_DEGREE),
    );
    this.#carrierGHz = Float64Array.from(cells, (cell) => (cell.carrierMHz ?? settings.carrierMHz) / 1000);
    this.#wallLossDb = this.#carrierGHz.map((carrierGHz) =>
      wall === "none" ? 0 : wallLossDb(wall, carrierGHz),
    );
    this.leastWallLossDb = this.#wallLossDb.reduce(
      (least, lossDb) => Math.min(least, lossDb),
      Number.POSITIVE_INFINITY,
    );
    this.#siteHeightM = Float64Array.from(sites, (site) => antennaHeightM(settings, site));
    const buildings = settings.buildings ? buildingsIn(settings.buildings) : null;
    this.#buildings = buildings;
    this.#views = buildings
      ? sites.map(({ xM, yM }, site) => buildings.viewFrom(xM, yM, this.#siteHeightM[site]))
      : [];
    this.#sees = new Uint8Array(this.#views.length);
    this.#seenAt = new Float64Array(this.#views.length);
    this.#isSiteSurveyed = Uint8Array.from(sites, ({ xM, yM }) => +(buildings?.isSurveyed(xM, yM) ?? false));
  }

  get indoor(): boolean {
    return this.world.indoor;
  }

  moveTo(xM: number, yM: number): void {
    this.#xM = xM;
    this.#yM = yM;
    this.#visit++;
    this.#isPhoneSurveyed = this.#buildings?.isSurveyed(xM, yM) ?? false;
    this.world.moveTo(xM, yM, this.#buildings?.isIndoors(xM, yM) ?? true);
  }

  receive(site: number, cellDbm: Float64Array): boolean {
    const { law, world, beam, sineOfTilt, elements, receiverGainDbi } = this;
    const eastM = this.#xM - this.siteXM[site];
    const northM = this.#yM - this.siteYM[site];
    const groundM = Math.sqrt(eastM * eastM + northM * northM);
    const first = this.firstCell[site];
    const los = this.isInSight(site, world.losProbability(this.path(first, groundM)));
    const bearingRad = this.bearingRad(site, eastM, northM);
    const belowHorizonRad = this.belowHorizonRad(site, groundM);
    let lossDb = 0;
    let arrayDb = 0;
    // A site's cells mostly share their carrier and tilt, and with them all but the horizontal pattern.
    for (let cell = first, end = this.firstCell[site + 1]; cell < end; cell++) {
      if (cell === first || this.#carrierGHz[cell] !== this.#carrierGHz[cell - 1]) {
        const path = this.path(cell, groundM);
        const isFar = law.farLos !== undefined && groundM > law.farLos.beyondM(path);
        lossDb = pathLossDb(law, path, los) - dbFromPower(world.shadowGain(site, los, isFar));
        if (world.indoor) lossDb += this.#wallLossDb[cell] + world.roomLossDb;
      }
      if (elements > 1 && (cell === first || sineOfTilt[cell] !== sineOfTilt[cell - 1])) {
        arrayDb = arrayGainDb(elements, Math.sin(belowHorizonRad) - sineOfTilt[cell]);
      }
      const gainDbi = beamGainDbi(beam, this.offBoresightRad(cell, bearingRad), belowHorizonRad) + arrayDb;
      cellDbm[cell] = Math.min(
        this.powerDbm[cell] + gainDbi + receiverGainDbi - lossDb,
        this.ceilingDbm[cell],
      );
    }
    return los;
  }

  heightM(site: number): number {
    return this.#siteHeightM[site] - this.#phoneHeightM;
  }

  /** 0 for the antennas that have no vertical pattern. */
  belowHorizonRad(site: number, groundM: number): number {
    return this.#isColumn ? Math.atan2(this.heightM(site), groundM) : 0;
  }

  path(cell: number, groundM: number): Path {
    const site = this.siteOfCell[cell];
    const heightM = this.heightM(site);
    return {
      carrierGHz: this.#carrierGHz[cell],
      siteHeightM: this.#siteHeightM[site],
      phoneHeightM: this.#phoneHeightM,
      groundM,
      distanceM: Math.max(Math.sqrt(groundM * groundM + heightM * heightM), 1),
    };
  }

  /** With a bound in place of the law's probability, it is false only for a site that is blocked. */
  isInSight(site: number, probability: number): boolean {
    if (this.#fixedLos !== null) return this.#fixedLos;
    if (!this.#buildings) return this.world.drawsLos(site, probability);
    // Among buildings the probability only says whether the link is short enough to be in sight at all.
    const isSurveyed = this.#isPhoneSurveyed && this.#isSiteSurveyed[site] === 1;
    const passes = isSurveyed ? probability > 0 : this.world.drawsLos(site, probability);
    if (!passes) return false;
    if (this.#seenAt[site] !== this.#visit) {
      this.#seenAt[site] = this.#visit;
      this.#sees[site] = +this.#views[site].sees(this.#xM, this.#yM, this.#phoneHeightM);
    }
    return this.#sees[site] === 1;
  }
}
