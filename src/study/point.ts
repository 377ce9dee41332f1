import { LIMITS } from "../common/limits";
import type { PointM } from "../common/units";
import type { Engine, FixJob, FixRun } from "../engines/engine";
import { HostFixes } from "../engines/host-fixes";
import { siteLabel } from "../network/sites";
import { errorEllipse, positionBound } from "../positioning/bound";
import { delayBoundM } from "../ranging/delay-bound";
import { ErrorDistribution } from "../ranging/distribution";
import { scenarioNetwork } from "../scenario/layout";
import { parseScenario } from "../scenario/parse";
import type { Scenario, ScenarioInput } from "../scenario/schema";
import { linkRuns } from "./link-runs";
import type { PointLink, PointResult, RunOptions } from "./results";
import { checkNumber, provenance, reportedPercentiles, scenarioJob, trialCounter, usingEngine } from "./run";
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
  const runs = linkRuns(0, atM, heard);
  const job = scenarioJob(scenario, DEFAULT_TRIALS.point, options);
  const isFix = scenario.metric === "fix";
  job.onTrials = trialCounter((isFix ? 2 : 1) * runs.length * job.trials, options);

  return usingEngine(options, async (engine) => {
    const timings = await linkTimings(scenario, engine, job, runs);
    const fixes = isFix ? await simulateFixes(scenario, engine, job, runs, atM) : undefined;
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
  scenario: Scenario,
  engine: Engine,
  job: FixJob,
  runs: FixRun,
): Promise<LinkTiming[]> {
  const { percentile } = scenario;
  const withSync = (sigmaM: number): number => Math.hypot(sigmaM, syncSigmaM(scenario, percentile));
  if (scenario.metric === "noise-bound") {
    return runs.map(({ sinrDb }) => ({ sigmaM: withSync(delayBoundM(job.model, sinrDb)) }));
  }
  return (await engine.timingHistograms(job, runs)).map((counts) => {
    const distribution = new ErrorDistribution(counts, job.trials);
    const [lowM, highM] = distribution.percentileIntervalM(percentile);
    return {
      sigmaM: withSync(distribution.percentileM(percentile)),
      sigmaIntervalM: [withSync(lowM), withSync(highM)],
      missRate: distribution.failureRate,
      cdf: distribution.cdf(),
    };
  });
}

async function simulateFixes(
  scenario: Scenario,
  engine: Engine,
  job: FixJob,
  runs: FixRun,
  atM: PointM,
): Promise<NonNullable<PointResult["fixes"]>> {
  const percentiles = reportedPercentiles(scenario);
  if (runs.length === 0) {
    return {
      share: 0,
      percentilesM: Object.fromEntries(percentiles.map((percentile) => [percentile, Infinity])),
      cloudM: [],
    };
  }
  const { errorsM, failureRates } = await engine.fixQuantiles(job, [runs], percentiles);
  const cloudJob = { ...job, trials: Math.min(job.trials, CLOUD_TRIALS), onTrials: undefined };
  const cloud = new HostFixes(
    cloudJob,
    runs,
    await Promise.all(runs.map((run) => engine.timingErrorsM(cloudJob, run))),
  );
  return {
    share: Math.round((1 - failureRates[0]) * job.trials) / job.trials,
    percentilesM: Object.fromEntries(percentiles.map((percentile, index) => [percentile, errorsM[index]])),
    cloudM: Array.from({ length: cloudJob.trials }, (_, trial) => cloud.offsetM(trial))
      .filter((offsetM) => offsetM !== null)
      .map(({ xM, yM }) => ({ xM: atM.xM + xM, yM: atM.yM + yM })),
  };
}
