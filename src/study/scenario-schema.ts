import * as z from "zod";
import { CHANNEL_NAMES } from "../channel/profiles";
import { LIMITS } from "../common/limits";
import { INTERFERENCE_MODELS } from "../network/settings";
import { ESTIMATORS } from "../ranging/estimators";
import { ANTENNA_PORTS, CYCLIC_PREFIXES, RESOURCE_BLOCKS } from "../signal/numerology";

export const SCENARIO_VERSION = 1;

export const METRICS = ["percentile-bound", "noise-bound", "fix"] as const;
export const METHODS = ["table", "per-point"] as const;

export const SETTING_GROUPS = ["Signal", "Receiver", "Position", "Network", "Link budget", "Map"] as const;
export type SettingGroup = (typeof SETTING_GROUPS)[number];

/** What flags, controls and the reference page show of a setting. */
export interface SettingText {
  group: SettingGroup;
  title: string;
  description: string;
  unit?: string;
  /** The command-line flag, without dashes. */
  flag?: string;
}

function setting<Schema extends z.ZodType>(schema: Schema, text: SettingText): Schema {
  return schema.meta({ ...text });
}

const between = (low: number, high: number): z.ZodNumber => z.number().min(low).max(high);
const wholeBetween = (low: number, high: number): z.ZodInt => z.int().min(low).max(high);
const coordinateM = between(-LIMITS.coordinateM, LIMITS.coordinateM);

// A tap beyond 1/(180 kHz) would alias onto an earlier delay.
const tap = z.strictObject({ delayNs: between(0, 5500), powerDb: between(-100, 100) });

const cell = z.strictObject({
  azimuthDeg: between(-360, 360).optional(),
  powerDbm: between(-50, 100).optional(),
  pci: wholeBetween(0, 4095).optional(),
  muting: z
    .string()
    .regex(/^(?=.*1)(?:[01]{2}|[01]{4}|[01]{8}|[01]{16})$/)
    .meta({ description: '2, 4, 8 or 16 digits of 0 (muted) and 1, at least one of them 1, such as "1010"' })
    .optional(),
});

