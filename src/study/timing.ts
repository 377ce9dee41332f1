import { InputError } from "../common/errors";
import { LIMITS } from "../common/limits";
import { delayBoundM } from "../ranging/delay-bound";
import { ErrorDistribution } from "../ranging/distribution";
import { parseScenario } from "../scenario/parse";
import type { ScenarioInput } from "../scenario/schema";
import type { RunOptions, TimingResult } from "./results";
import { checkNumber, provenance, reportedPercentiles, scenarioJob, trialCounter, usingEngine } from "./run";
import { DEFAULT_TRIALS } from "./trials";

/** The timing-error distribution of one link. */
export async function computeTiming(
  input: ScenarioInput,
  sinrDb: number,
  options: RunOptions = {},
): Promise<TimingResult> {
  const scenario = parseScenario(input);
  checkNumber("sinrDb", sinrDb, -LIMITS.sinrDb, LIMITS.sinrDb);
  const job = scenarioJob(scenario, DEFAULT_TRIALS.link, options);
  return usingEngine(options, async (engine) => {
    await engine.prepare(job.model, sinrDb);
    const startMs = performance.now();
    const onTrials = trialCounter(job.trials, options);
    const [counts] = await engine.timingHistograms({ ...job, onTrials }, [{ sinrDb, key: 0 }]);
    const distribution = new ErrorDistribution(counts, job.trials);
    const elapsedS = (performance.now() - startMs) / 1000;
    const byPercentile = <Value>(value: (percentile: number) => Value): Record<string, Value> =>
      Object.fromEntries(reportedPercentiles(scenario).map((percentile) => [percentile, value(percentile)]));
    return {
      ...provenance(scenario, engine),
      sinrDb,
      trials: job.trials,
      percentilesM: byPercentile((percentile) => distribution.percentileM(percentile)),
      intervalsM: byPercentile((percentile) => distribution.percentileIntervalM(percentile)),
      missRate: distribution.failureRate,
      missRateInterval: distribution.failureRateInterval(),
      delayBoundM: delayBoundM(job.model, sinrDb),
      cdf: distribution.cdf(),
      trialsPerSecond: job.trials / elapsedS,
    };
  });
}

/** The signed errors of the very trials that `computeTiming` counts. Infinity is a miss. */
export async function sampleTimingErrorsM(
  input: ScenarioInput,
  sinrDb: number,
  options: RunOptions = {},
): Promise<Float32Array> {
  checkNumber("sinrDb", sinrDb, -LIMITS.sinrDb, LIMITS.sinrDb);
  const job = scenarioJob(parseScenario(input), DEFAULT_TRIALS.link, options);
  if (job.trials > LIMITS.keptTrials) {
    throw new InputError(
      `trials: ${job.trials} is too many to keep one by one. Use at most ${LIMITS.keptTrials}.`,
    );
  }
  const onTrials = trialCounter(job.trials, options);
  return usingEngine(options, (engine) => engine.timingErrorsM({ ...job, onTrials }, [{ sinrDb, key: 0 }]));
}
