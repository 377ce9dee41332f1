import { InputError, quote } from "../../common/errors";
import { SIGNAL_NAMES, type SignalName } from "../elements";
import { type Namer, oneOf, type Rule, wholeBetween } from "../request-rules";
import type { DownlinkRequest } from "./downlink";
import {
  ANTENNA_PORTS,
  type AntennaPorts,
  CYCLIC_PREFIXES,
  type CyclicPrefix,
  RESOURCE_BLOCKS,
} from "./numerology";
import { FRAMES_PER_CYCLE, type PrsSchedule, prsTiming, SUBFRAMES_PER_CYCLE } from "./prs-schedule";
import { SUBFRAMES_PER_FRAME } from "./symbols";

/** An LTE signal as users ask for it. With none of `iPrs`, `consecutive` and `muting`, every subframe has PRS. */
export interface SignalSettings {
  radio?: "lte";
  signal: SignalName | Lowercase<SignalName> | "all";
  /** 0 to 503, or for the PRS alone to 4095. Default 0. */
  cellId?: number;
  /** The downlink's bandwidth. Default 6. */
  rb?: number;
  /** The PRS bandwidth, if it is narrower. */
  prsRb?: number;
  cyclicPrefix?: CyclicPrefix;
  antennaPorts?: AntennaPorts;
  /** The system frame number and subframe to start from. Default 0. */
  frame?: number;
  subframe?: number;
  /** In subframes. Default 1. */
  length?: number;
  /** The PRS configuration index, which sets period and offset. Default 0. */
  iPrs?: number;
  /** The subframes of one positioning occasion. Default 1. */
  consecutive?: number;
  /** One digit per occasion, 0 for muted, such as "1010". */
  muting?: string;
}

type SignalKey = Exclude<keyof SignalSettings, "radio">;

const LARGEST_CELL_ID = 503;
const LARGEST_PRS_ID = 4095;
/** Two of the shortest PRS periods. At the widest, that is 1.3 million resource elements. */
const LONGEST_RUN_SUBFRAMES = 320;

export const LTE_RULES: Record<SignalKey, Rule> = {
  signal: oneOf([...SIGNAL_NAMES.map((name) => name.toLowerCase()), "all"]),
  cellId: {
    ...wholeBetween(0, LARGEST_PRS_ID),
    accepts: `a whole number from 0 to ${LARGEST_CELL_ID}, or for prs to ${LARGEST_PRS_ID}`,
  },
  rb: oneOf(RESOURCE_BLOCKS),
  prsRb: oneOf(RESOURCE_BLOCKS),
  cyclicPrefix: oneOf(CYCLIC_PREFIXES),
  antennaPorts: oneOf(ANTENNA_PORTS),
  frame: wholeBetween(0, FRAMES_PER_CYCLE - 1),
  subframe: wholeBetween(0, SUBFRAMES_PER_FRAME - 1),
  length: wholeBetween(1, LONGEST_RUN_SUBFRAMES),
  iPrs: wholeBetween(0, 2399),
  consecutive: oneOf([1, 2, 4, 6]),
  muting: {
    accepts: '2, 4, 8 or 16 digits of 0 (muted) and 1, such as "1010"',
    read: (value) =>
      typeof value === "string" && /^[01]+$/.test(value) && [2, 4, 8, 16].includes(value.length)
        ? value
        : undefined,
  },
};

/** Fills in the defaults of settings that each meet their rule, and checks them together. */
export function lteRequest(settings: SignalSettings, nameOf: Namer = String): DownlinkRequest {
  const { signal, cellId = 0, rb = 6, prsRb = rb, cyclicPrefix = "normal", antennaPorts = 1 } = settings;
  const { frame = 0, subframe = 0, length = 1 } = settings;
  const refuse = (key: SignalKey, problem: string): never => {
    throw new InputError(`${nameOf(key)}: ${quote(settings[key])} ${problem}.`);
  };
  const signals = SIGNAL_NAMES.filter((name) => signal === "all" || signal === name.toLowerCase());
  const prsKey = (["prsRb", "iPrs", "consecutive", "muting"] as const).find((key) => key in settings);
  if (prsKey && !signals.includes("PRS"))
    refuse(prsKey, `does not change the ${signals[0]}. Leave it out, or ask for prs or all`);
  if (cellId > LARGEST_CELL_ID && signal !== "prs")
    refuse("cellId", `is no physical cell ID. Use ${LTE_RULES.cellId.accepts}`);
  if (prsRb > rb)
    refuse("prsRb", `is wider than the downlink's ${rb} RB. Use at most ${rb}, or raise ${nameOf("rb")}`);
  const schedule = scheduleOf(settings);
  const mostBits = SUBFRAMES_PER_CYCLE / prsTiming(schedule?.index ?? 0).periodMs;
  if (schedule?.muting && schedule.muting.length > mostBits) {
    refuse(
      "muting",
      `outlasts the ${FRAMES_PER_CYCLE} frame numbers. Use at most ${mostBits} digits, or a smaller ${nameOf("iPrs")}`,
    );
  }
  return {
    cell: { cellId, rb, prsRb, cyclicPrefix, antennaPorts },
    signals,
    schedule,
    frame,
    subframe,
    length,
  };
}

function scheduleOf({ iPrs, consecutive, muting }: SignalSettings): PrsSchedule | undefined {
  if ((iPrs ?? consecutive ?? muting) === undefined) return undefined;
  return { index: iPrs ?? 0, consecutive: consecutive ?? 1, muting };
}