const site = z.strictObject({
  xM: coordinateM,
  yM: coordinateM,
  cells: z.array(cell).min(1).default([{}]),
  name: z.string().optional(),
  off: z.boolean().optional(),
});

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

  interference: setting(z.enum(INTERFERENCE_MODELS).default("coordinated"), {
    group: "Network",
    title: "Interference",
    flag: "interference",
    description:
      "What interferes: every other sector, all but the strongest, nothing, or the same PRS shift.",
  }),
  mutingLength: setting(z.literal([0, 2, 4, 8, 16]).default(0), {
    group: "Network",
    title: "Muting pattern",
    flag: "muting",
    unit: "bits",
    description: "Under reuse-6, the length of the patterns assigned to cells without one. 0 is no muting.",
  }),
  prsPlan: setting(z.enum(["given", "auto"]).default("given"), {
    group: "Network",
    title: "PRS plan",
    flag: "prs-plan",
    description: "Keep the cell IDs and muting patterns that cells have, or assign them all.",
  }),
  syncErrorNs: setting(between(0, 10_000).default(0), {
    group: "Network",
    title: "Sync error",
    flag: "sync-error",
    unit: "ns",
    description:
      "Standard deviation of each site's clock error. Fixes draw it; bounds add it to σ in quadrature.",
  }),
  shadowingDb: setting(between(0, 30).default(0), {
    group: "Network",
    title: "Shadowing",
    flag: "shadowing",
    unit: "dB",
    description: "Standard deviation of log-normal shadowing. 0 is off; 8 is usual.",
  }),
  shadowingDistanceM: setting(between(1, 10_000).default(50), {
    group: "Network",
    title: "Shadowing distance",
    unit: "m",
    description: "The distance over which the shadowing's correlation falls to 1/e.",
  }),
  shadowingSiteCorrelation: setting(between(0, 1).default(0.5), {
    group: "Network",
    title: "Shadowing correlation",
    description: "Correlation of the shadowing between two sites.",
  }),
  isdM: setting(between(1, 100_000).default(750), {
    group: "Network",
    title: "Site distance",
    flag: "isd",
    unit: "m",
    description: "Distance between neighbours on the hexagonal grid.",
  }),
  rings: setting(wholeBetween(1, 50).default(2), {
    group: "Network",
    title: "Rings",
    flag: "rings",
    description: "Rings of the hexagonal grid around site 1. Two rings make 19 sites.",
  }),
  sectorBearingsDeg: setting(z.array(between(-360, 360)).max(12).default([60, 180, 300]), {
    group: "Network",
    title: "Sector bearings",
    unit: "°",
    description: "Sectors of each hexagonal site, clockwise from north. An empty list is omnidirectional.",
  }),
  sites: setting(z.array(site).min(3).max(LIMITS.cells).nullable().default(null), {
    group: "Network",
    title: "Sites",
    description: "Your own sites in local metres, in place of the hexagonal grid.",
  }),
  origin: setting(
    z
      .strictObject({ latDeg: between(-90, 90), lonDeg: between(-180, 180) })
      .nullable()
      .default(null),
    {
      group: "Network",
      title: "Origin",
      description: "Where (0, 0) lies on WGS 84. With it, results carry latitude and longitude.",
    },
  ),

  carrierMHz: setting(between(100, 10_000).default(2000), {
    group: "Link budget",
    title: "Carrier",
    unit: "MHz",
    description: "Adds 21 log10(f / 2000 MHz) dB to the path loss (TR 36.942).",
  }),
  txPowerDbm: setting(between(-50, 100).nullable().default(null), {
    group: "Link budget",
    title: "Transmit power",
    flag: "power",
    unit: "dBm",
    description: "Per sector. Unset: 43 dBm up to 25 RB and 46 dBm above.",
  }),
  antennaGainDbi: setting(between(-20, 40).default(15), {
    group: "Link budget",
    title: "Antenna gain",
    unit: "dBi",
    description: "Of a sector on its boresight, and of an omnidirectional cell all round.",
  }),
  beamwidthDeg: setting(between(1, 360).default(65), {
    group: "Link budget",
    title: "Beamwidth",
    unit: "°",
    description: "A sector's 3 dB beamwidth.",
  }),
  frontToBackDb: setting(between(0, 60).default(20), {
    group: "Link budget",
    title: "Front to back",
    unit: "dB",
    description: "The most that a sector's gain falls below boresight.",
  }),
  receiverGainDbi: setting(between(-40, 40).default(0), {
    group: "Link budget",
    title: "Receiver gain",
    unit: "dBi",
    description: "Of the phone's omnidirectional antenna.",
  }),
  noiseFigureDb: setting(between(0, 60).default(9), {
    group: "Link budget",
    title: "Noise figure",
    unit: "dB",
    description: "Of the phone's receiver.",
  }),
  noiseDensityDbmPerHz: setting(between(-200, -100).default(-174), {
    group: "Link budget",
    title: "Noise density",
    unit: "dBm/Hz",
    description: "Thermal noise.",
  }),
  pathLossAt1KmDb: setting(between(0, 250).default(128.1), {
    group: "Link budget",
    title: "Loss at 1 km",
    unit: "dB",
    description: "Path loss at 1 km and 2000 MHz. Add any building loss here.",
  }),
  pathLossPerDecadeDb: setting(between(10, 80).default(37.6), {
    group: "Link budget",
    title: "Loss per decade",
    unit: "dB",
    description: "What ten times the distance adds to the path loss.",
  }),
  minimumCouplingLossDb: setting(between(0, 150).default(70), {
    group: "Link budget",
    title: "Minimum coupling loss",
    unit: "dB",
    description: "The least loss between the two antenna connectors (eq. 1).",
  }),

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
