import * as z from "zod";
import { LIMITS } from "../../common/limits";
import { ESTIMATORS } from "../../ranging/estimators";
import { between, setting, wholeBetween } from "./setting";

export const RECEIVER_SETTINGS = {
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
};
