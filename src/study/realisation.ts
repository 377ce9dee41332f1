import { Random, STREAM } from "../common/random";
import { RecentCache } from "../common/recent-cache";
import { LiteralTrial } from "../ranging/literal-trial";
import { noiseFloor, rangingModel, tapDelaysM } from "../ranging/model";
import type { Scenario } from "../scenario/schema";
import type { Realisation } from "./results";

const DRAWN_LAGS_PER_RESOLUTION = 8;
const FEWEST_DRAWN_LAGS = 300;

const literalTrials = new RecentCache<LiteralTrial>(1);

/** One trial in full. It is the same trial that the reference engine runs for a single link. */
export function simulateRealisation(scenario: Scenario, sinrDb: number, trialIndex: number): Realisation {
  const model = rangingModel(scenario);
  const { resolutionM, windowM } = model;
  const floor = noiseFloor(model, sinrDb);
  const trial = literalTrials.obtain(model.id, () => new LiteralTrial(model));
  trial.draw(new Random(scenario.seed, STREAM.timing, 0, trialIndex), floor);
  const peak = trial.estimate() ?? null;

  const delaysM = tapDelaysM(model.profile);
  const startM = Math.min(0, peak?.delayM ?? 0) - 2 * resolutionM;
  const spanM = Math.max(...delaysM, peak?.delayM ?? 0) + 2 * resolutionM - startM;
  const steps = Math.max(FEWEST_DRAWN_LAGS, Math.ceil((spanM / resolutionM) * DRAWN_LAGS_PER_RESOLUTION));
  const lagsM = Array.from({ length: steps + 1 }, (_, lag) => startM + (spanM * lag) / steps);
  return {
    lagsM,
    powers: lagsM.map((lagM) => trial.powerAt(lagM)),
    taps: delaysM.map((delayM, tap) => ({ delayM, power: trial.tapPowers[tap] })),
    floor,
    threshold: model.estimator === "first-peak" ? model.threshold * floor : null,
    windowM,
    peak,
  };
}
