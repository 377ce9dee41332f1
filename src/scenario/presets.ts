import type { PresetName } from "./groups/preset";
import type { Scenario } from "./schema";

export interface Preset {
  title: string;
  description: string;
  /** What it changes of the paper's scenario. */
  settings: Partial<Scenario>;
}

/** The common assumptions of TR 38.857, with a receiver that is not told the answer. */
const COMMON = {
  radio: "nr",
  carrierMHz: 3500,
  rb: 272,
  scsKHz: 30,
  comb: 6,
  channel: "clusters",
  dopplerHz: 0,
  shadowingDb: "standard",
  minimumCouplingLossDb: 0,
  estimator: "leading-peak",
  thresholdDb: 12,
  linksPerPoint: 10,
  metric: "fix",
  solver: "robust",
  percentile: 90,
} satisfies Partial<Scenario>;

const IN_A_HALL = {
  ...COMMON,
  layout: "rectangular",
  sectorBearingsDeg: [],
  antenna: "isotropic",
  txPowerDbm: 24,
} satisfies Partial<Scenario>;

const FACTORY = { ...IN_A_HALL, siteHeightM: 8, clutterHeightM: 2 } satisfies Partial<Scenario>;

const UMA = {
  ...COMMON,
  propagation: "uma",
  isdM: 500,
  siteHeightM: 25,
  antenna: "column",
  txPowerDbm: 49,
  areaM: [-500, -500, 500, 500],
  stepM: 12.5,
} satisfies Partial<Scenario>;

export const PRESETS: Record<PresetName, Preset> = {
  uma: {
    title: "5G urban macro",
    description: "19 rooftop sites 500 m apart, with 100 MHz at 3.5 GHz.",
    settings: UMA,
  },
  umi: {
    title: "5G urban micro",
    description: "19 street sites 200 m apart, with 100 MHz at 3.5 GHz.",
    settings: {
      ...UMA,
      propagation: "umi",
      isdM: 200,
      siteHeightM: 10,
      txPowerDbm: 44,
      areaM: [-200, -200, 200, 200],
      stepM: 4,
    },
  },
  inh: {
    title: "5G office",
    description: "12 sites on the ceiling of an open office of 120 × 50 m.",
    settings: {
      ...IN_A_HALL,
      propagation: "inh",
      isdM: 20,
      siteRows: 2,
      siteHeightM: 3,
      phoneHeightM: 1,
      hallM: [120, 50, 3],
      areaM: [-50, -10, 50, 10],
      stepM: 0.5,
    },
  },
  "inf-sh": {
    title: "5G sparse factory",
    description: "18 sites 50 m apart, above a few large machines.",
    settings: {
      ...FACTORY,
      propagation: "inf-sh",
      hallM: [300, 150, 10],
      clutterDensity: 0.2,
      clutterSizeM: 10,
      isdM: 50,
      areaM: [-125, -50, 125, 50],
      stepM: 2,
    },
  },
  "inf-dh": {
    title: "5G dense factory",
    description: "18 sites 20 m apart, above many small machines.",
    settings: {
      ...FACTORY,
      propagation: "inf-dh",
      hallM: [120, 60, 10],
      clutterDensity: 0.4,
      clutterSizeM: 2,
      isdM: 20,
      areaM: [-50, -20, 50, 20],
      stepM: 0.8,
    },
  },
  "uma-lte": {
    title: "LTE urban macro",
    description:
      "19 rooftop sites 500 m apart, with 20 MHz at 2 GHz, interference, muting and ordinary clocks.",
    settings: {
      ...UMA,
      radio: "lte",
      carrierMHz: 2000,
      rb: 100,
      scsKHz: null,
      comb: null,
      subframes: 1,
      txPowerDbm: 46,
      interference: "reuse-6",
      mutingLength: 8,
      syncErrorNs: 50,
      // LTE's Ts, which is 1 / 30.72 MHz.
      reportStepNs: 32.55,
      percentile: 67,
    },
  },
};
