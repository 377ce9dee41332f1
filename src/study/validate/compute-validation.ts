import { VERSION } from "../../common/version";
import type { EngineInfo } from "../../engines/engine";
import { inTurn, type PaperOptions, stretch } from "../paper/steps";
import { calibrate } from "./calibration";
import {
  type Comparison,
  compareCalibration,
  compareWithCompanies,
  compareWithIndependent,
} from "./comparisons";
import { locatePhones, type Positioning, type Sample } from "./positioning";
import { type CalibrationCase, PUBLISHED_CALIBRATION } from "./published-calibration";
import { POSITIONING_CASES } from "./published-positioning";

const SAMPLES = {
  full: { calibrationPhones: 80_000, phones: 20_000, fixesPerPhone: 50, hasSmallTables: false },
  quick: { calibrationPhones: 4000, phones: 1000, fixesPerPhone: 10, hasSmallTables: true },
};

/** The forecast model beside 3GPP's results, as plain data. */
export interface Validation {
  version: string;
  engine: EngineInfo;
  seed: number;
  quick: boolean;
  sample: Sample & { calibrationPhones: number };
  /** In the order of `PUBLISHED_CALIBRATION` and `POSITIONING_CASES`. */
  calibration: CalibrationCase[];
  positioning: Positioning[];
  comparisons: Record<"calibration" | "companies" | "independent", Comparison[]>;
}

export async function computeValidation(options: PaperOptions & { quick?: boolean }): Promise<Validation> {
  const { engine, seed, signal, quick = false } = options;
  const sample = quick ? SAMPLES.quick : SAMPLES.full;
  const reportStart = ({ onProgress }: PaperOptions): void => onProgress?.({ fraction: 0, trials: 0 });
  const calibration = await inTurn(PUBLISHED_CALIBRATION, stretch(options, 0, 0.1), (known, step) => {
    reportStart(step);
    return calibrate(known, sample.calibrationPhones, seed, signal);
  });
  const positioning = await inTurn(POSITIONING_CASES, stretch(options, 0.1, 1), (known, step) => {
    reportStart(step);
    return locatePhones(known, sample, step);
  });
  const comparisons = {
    calibration: PUBLISHED_CALIBRATION.flatMap((known, at) => compareCalibration(known, calibration[at])),
    companies: POSITIONING_CASES.flatMap((known, at) => compareWithCompanies(known, positioning[at])),
    independent: POSITIONING_CASES.flatMap((known, at) => compareWithIndependent(known, positioning[at])),
  };
  return {
    version: VERSION,
    engine: engine.info,
    seed,
    quick,
    sample,
    calibration,
    positioning,
    comparisons,
  };
}
