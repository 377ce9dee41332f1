import { type Grid, gridPoint, pointCount } from "../../common/grid";
import { createPacer } from "../../common/pacing";
import { powerFromDb } from "../../common/units";
import type { Engine, FixJob } from "../../engines/engine";
import type { Network } from "../../network/network";
import { delayBoundM } from "../../ranging/delay-bound";
import { linkRuns } from "../link-runs";
import type { Progress } from "../results";
import type { MapLayers, MapPoint } from "./layers";
import { fillTable, timingTable } from "./table-cache";

/** Points between two looks at the clock and the abort signal. */
const SLICE_POINTS = 256;
/** Link trials per engine call: long enough to keep a fast GPU busy between calls. */
const TILE_TRIALS = 2 ** 26;
const MOST_TILE_POINTS = 8192;
/** Points that are looked at first, to find the table rows that a map needs. */
const SURVEY_POINTS = 500;
/** The share of the progress bar for those rows. */
const SURVEY_SHARE = 0.8;
/** A table serves every percentile from this one up with no further trials. */
const LOWEST_READY_PERCENTILE = 50;

/** One map in the making. */
export interface MapRun {
  grid: Grid;
  network: Network;
  engine: Engine;
  job: FixJob;
  percentiles: number[];
  layers: MapLayers;
  report: (progress: Progress) => void;
}

export async function fillFromNoiseBound(run: MapRun): Promise<void> {
  const atUnitSinrM = delayBoundM(run.job.model, 0);
  for await (const tile of tiles(run, SLICE_POINTS)) {
    run.layers.setBounds(tile, ({ sinrDb }) => atUnitSinrM * powerFromDb(-sinrDb / 2));
    run.report({ fraction: shareDone(run, tile), trials: 0 });
  }
}

export async function fillFromTable(run: MapRun): Promise<void> {
  const { engine, job, grid } = run;
  const table = timingTable(engine, job);
  const percentile = Math.min(LOWEST_READY_PERCENTILE, ...run.percentiles);
  const progress = { fraction: 0, trials: 0 };
  const simulate = (points: MapPoint[], share: number): Promise<void> => {
    const sinrsDb = points.flatMap(({ links }) => links.map((link) => link.sinrDb));
    const mostTrials = share > 0 ? table.missingRows(sinrsDb, percentile).length * job.trials : Infinity;
    const onTrials = (count: number): void => {
      progress.fraction += (share * count) / mostTrials;
      progress.trials += count;
      run.report({ ...progress });
    };
    return fillTable(table, { sinrsDb, percentile }, engine, { ...job, onTrials });
  };

  const stride = Math.ceil(pointCount(grid) / SURVEY_POINTS);
  const survey: MapPoint[] = [];
  for await (const tile of tiles(run, SLICE_POINTS, stride)) survey.push(...tile);
  await simulate(survey, SURVEY_SHARE);

  const surveyShare = progress.fraction;
  const curves = run.percentiles.map((percentile) => table.percentileCurve(percentile));
  for await (const tile of tiles(run, SLICE_POINTS)) {
    await simulate(tile, 0);
    run.layers.setBounds(tile, ({ sinrDb }, _, percentile) => curves[percentile](sinrDb));
    progress.fraction = surveyShare + (1 - surveyShare) * shareDone(run, tile);
    run.report({ ...progress });
  }
}

export function fillPerPoint(run: MapRun): Promise<void> {
  const { engine, percentiles, layers } = run;
  return simulateEveryPoint(run, async (tile, job) => {
    const links = tile.flatMap((point) => linkRuns(point.index, point, point.links));
    const { errorsM } = await engine.timingQuantiles(job, links, percentiles);
    layers.setBounds(tile, (_, link, percentile) => errorsM[link * percentiles.length + percentile]);
  });
}

export function fillWithFixes(run: MapRun): Promise<void> {
  return simulateEveryPoint(run, async (tile, job) => {
    const points = tile.map((point) => linkRuns(point.index, point, point.links));
    run.layers.setFixes(tile, await run.engine.fixQuantiles(job, points, run.percentiles), job.trials);
  });
}

/** Keeps two tiles going, so that the host prepares and reduces one while the engine runs the other. */
async function simulateEveryPoint(
  run: MapRun,
  simulate: (tile: MapPoint[], job: FixJob) => Promise<void>,
): Promise<void> {
  const pointTrials = mapPoint(run, 0).links.length * run.job.trials;
  if (pointTrials === 0) return fillFromNoiseBound(run);
  const tilePoints = Math.min(MOST_TILE_POINTS, Math.ceil(TILE_TRIALS / pointTrials));
  let trials = 0;
  const onTrials = (count: number): void => {
    trials += count;
    run.report({ fraction: trials / (pointTrials * pointCount(run.grid)), trials });
  };
  let previous = Promise.resolve();
  for await (const tile of tiles(run, tilePoints)) {
    const current = simulate(tile, { ...run.job, onTrials });
    // Its failure is reported when it is awaited, unless the run has failed already.
    current.catch(() => {});
    await previous;
    previous = current;
  }
  await previous;
}

async function* tiles(run: MapRun, tilePoints: number, stride = 1): AsyncGenerator<MapPoint[]> {
  const pace = createPacer(run.job.signal);
  let tile: MapPoint[] = [];
  for (let index = 0; index < pointCount(run.grid); index += stride) {
    if (tile.length % SLICE_POINTS === 0) await pace();
    tile.push(mapPoint(run, index));
    if (tile.length < tilePoints) continue;
    yield tile;
    tile = [];
  }
  if (tile.length > 0) yield tile;
}

function mapPoint({ grid, network }: MapRun, index: number): MapPoint {
  const { xM, yM } = gridPoint(grid, index);
  return { index, xM, yM, links: network.linksAt(xM, yM) };
}

function shareDone({ grid }: MapRun, tile: MapPoint[]): number {
  return (tile[tile.length - 1].index + 1) / pointCount(grid);
}
