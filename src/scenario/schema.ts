import * as z from "zod";
import { CHANNEL_NAMES } from "../channel/profiles";
import { LIMITS } from "../common/limits";
import { ESTIMATORS } from "../ranging/estimators";
import { ANTENNA_PORTS, CYCLIC_PREFIXES, RESOURCE_BLOCKS } from "../signal/lte/numerology";
import { LINK_BUDGET_SETTINGS } from "./groups/link-budget";
import { NETWORK_SETTINGS } from "./groups/network";
import { between, coordinateM, setting, wholeBetween } from "./groups/setting";

export { SETTING_GROUPS, type SettingGroup } from "./groups/setting";

export const SCENARIO_VERSION = 1;

const METRICS = ["percentile-bound", "noise-bound", "fix"] as const;
const METHODS = ["table", "per-point"] as const;

// A tap beyond 1/(180 kHz) would alias onto an earlier delay.
const tap = z.strictObject({ delayNs: between(0, 5500), powerDb: between(-100, 100) });

/** The one definition of a scenario: flags, controls, links, files and the reference page derive from it. */
export const scenarioSchema = z.strictObject({
  version: z.literal(SCENARIO_VERSION).default(SCENARIO_VERSION),

  channel: setting(z.union([z.enum(CHANNEL_NAMES), z.array(tap).min(1).max(LIMITS.taps)]).default("EPA"), {
    group: "Signal",
    title: "Channel",
    flag: "channel",
    description:
      "Multipath profile: pedestrian, vehicular, urban, none, or a list of your own Rayleigh taps.",
  }),
  rb: setting(z.literal(RESOURCE_BLOCKS).default(6), {
    group: "Signal",
    title: "Bandwidth",
    flag: "rb",
    unit: "RB",
    description: "PRS bandwidth in resource blocks of 180 kHz.",
  }),
  subframes: setting(z.literal([0, 1, 2, 4, 6]).default(0), {
    group: "Signal",
    title: "Subframes",
    flag: "subframes",
    description: "Positioning subframes added up coherently. 0 is the paper's single PRS symbol.",
  }),
  dopplerHz: setting(between(0, 2000).nullable().default(null), {
    group: "Signal",
    title: "Doppler",
    flag: "doppler",
    unit: "Hz",
    description: "Maximum Doppler shift over whole subframes. Unset: EPA 5, EVA 70, ETU 300, own taps 0.",
  }),
  cyclicPrefix: setting(z.enum(CYCLIC_PREFIXES).default("normal"), {
    group: "Signal",
    title: "Cyclic prefix",
    flag: "cyclic-prefix",
    description: "Sets the PRS symbols of a whole subframe.",
  }),
  antennaPorts: setting(z.literal(ANTENNA_PORTS).default(1), {
    group: "Signal",
    title: "Antenna ports",
    flag: "ports",
    description: "With 4 ports a subframe has one PRS symbol fewer.",
  }),

  estimator: setting(z.enum(ESTIMATORS).default("first-peak"), {
    group: "Receiver",
    title: "Estimator",
    flag: "estimator",
    description: "The earliest correlation peak above the threshold, or the largest.",
  }),
  thresholdDb: setting(between(0, 40).default(10), {
    group: "Receiver",
    title: "Threshold",
    flag: "threshold",
    unit: "dB",
    description: "How far above the noise floor a first peak must be.",
  }),
  linksPerPoint: setting(wholeBetween(3, LIMITS.linksPerPoint).default(5), {
    group: "Receiver",
    title: "Sites measured",
    flag: "links",
    description: "How many of the strongest sites each point uses.",
  }),

  metric: setting(z.enum(METRICS).default("percentile-bound"), {
    group: "Position",
    title: "Metric",
    flag: "metric",
    description: "The Cramér-Rao bound from timing percentiles or from noise alone, or simulated fixes.",
  }),
  percentile: setting(between(1, 99.99).default(67), {
    group: "Position",
    title: "Percentile",
    flag: "percentile",
    unit: "%",
    description: "The share of trials whose error is within the value shown.",
  }),
  method: setting(z.enum(METHODS).default("table"), {
    group: "Position",
    title: "Method",
    flag: "method",
    description:
      "Simulate once per SINR step and interpolate, or every link of every point. Fixes are always per point.",
  }),
  trials: setting(wholeBetween(1, LIMITS.trials).nullable().default(null), {
    group: "Position",
    title: "Trials",
    flag: "trials",
    description:
      "Realisations per link. Unset: 20,000 per table row, 2,000 per link of a grid point, 50,000 per link of a single point, 200,000 for a single link.",
  }),
  seed: setting(wholeBetween(0, 2 ** 32 - 1).default(1), {
    group: "Position",
    title: "Seed",
    flag: "seed",
    description: "The same seed gives the same result on the same engine.",
  }),
  targetM: setting(z.number().positive().max(1e6).nullable().default(null), {
    group: "Position",
    title: "Own target",
    flag: "target",
    unit: "m",
    description: "An accuracy to meet at the chosen percentile, reported beside the E911 rules.",
  }),

  ...NETWORK_SETTINGS,
  ...LINK_BUDGET_SETTINGS,

  areaM: setting(z.tuple([coordinateM, coordinateM, coordinateM, coordinateM]).nullable().default(null), {
    group: "Map",
    title: "Area",
    flag: "area",
    unit: "m",
    description: "West, south, east and north edges. Unset: x ±1000 and y ±800, or around your own sites.",
  }),
  stepM: setting(z.number().min(0.001).max(1e6).nullable().default(null), {
    group: "Map",
    title: "Step",
    flag: "step",
    unit: "m",
    description: "Distance between grid points. Unset: 10, or a round step that suits your own sites.",
  }),
});

/** A complete, checked scenario. */
export type Scenario = z.output<typeof scenarioSchema>;
/** A scenario as users write it: whatever is left out is the paper's. */
export type ScenarioInput = z.input<typeof scenarioSchema>;
export type SettingKey = Exclude<keyof Scenario, "version">;
export type Metric = Scenario["metric"];
