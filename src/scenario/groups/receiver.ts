import * as z from "zod";
import { LIMITS } from "../../common/limits";
import { ESTIMATORS } from "../../ranging/estimators";
import { between, setting, wholeBetween } from "./setting";

export const RECEIVER_SETTINGS = {
  estimator: setting(z.enum(ESTIMATORS).default("first-peak"), {
    group: "Receiver",
    title: "Estimator",
    flag: "estimator",
    description:
      "The earliest peak after the direct path, the largest peak, or, as a phone does, the earliest strong peak of a blind search.",
  }),
  thresholdDb: setting(between(0, 40).default(10), {
    group: "Receiver",
    title: "Threshold",
    flag: "threshold",
    unit: "dB",
    description: "How far above the noise floor a first or leading peak must be.",
  }),
  peakRangeDb: setting(between(0, 60).default(10), {
    group: "Receiver",
    title: "Peak range",
    flag: "peak-range",
    unit: "dB",
    description: "How far below the largest value a leading peak may be. Sidelobes pass from 13 dB on.",
  }),
  searchNs: setting(between(1, 20_000).nullable().default(null), {
    group: "Receiver",
    title: "Search window",
    flag: "search",
    unit: "ns",
    description:
      "How far a blind search reaches to either side of the first tap; never beyond half the pilots' unambiguous range. Unset: 100 / bandwidth, and at most 5,000.",
  }),
  reportStepNs: setting(between(0, 10_000).default(0), {
    group: "Receiver",
    title: "Report step",
    flag: "report-step",
    unit: "ns",
    description: "Time differences are reported in multiples of this. LTE has 32.55; 0 is no rounding.",
  }),
  linksPerPoint: setting(wholeBetween(3, LIMITS.linksPerPoint).default(5), {
    group: "Receiver",
    title: "Sites measured",
    flag: "links",
    description: "How many of the strongest sites each point uses.",
  }),
};
