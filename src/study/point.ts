import { LIMITS } from "../common/limits";
import type { PointM } from "../common/units";
import type { Engine, Trials } from "../engines/engine";
import { HostFixes } from "../engines/host-fixes";
import { siteLabel } from "../network/sites";
import { errorEllipse, positionBound } from "../positioning/bound";
import { delayBoundM } from "../ranging/delay-bound";
import { ErrorDistribution } from "../ranging/distribution";
import { scenarioNetwork } from "../scenario/layout";
import { parseScenario } from "../scenario/parse";
import type { ScenarioInput } from "../scenario/schema";
import { fixJob, simulatedFixes, simulatedRunCount } from "./fix-inputs";
import { type LinkedPoint, LinkModels, linkRuns } from "./link-models";
import type { PointLink, PointResult, RunOptions } from "./results";
import { checkNumber, provenance, reportedPercentiles, trialCounter, usingEngine } from "./run";
import { syncSigmaM } from "./sync-error";
import { DEFAULT_TRIALS } from "./trials";

const CLOUD_TRIALS = 2000;

type LinkTiming = Pick<PointLink, "sigmaM" | "missRate" | "sigmaIntervalM" | "cdf">;

/** One position, link by link. Every link is simulated at its own SINR, whatever the scenario's method. */
export async function computePoint(
  input: ScenarioInput,
  atM: PointM,
  options: RunOptions = {},
): Promise<PointResult> {
  const scenario = parseScenario(input);
  for (const axis of ["xM", "yM"] as const)
    checkNumber(`atM.${axis}`, atM?.[axis], -LIMITS.coordinateM, LIMITS.coordinateM);
  const network = scenarioNetwork(scenario);
  const heard = network.linksAt(atM.xM, atM.yM);
  const point = { index: 0, xM: atM.xM, yM: atM.yM, links: heard };
  const models = new LinkModels(scenario);
  const isFix = scenario.metric === "fix";
  const trials = scenario.trials ?? DEFAULT_TRIALS.point;
  const runCount = heard.length + (isFix ? simulatedRunCount(models, heard) : 0);
  const job = {
    seed: scenario.seed,
    trials,
    signal: options.signal,
    onTrials: trialCounter(runCount * trials, options),
  };

  return usingEngine(options, async (engine) => {
    const timings = await linkTimings(models, engine, job, point);
    const fixes = isFix ? await simulateFixes(models, engine, job, point) : undefined;
    const boundWith = (sigmaM: (timing: LinkTiming) => number): ReturnType<typeof positionBound> =>
      positionBound(atM, heard, timings.map(sigmaM));
    const bound = boundWith(({ sigmaM }) => sigmaM);
    const errorM = fixes ? fixes.percentilesM[scenario.percentile] : (bound?.errorM ?? Infinity);
    return {
      ...provenance(scenario, engine),
      atM: { xM: atM.xM, yM: atM.yM },
      errorM: Number.isFinite(errorM) ? errorM : null,
      boundM: bound?.errorM ?? null,
      ellipse: bound && errorEllipse(bound.covarianceM2),
      gdop: boundWith(() => 1)?.errorM ?? null,
      trials: scenario.metric === "noise-bound" ? 0 : job.trials,
      links: heard.map((link, rank) => ({
        ...link,
        name: siteLabel(network.sites, link.site),
        pci: network.sites[link.site].cells[link.cell].pci,
        distanceM: Math.hypot(link.xM - atM.xM, link.yM - atM.yM),
        ...timings[rank],
      })),
      ...(fixes && { fixes }),
    };
  });
}

async function linkTimings(
  models: LinkModels,
  engine: Engine,
  job: Trials,
  point: LinkedPoint,
): Promise<LinkTiming[]> {
  const { scenario } = models;
  const { percentile } = scenario;
  const withSync = (sigmaM: number): number => Math.hypot(sigmaM, syncSigmaM(scenario, percentile));
  if (scenario.metric === "noise-bound") {
    return point.links.map((link) => ({ sigmaM: withSync(delayBoundM(models.of(link), link.sinrDb)) }));
  }
  const timings: LinkTiming[] = [];
  await models.byModel(linkRuns([point]), async (model, runs, places) => {
    (await engine.timingHistograms({ ...job, model }, runs)).forEach((counts, run) => {
      const distribution = new ErrorDistribution(counts, job.trials);
      const [lowM, highM] = distribution.percentileIntervalM(percentile);
      timings[places[run]] = {
        sigmaM: withSync(distribution.percentileM(percentile)),
        sigmaIntervalM: [withSync(lowM), withSync(highM)],
        missRate: distribution.failureRate,
        cdf: distribution.cdf(),
      };
    });
  });
  return timings;
}

async function simulateFixes(
  models: LinkModels,
  engine: Engine,
  job: Trials,
  point: LinkedPoint,
): Promise<NonNullable<PointResult["fixes"]>> {
  const percentiles = reportedPercentiles(models.scenario);
  const { rows, points } = await simulatedFixes(models, engine, job, [point]);
  const solving = fixJob(models.scenario, { ...job, onTrials: undefined }, rows);
  const { errorsM, failureRates } = await engine.fixQuantiles(solving, points, percentiles);
  const cloud = new HostFixes(solving, points[0]);
  return {
    share: Math.round((1 - failureRates[0]) * job.trials) / job.trials,
    percentilesM: Object.fromEntries(percentiles.map((percentile, index) => [percentile, errorsM[index]])),
    cloudM: Array.from({ length: Math.min(job.trials, CLOUD_TRIALS) }, () => cloud.nextOffsetM())
      .filter((offsetM) => offsetM !== null)
      .map(({ xM, yM }) => ({ xM: point.xM + xM, yM: point.yM + yM })),
  };
}
