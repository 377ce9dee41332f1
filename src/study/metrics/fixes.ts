import type { FixQuantiles, NetworkFixes } from "../../engines/engine";
import { heardShares } from "../../engines/row-lookup";
import { LinkBatch, type Points } from "../../network/link-batch";
import { BoundGeometry } from "../../positioning/bound";
import { unknownsOf } from "../../positioning/unknowns";
import { ErrorDistribution } from "../../ranging/distribution";
import { BIN_COUNT, percentileRank } from "../../ranging/histogram";
import { LinkModels } from "../link-models";
import { fixJob } from "../technique";
import {
  KEPT_TILE_TRIALS,
  type Metric,
  type MetricRun,
  type PointErrors,
  TILE_TRIALS,
  tilePointsFor,
  trialsOf,
} from "./metric";
import { simulatedLinks, simulatedRunCount } from "./simulated-links";
import { TableRows } from "./table-rows";

/** Of the progress of fixes whose links are simulated one by one. */
const RANGING_SHARE = 0.75;

/** Some points' fixes, with the share of them that detect each link, unless `means` says it for each point. */
type Solved = NetworkFixes & { heardShares?: Float64Array };

/** Simulated fixes whose links draw their errors from the timing tables. */
export function tableFixes(run: MetricRun): Metric {
  const { scenario, engine, network, percentiles, signal } = run;
  const tables = new TableRows(scenario, engine, run);
  const job = fixJob(tables.models, network);
  const metric = fixMetric(run, tilePointsFor(run, TILE_TRIALS), async (points) => {
    const count = points.keys.length;
    const trials = trialsOf(run, count, count, network.perPoint);
    const fixes = await engine.networkFixes({ ...job, ...trials, network, tables }, points, percentiles);
    return fixes.means ? fixes : { ...fixes, heardShares: heardShares(fixes.links, tables.lookup, job) };
  });
  const prepare = async (sample: Points, onEstimate: (trials: number) => void): Promise<void> => {
    await Promise.all([
      engine.findLinks(network, sample, signal).then((links) => tables.coverLinks(links, onEstimate)),
      network.perPoint > 0 && engine.prepareFixes?.({ ...job, ...trialsOf(run, 0, 1, 0), network, tables }),
    ]);
  };
  return { ...metric, tables: { share: 0.5, prepare } };
}

/** Simulated fixes with every link simulated at its own SINR. */
export function simulatedFixes(run: MetricRun): Metric {
  const { scenario, engine, network, percentiles, signal } = run;
  const models = new LinkModels(scenario);
  const job = fixJob(models, network);
  return fixMetric(run, tilePointsFor(run, KEPT_TILE_TRIALS), async (points) => {
    const batch = await engine.findLinks(network, points, signal);
    const ranging = trialsOf(run, RANGING_SHARE * batch.points, simulatedRunCount(models, batch), 1);
    const { rows, links } = await simulatedLinks(models, engine, ranging, points.keys, batch);
    const solving = trialsOf(run, (1 - RANGING_SHARE) * batch.points, batch.points, 0);
    const fixes = await engine.fixQuantiles({ ...job, ...solving }, rows, links, percentiles);
    return { ...fixes, links: batch, heardShares: links.heardShare };
  });
}

/** One axis of a point's quantiles. NaN is no fix. */
function errorsOnM({ errorsM }: FixQuantiles, count: number, axes: number, axis: number): Float32Array {
  const onAxisM = new Float32Array(errorsM.length / axes);
  for (let at = 0; at < onAxisM.length; at++) {
    const errorM = errorsM[(axes * Math.floor(at / count) + axis) * count + (at % count)];
    onAxisM[at] = errorM < Infinity ? errorM : Number.NaN;
  }
  return onAxisM;
}

/** Where every site is switched off. */
function withoutLinks(points: number, axes: number, percentiles: number): Solved {
  return {
    errorsM: new Float32Array(axes * points * percentiles).fill(Infinity),
    failureRates: new Float32Array(axes * points).fill(1),
    pooled: new Float64Array(axes * BIN_COUNT),
    links: new LinkBatch(points, 0),
  };
}

function fixMetric(
  { scenario, network, percentiles, trials }: MetricRun,
  tilePoints: number,
  solve: (points: Points) => Promise<Solved>,
): Metric {
  const count = percentiles.length;
  const axes = scenario.solveHeight ? 2 : 1;
  const ranks = percentiles.map((percentile) => percentileRank(percentile, trials));
  const geometry = new BoundGeometry(unknownsOf(scenario));
  const pooled = new Float64Array(axes * BIN_COUNT);
  let pooledTrials = 0;

  const evaluate = async (points: Points): Promise<PointErrors> =>
    reduce(network.perPoint > 0 ? await solve(points) : withoutLinks(points.keys.length, axes, count));

  function countHeard(shares: Float64Array, point: number, perPoint: number, linksHeard: Uint8Array): void {
    for (let link = point * perPoint; link < (point + 1) * perPoint; link++) {
      const detections = Math.floor(shares[link] * trials + 0.5);
      for (let at = 0; at < count && detections >= ranks[at]; at++) linksHeard[point * count + at]++;
    }
  }

  function reduce(fixes: Solved): PointErrors {
    const { links, means, heardShares: shares } = fixes;
    for (let bin = 0; bin < pooled.length; bin++) pooled[bin] += fixes.pooled[bin];
    pooledTrials += links.points * trials;
    const linksHeard = new Uint8Array(links.points * count);
    const [gdops, fixShares] = [new Float32Array(links.points), new Float32Array(links.points)];
    for (let point = 0; point < links.points; point++) {
      geometry.placeLinks(links, point);
      gdops[point] = geometry.gdop();
      fixShares[point] = Math.round((1 - fixes.failureRates[axes * point]) * trials) / trials;
      if (means) linksHeard.fill(Math.round(means.heardLinks[point]), point * count, (point + 1) * count);
      else if (shares) countHeard(shares, point, links.perPoint, linksHeard);
    }
    const [errorsM, verticalErrorsM] = Array.from({ length: axes }, (_, axis) =>
      errorsOnM(fixes, count, axes, axis),
    );
    return { errorsM, verticalErrorsM, linksHeard, gdops, fixShares, losLinks: means?.losLinks, links };
  }
  const areaDistributions = (): ErrorDistribution[] =>
    Array.from(
      { length: axes },
      (_, axis) => new ErrorDistribution(pooled.subarray(axis * BIN_COUNT), pooledTrials),
    );
  return { tilePoints, evaluate, areaDistributions };
}
