import { Random, STREAM } from "../common/random";
import type { PointM } from "../common/units";
import { solveFix } from "../positioning/solver";
import { ErrorDistribution } from "../ranging/distribution";
import { countErrors } from "../ranging/histogram";
import { type FixJob, type FixRun, WEIGHT_PERCENTILE } from "./engine";

/** One point's fixes, solved on the host from each link's timing errors. */
export class HostFixes {
  readonly missRates: number[];
  readonly #links: FixRun;
  readonly #errorsM: Float32Array[];
  readonly #sigmasM: number[];

  constructor({ seed, syncErrorM }: FixJob, links: FixRun, timingErrorsM: Float32Array[]) {
    this.#links = links;
    this.#errorsM = timingErrorsM.map((errorsM, link) => {
      const clock = new Random(seed, STREAM.sync, links[link].key);
      return syncErrorM > 0 ? errorsM.map((errorM) => errorM + syncErrorM * clock.gaussian()) : errorsM;
    });
    const distributions = this.#errorsM.map(
      (errorsM) => new ErrorDistribution(countErrors(errorsM), errorsM.length),
    );
    this.#sigmasM = distributions.map((distribution) => distribution.successPercentileM(WEIGHT_PERCENTILE));
    this.missRates = distributions.map((distribution) => distribution.failureRate);
  }

  /** The fix of one trial, relative to the truth; null for none. */
  offsetM(trial: number): PointM | null {
    const pseudorangesM = this.#links.map(
      ({ xM, yM }, link) => Math.sqrt(xM * xM + yM * yM) + this.#errorsM[link][trial],
    );
    return solveFix(this.#links, pseudorangesM, this.#sigmasM);
  }
}
