import { Random, STREAM } from "../common/random";
import type { PointM } from "../common/units";
import type { Measurement } from "../positioning/fit";
import { solve } from "../positioning/solver";
import type { FixJob, FixLink, FixPoint } from "./engine";

/** One point's fixes, trial after trial: the twin of shaders/fix.wgsl. */
export class HostFixes {
  readonly #job: FixJob;
  readonly #links: FixLink[];
  readonly #random: Random;
  #trial = 0;

  constructor(job: FixJob, { key, links }: FixPoint) {
    this.#job = job;
    this.#links = links.filter(({ weight }) => weight > 0);
    this.#random = new Random(job.seed, STREAM.fixes, key);
  }

  /** The fix relative to the truth; null for none. */
  nextOffsetM(): PointM | null {
    const { syncErrorM, reportStepM, solver } = this.#job;
    const detected: Measurement[] = [];
    for (const link of this.#links) {
      const { xM, yM, heightM, weight, scaleM } = link;
      const errorM = this.#errorM(link) + (syncErrorM > 0 ? syncErrorM * this.#random.gaussian() : 0);
      const pseudorangeM = Math.sqrt(xM * xM + yM * yM + heightM * heightM) + errorM;
      if (errorM < Infinity) detected.push({ xM, yM, heightM, weight, scaleM, pseudorangeM });
    }
    this.#trial++;
    if (reportStepM > 0) {
      const referenceM = detected[0]?.pseudorangeM;
      for (const link of detected)
        link.pseudorangeM = reportStepM * Math.round((link.pseudorangeM - referenceM) / reportStepM);
    }
    return solve(detected, solver);
  }

  #errorM({ lowerRow, upperRow, upperShare }: FixLink): number {
    const { errorsM, rowLength, isDrawn } = this.#job.rows;
    if (!isDrawn) return errorsM[lowerRow * rowLength + this.#trial];
    const row = this.#random.uniform() < upperShare ? upperRow : lowerRow;
    return errorsM[row * rowLength + Math.floor(this.#random.uniform() * rowLength)];
  }
}
