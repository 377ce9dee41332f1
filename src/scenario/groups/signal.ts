import * as z from "zod";
import { CHANNEL_NAMES } from "../../channel/profiles";
import { LIMITS } from "../../common/limits";
import { ANTENNA_PORTS, CYCLIC_PREFIXES, RESOURCE_BLOCKS } from "../../signal/lte/numerology";
import { between, setting } from "./setting";

// A tap beyond 1/(180 kHz) would alias onto an earlier delay.
const tap = z.strictObject({ delayNs: between(0, 5500), powerDb: between(-100, 100) });

export const SIGNAL_SETTINGS = {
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
};
