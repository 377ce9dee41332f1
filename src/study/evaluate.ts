import { LIMITS } from "../common/limits";
import { powerFromDb } from "../common/units";
import type { Engine, Trials } from "../engines/engine";
import type { Link } from "../network/network";
import { BoundGeometry } from "../positioning/bound";
import { delayBoundM } from "../ranging/delay-bound";
import { ErrorDistribution } from "../ranging/distribution";
import { BIN_COUNT, percentileRank } from "../ranging/histogram";
import type { Scenario } from "../scenario/schema";
import { type FixInputs, fixJob, simulatedFixes, simulatedRunCount, TableFixes } from "./fix-inputs";
import { type LinkedPoint, linkRuns } from "./link-models";
import { LinkTables, type TableLink } from "./link-tables";
import { syncSigmaM } from "./sync-error";
import { mapTrials } from "./trials";

/** A table serves every percentile from this one up with no further trials. */
const LOWEST_READY_PERCENTILE = 50;
/** Link trials per engine call: enough to keep a fast GPU busy between calls, and where errors are kept, 32 MB of them. */
const TILE_TRIALS = 2 ** 26;
const KEPT_TILE_TRIALS = 2 ** 23;
/** Larger tiles outlive the young heap, and then collecting them takes longer than computing them. */
const MOST_TILE_POINTS = 1024;
/** Of the progress of fixes whose links are simulated one by one. */
const RANGING_SHARE = 0.75;

/** The first two are at [point × percentiles + index]. */
export interface PointErrors {
  /** NaN for no fix. */
  errorsM: Float32Array;
  /** Links that are detected at that percentile. */
  linksHeard: Uint8Array;
  /** Per point: the error that σ = 1 m on every link would give. */
  gdops: Float32Array;
  /** For `fix`: each point's share of trials with a fix. */
  fixShares?: Float32Array;
}

export interface EvaluatorOptions extends Pick<Trials, "signal" | "onTrials"> {
  /** Per point, in place of the scenario's. */
  trials?: number;
  /** Called with the number of points, or the part of one, whose own trials are done since the last call. */
  onPoints?: (count: number) => void;
}

/** A link's σ at one of the percentiles. Links are counted point after point. */
type SigmaSource = (link: Link, place: number, percentileIndex: number) => number;

/** The position error of any points, by a scenario's metric and method. Maps run on it. */
export class Evaluator {
  /** How many points `evaluate` gives an engine at once. */
  readonly tilePoints: number;
  readonly usesTable: boolean;
  readonly tables: LinkTables;
  readonly #scenario: Scenario;
  readonly #engine: Engine;
  readonly #percentiles: number[];
  readonly #options: EvaluatorOptions;
  readonly #job: Trials;
  readonly #pooled = new Float64Array(BIN_COUNT);
  #pooledTrials = 0;
  #tableFixes: TableFixes | undefined;

  /** Percentiles rise. */
  constructor(scenario: Scenario, engine: Engine, percentiles: number[], options: EvaluatorOptions = {}) {
    const { metric, method, seed, linksPerPoint } = scenario;
    const trials = options.trials ?? mapTrials(scenario);
    this.usesTable = metric !== "noise-bound" && method === "table";
    this.tables = new LinkTables(scenario, engine);
    const tileTrials = metric === "fix" && method === "per-point" ? KEPT_TILE_TRIALS : TILE_TRIALS;
    const isSimulated = metric === "fix" || (metric === "percentile-bound" && method === "per-point");
    this.tilePoints = Math.min(
      MOST_TILE_POINTS,
      isSimulated ? Math.ceil(tileTrials / (linksPerPoint * trials)) : 256,
    );
    this.#scenario = scenario;
    this.#engine = engine;
    this.#percentiles = percentiles;
    this.#options = options;
    this.#job = { seed, trials, signal: options.signal };
  }

