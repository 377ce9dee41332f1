import type { Scenario } from "../../scenario/schema";
import type { Positioning } from "./positioning";
import { CALIBRATION_PERCENTILES, type CalibrationCase } from "./published-calibration";
import { POSITIONING_PERCENTILES, type PositioningCase } from "./published-positioning";

export const CALIBRATION_CURVES = [
  { key: "couplingLossDb", label: "coupling loss", toleranceDb: 1.5 },
  { key: "sirDb", label: "SIR", toleranceDb: 0.7 },
] as const;

/** How far an error may lie below and above the independent one, as a share of it. A robust solver may be better. */
export const INDEPENDENT_TOLERANCE = {
  "least-squares": { below: 0.12, above: 0.12 },
  robust: { below: 1, above: 0.15 },
} as const;

/** A computed curve beside what it is held to, percentile by percentile. */
export interface Comparison {
  name: string;
  unit: "dB" | "m";
  percentiles: readonly number[];
  computed: number[];
  /** Null where the reference is the span itself. */
  reference: number[] | null;
  /** A value agrees from the one to the other. */
  least: number[];
  most: number[];
}

/** One value of a comparison. */
export interface Check {
  name: string;
  unit: string;
  computed: number;
  /** A value, or the least and the most of several. */
  published: number | [least: number, most: number];
  agrees: boolean;
}

export function calibrationName({ preset, carrierMHz }: CalibrationCase): string {
  return `${preset} at ${carrierMHz / 1000} GHz`;
}

export function positioningName({ settings: { preset, excessDelay, syncErrorNs } }: PositioningCase): string {
  return `${preset}${excessDelay === "off" ? " without excess delay" : ""}${syncErrorNs ? ` with ${syncErrorNs} ns clocks` : ""}`;
}

export function compareCalibration(published: CalibrationCase, computed: CalibrationCase): Comparison[] {
  return CALIBRATION_CURVES.map(({ key, label, toleranceDb }) => ({
    name: `${calibrationName(published)}, ${label}`,
    unit: "dB",
    percentiles: CALIBRATION_PERCENTILES,
    computed: computed[key],
    reference: published[key],
    least: published[key].map((levelDb) => levelDb - toleranceDb),
    most: published[key].map((levelDb) => levelDb + toleranceDb),
  }));
}

export function compareWithCompanies(known: PositioningCase, computed: Positioning): Comparison[] {
  if (known.publishedM.length === 0) return [];
  const edge = (pick: (...values: number[]) => number): number[] =>
    POSITIONING_PERCENTILES.map((_, at) => pick(...known.publishedM.map(([, errorM]) => errorM[at])));
  return bySolver(known, computed, () => ({ reference: null, least: edge(Math.min), most: edge(Math.max) }));
}

export function compareWithIndependent(known: PositioningCase, computed: Positioning): Comparison[] {
  return bySolver(known, computed, (solver) => {
    const reference = known.independentM[solver] ?? [];
    const { below, above } = INDEPENDENT_TOLERANCE[solver];
    return {
      reference,
      least: reference.map((errorM) => errorM * (1 - below)),
      most: reference.map((errorM) => errorM * (1 + above)),
    };
  });
}

function bySolver(
  known: PositioningCase,
  { errorM }: Positioning,
  heldTo: (solver: Scenario["solver"]) => Pick<Comparison, "reference" | "least" | "most">,
): Comparison[] {
  return Object.entries(errorM).map(([solver, computed]) => ({
    name: `${positioningName(known)}, ${solver}`,
    unit: "m",
    percentiles: POSITIONING_PERCENTILES,
    computed,
    ...heldTo(solver as Scenario["solver"]),
  }));
}

export function checksOf({ name, unit, percentiles, computed, reference, least, most }: Comparison): Check[] {
  return percentiles.map((percentile, at) => ({
    name: `${name} at ${percentile}%`,
    unit,
    computed: computed[at],
    published: reference ? reference[at] : [least[at], most[at]],
    agrees: computed[at] >= least[at] && computed[at] <= most[at],
  }));
}

/** Such as "below at 50, 67%". Undefined where every value agrees. */
export function whereOutside({ percentiles, computed, least, most }: Comparison): string | undefined {
  const sides = {
    below: percentiles.filter((_, at) => computed[at] < least[at]),
    above: percentiles.filter((_, at) => !(computed[at] <= most[at])),
  };
  const parts = Object.entries(sides).flatMap(([side, found]) =>
    found.length > 0 ? `${side} at ${found.join(", ")}%` : [],
  );
  return parts.length > 0 ? parts.join("; ") : undefined;
}
