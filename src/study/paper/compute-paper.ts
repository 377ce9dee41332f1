import { VERSION } from "../../common/version";
import type { EngineInfo } from "../../engines/engine";
import type { MapResult } from "../results";
import { type StudyOptions, stretch } from "../steps";
import { type Comparison, compareWithPaper } from "./comparison";
import { errorMaps, type NetworkCase, networkCases } from "./map-figures";
import {
  type Autocorrelations,
  autocorrelations,
  exampleFrame,
  type Fading,
  type Frame,
  fadingOverTime,
} from "./signal-figures";
import {
  type FirstPeakExample,
  firstPeakExample,
  type PeakHistograms,
  peakHistograms,
  type TimingCdfs,
  timingCdfs,
} from "./timing-figures";

/** Every figure and number of the paper, as plain data. */
export interface Paper {
  version: string;
  engine: EngineInfo;
  seed: number;
  frame: Frame;
  networks: NetworkCase[];
  autocorrelations: Autocorrelations;
  fading: Fading;
  histograms: PeakHistograms[];
  firstPeak: FirstPeakExample;
  cdfs: TimingCdfs;
  maps: MapResult[];
  comparisons: Comparison[];
}

export async function computePaper(options: StudyOptions): Promise<Paper> {
  const { engine, seed } = options;
  const networks = await networkCases(stretch(options, 0, 0.05));
  const histograms = await peakHistograms(stretch(options, 0.05, 0.6));
  const cdfs = await timingCdfs(stretch(options, 0.6, 0.75));
  const maps = await errorMaps(stretch(options, 0.75, 1));
  return {
    version: VERSION,
    engine: engine.info,
    seed,
    frame: exampleFrame(),
    networks,
    autocorrelations: autocorrelations(),
    fading: fadingOverTime(seed),
    histograms,
    firstPeak: firstPeakExample(seed),
    cdfs,
    maps,
    comparisons: compareWithPaper(networks, cdfs, maps),
  };
}