  /** How many table rows these points need next. */
  missingRows(points: LinkedPoint[]): number {
    return this.usesTable ? this.tables.missingRows(...this.#tableNeeds(points)) : 0;
  }

  /** Simulates the table rows that these points need. */
  async prepare(points: LinkedPoint[]): Promise<void> {
    if (this.usesTable) await this.tables.fill(...this.#tableNeeds(points), this.#options);
  }

  async evaluate(points: LinkedPoint[]): Promise<PointErrors> {
    await this.prepare(points);
    return this.evaluatePrepared(points);
  }

  async evaluatePrepared(points: LinkedPoint[]): Promise<PointErrors> {
    const count = this.#percentiles.length;
    const errors: PointErrors = {
      errorsM: new Float32Array(points.length * count),
      linksHeard: new Uint8Array(points.length * count),
      gdops: new Float32Array(points.length),
      ...(this.#scenario.metric === "fix" && { fixShares: new Float32Array(points.length) }),
    };
    for (let first = 0; first < points.length; first += this.tilePoints) {
      const tile = points.slice(first, first + this.tilePoints);
      const part = {
        errorsM: errors.errorsM.subarray(first * count),
        linksHeard: errors.linksHeard.subarray(first * count),
        gdops: errors.gdops.subarray(first),
      };
      if (errors.fixShares)
        await this.#solveFixes(tile, { ...part, fixShares: errors.fixShares.subarray(first) });
      else this.#bound(tile, await this.#sigmas(tile), part);
    }
    return errors;
  }

  /** Of all fixes so far, of all points together. */
  areaDistribution(): ErrorDistribution {
    return new ErrorDistribution(this.#pooled, this.#pooledTrials);
  }

  #tableNeeds(points: LinkedPoint[]): [links: TableLink[], lowestPercentile: number] {
    const links: TableLink[] = points.flatMap((point) => point.links);
    if (this.#scenario.metric !== "fix")
      return [links, Math.min(LOWEST_READY_PERCENTILE, ...this.#percentiles)];
    const weighting = links
      .filter(({ los }) => los)
      .map((link) => ({ sinrDb: link.sinrDb, ...this.tables.models.weightState(link) }));
    return [links.concat(weighting), 0];
  }

  /** For an engine call whose runs take this share of the tile's time. */
  #jobOver(tile: LinkedPoint[], runCount: number, share: number, linksPerRun: number): Trials {
    const { onTrials, onPoints } = this.#options;
    const report = (count: number): void => {
      onTrials?.(count * linksPerRun);
      onPoints?.((share * tile.length * count) / (runCount * this.#job.trials));
    };
    return { ...this.#job, onTrials: report };
  }

  async #sigmas(tile: LinkedPoint[]): Promise<SigmaSource> {
    const { tables } = this;
    const percentiles = this.#percentiles;
    const runs = this.#scenario.metric === "noise-bound" || this.usesTable ? [] : linkRuns(tile);
    if (runs.length === 0) {
      this.#options.onPoints?.(tile.length);
      if (this.usesTable) return (link, _, at) => tables.percentileM(link, percentiles[at]);
      const atUnitSinrM = delayBoundM(tables.models.of({ los: false, indoor: false }), 0);
      return ({ sinrDb }) => atUnitSinrM * powerFromDb(-sinrDb / 2);
    }
    const job = this.#jobOver(tile, runs.length, 1, 1);
    const count = percentiles.length;
    const sigmasM = new Float32Array(runs.length * count);
    await tables.models.byModel(runs, async (model, some, places) => {
      const { errorsM } = await this.#engine.timingQuantiles({ ...job, model }, some, percentiles);
      for (let at = 0; at < errorsM.length; at++)
        sigmasM[places[Math.floor(at / count)] * count + (at % count)] = errorsM[at];
    });
    return (_, place, at) => sigmasM[place * count + at];
  }

  /** Eq. 10 at every percentile. */
  #bound(tile: LinkedPoint[], sigmaM: SigmaSource, { errorsM, linksHeard, gdops }: PointErrors): void {
    const steadyM = this.#percentiles.map((percentile) => syncSigmaM(this.#scenario, percentile));
    const geometry = new BoundGeometry();
    const sigmasM = new Float64Array(LIMITS.linksPerPoint);
    let firstLink = 0;
    let at = 0;
    for (const point of tile) {
      const { links } = point;
      geometry.place(point, links);
      gdops[at / steadyM.length] = geometry.gdop();
      for (let percentile = 0; percentile < steadyM.length; percentile++, at++) {
        for (let rank = 0; rank < links.length; rank++) {
          const timingM = sigmaM(links[rank], firstLink + rank, percentile);
          sigmasM[rank] = Math.sqrt(timingM * timingM + steadyM[percentile] * steadyM[percentile]);
          if (timingM < Infinity) linksHeard[at]++;
        }
        errorsM[at] = geometry.errorM(sigmasM);
      }
      firstLink += links.length;
    }
  }

  async #fixInputs(tile: LinkedPoint[]): Promise<FixInputs> {
    if (this.usesTable) {
      this.#tableFixes ??= new TableFixes(this.tables);
      return this.#tableFixes.inputs(tile);
    }
    const { models } = this.tables;
    const runCount = tile.reduce((count, { links }) => count + simulatedRunCount(models, links), 0);
    return simulatedFixes(models, this.#engine, this.#jobOver(tile, runCount, RANGING_SHARE, 1), tile);
  }

  async #solveFixes(tile: LinkedPoint[], into: Required<PointErrors>): Promise<void> {
    const { trials } = this.#job;
    const { rows, points, missRates } = await this.#fixInputs(tile);
    const job = this.usesTable
      ? this.#jobOver(tile, tile.length, 1, tile[0].links.length)
      : this.#jobOver(tile, tile.length, 1 - RANGING_SHARE, 0);
    const fixes = await this.#engine.fixQuantiles(
      fixJob(this.#scenario, job, rows),
      points,
      this.#percentiles,
    );
    for (let bin = 0; bin < BIN_COUNT; bin++) this.#pooled[bin] += fixes.pooled[bin];
    this.#pooledTrials += tile.length * trials;

    const successes = (failureRate: number): number => Math.round((1 - failureRate) * trials);
    const ranks = this.#percentiles.map((percentile) => percentileRank(percentile, trials));
    let firstLink = 0;
    let at = 0;
    const geometry = new BoundGeometry();
    tile.forEach(({ links }, point) => {
      geometry.place(tile[point], links);
      into.gdops[point] = geometry.gdop();
      into.fixShares[point] = successes(fixes.failureRates[point]) / trials;
      for (const rank of ranks) {
        for (let link = firstLink; link < firstLink + links.length; link++)
          if (successes(missRates[link]) >= rank) into.linksHeard[at]++;
        into.errorsM[at] = fixes.errorsM[at] < Infinity ? fixes.errorsM[at] : Number.NaN;
        at++;
      }
      firstLink += links.length;
    });
  }
}
