import { InputError, listChoices, quote } from "../../common/errors";
import { VERSION } from "../../common/version";
import type { EngineInfo } from "../../engines/engine";
import { inTurn, type StudyOptions, stretch } from "../steps";
import { calibrate } from "./calibration";
import {
  type Comparison,
  compareCalibration,
  compareWithCompanies,
  compareWithIndependent,
} from "./comparisons";
import { locatePhones, type Positioning, type Sample } from "./positioning";
import { type CalibrationCase, PUBLISHED_CALIBRATION } from "./published-calibration";
import { POSITIONING_CASES, type PositioningCase } from "./published-positioning";

const SAMPLES = {
  full: { calibrationPhones: 80_000, phones: 20_000, fixesPerPhone: 16, mapTrials: 250 },
  quick: { calibrationPhones: 4000, phones: 1000, fixesPerPhone: 10, mapTrials: 25 },
};

/** The forecast model beside 3GPP's results, as plain data. */
export interface Validation {
  version: string;
  engine: EngineInfo;
  seed: number;
  quick: boolean;
  sample: Sample & { calibrationPhones: number };
  calibration: { known: CalibrationCase; computed: CalibrationCase }[];
  positioning: { known: PositioningCase; computed: Positioning }[];
  comparisons: Record<"calibration" | "companies" | "independent", Comparison[]>;
}

export interface ValidationOptions extends StudyOptions {
  quick?: boolean;
  /** Unset: all. */
  cases?: ReturnType<typeof casesOf>;
}

export async function computeValidation(options: ValidationOptions): Promise<Validation> {
  const { engine, seed, signal, quick = false, cases = casesOf() } = options;
  const sample = quick ? SAMPLES.quick : SAMPLES.full;
  const reportStart = ({ onProgress }: StudyOptions): void => onProgress?.({ fraction: 0, trials: 0 });
  const calibration = await inTurn(cases.calibration, stretch(options, 0, 0.1), async (known, step) => {
    reportStart(step);
    return { known, computed: await calibrate(known, sample.calibrationPhones, seed, signal) };
  });
  const positioning = await inTurn(cases.positioning, stretch(options, 0.1, 1), async (known, step) => {
    reportStart(step);
    return { known, computed: await locatePhones(known, sample, step) };
  });
  const comparisons = {
    calibration: calibration.flatMap(({ known, computed }) => compareCalibration(known, computed)),
    companies: positioning.flatMap(({ known, computed }) => compareWithCompanies(known, computed)),
    independent: positioning.flatMap(({ known, computed }) => compareWithIndependent(known, computed)),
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

export function casesOf(preset?: string): { calibration: CalibrationCase[]; positioning: PositioningCase[] } {
  const isWanted = (name: string): boolean => preset === undefined || name === preset.trim().toLowerCase();
  const positioning = POSITIONING_CASES.filter(({ settings }) => isWanted(settings.preset));
  if (positioning.length > 0)
    return { calibration: PUBLISHED_CALIBRATION.filter((known) => isWanted(known.preset)), positioning };
  const choices = listChoices([...new Set(POSITIONING_CASES.map(({ settings }) => settings.preset))]);
  throw new InputError(`--preset: ${quote(preset)} has no published results here. Use ${choices}.`);
}
