import { createPacer } from "../../common/pacing";
import { Random, STREAM } from "../../common/random";
import { RecentCache } from "../../common/recent-cache";
import { LiteralTrial } from "../../ranging/literal/literal-trial";
import { noiseFloor, type RangingModel } from "../../ranging/model";
import type { Engine } from "../engine";
import { HostEngine } from "../host-engine";

/** The equations in float64, with no shortcut. The tests hold the other engines to it. */
export function openReferenceEngine(): Engine {
  const trials = new RecentCache<LiteralTrial>(4);
  const trialOf = (model: RangingModel): LiteralTrial =>
    trials.obtain(model.id, () => new LiteralTrial(model));
  return new HostEngine({
    info: { name: "reference", device: "float64 on one CPU thread", hardware: false },
    blockTrials: 2048,
    prepare: async (model) => void trialOf(model),
    async sample({ model, seed, signal }, { links, firstTrial, trialCount }) {
      const trial = trialOf(model);
      const pace = createPacer(signal);
      const errorsM = new Float32Array(links.length * trialCount);
      for (let at = 0; at < errorsM.length; at++) {
        if (at % 16 === 0) await pace();
        const { sinrDb, key } = links[Math.floor(at / trialCount)];
        trial.draw(
          new Random(seed, STREAM.timing, key, firstTrial + (at % trialCount)),
          noiseFloor(model, sinrDb),
        );
        errorsM[at] = trial.estimate()?.delayM ?? Infinity;
      }
      return errorsM;
    },
    close: async () => {},
  });
}
