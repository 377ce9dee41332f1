import type { ChannelName } from "../../channel/profiles";
import { parseScenario } from "../../scenario/parse";
import { RESOURCE_BLOCKS } from "../../signal/lte/numerology";
import { simulateRealisation } from "../realisation";
import type { Realisation, TimingResult } from "../results";
import { inTurn, type StudyOptions } from "../steps";
import { computeTiming, sampleTimingErrorsM } from "../timing";
import { PAPER_SINR_DB, REALISATIONS } from "./constants";
import { evenly } from "./signal-figures";
import { type Bins, type SmoothedHistogram, smoothedHistogram } from "./smoothed-histogram";

export interface PeakHistograms {
  channel: ChannelName;
  errorsM: number[];
  curves: (SmoothedHistogram & { rb: number })[];
}

/** Sec. 5.3 has no noise; at this SINR it moves no peak by a millimetre. */
const NOISELESS_SINR_DB = 100;

/** Each covers the taps within the paper's span of interest. */
const HISTOGRAM_BINS: [ChannelName, Bins][] = [
  ["EPA", { firstCentreM: -30, widthM: 1, count: 161 }],
  ["EVA", { firstCentreM: -40, widthM: 1, count: 221 }],
  ["ETU", { firstCentreM: -40, widthM: 1, count: 221 }],
];

/** Fig. 5. */
export function peakHistograms(options: StudyOptions): Promise<PeakHistograms[]> {
  return inTurn(HISTOGRAM_BINS, options, async ([channel, bins], channelOptions) => ({
    channel,
    errorsM: evenly(bins.firstCentreM, bins.widthM, bins.count),
    curves: await inTurn(RESOURCE_BLOCKS, channelOptions, async (rb, run) => {
      const scenario = { channel, rb, estimator: "max-peak", trials: REALISATIONS, seed: run.seed } as const;
      return { rb, ...smoothedHistogram(await sampleTimingErrorsM(scenario, NOISELESS_SINR_DB, run), bins) };
    }),
  }));
}

export interface FirstPeakExample extends Realisation {
  trial: number;
}

const MOST_TRIALS_SEARCHED = 100;

/** Fig. 6a: the first trial of EPA at 100 RB whose first peak is well below its largest. */
export function firstPeakExample(seed: number): FirstPeakExample {
  const scenario = parseScenario({ channel: "EPA", rb: 100, seed });
  for (let trial = 0; ; trial++) {
    const realisation = simulateRealisation(scenario, PAPER_SINR_DB, trial);
    const { peak, powers } = realisation;
    const showsTheDifference = peak && Math.max(...powers) > 2 * peak.power;
    if (showsTheDifference || trial === MOST_TRIALS_SEARCHED) return { ...realisation, trial };
  }
}

/** By channel, one result per bandwidth. */
export type TimingCdfs = Record<"EPA" | "ETU", TimingResult[]>;

/** Fig. 6b and 6c. */
export async function timingCdfs(options: StudyOptions): Promise<TimingCdfs> {
  const [EPA, ETU] = await inTurn(["EPA", "ETU"] as const, options, (channel, channelOptions) =>
    inTurn(RESOURCE_BLOCKS, channelOptions, (rb, run) =>
      computeTiming({ channel, rb, trials: REALISATIONS, seed: run.seed }, PAPER_SINR_DB, run),
    ),
  );
  return { EPA, ETU };
}
