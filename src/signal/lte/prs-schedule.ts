import type { SubframeKind } from "../elements";
import { SUBFRAMES_PER_FRAME } from "./symbols";

/** The system frame number starts again after this many frames. */
export const FRAMES_PER_CYCLE = 1024;
export const SUBFRAMES_PER_CYCLE = FRAMES_PER_CYCLE * SUBFRAMES_PER_FRAME;

export interface PrsSchedule {
  /** The configuration index I_PRS. */
  index: number;
  /** The subframes of one positioning occasion. */
  consecutive: number;
  /** One digit per occasion from frame 0 on, 0 for muted (TS 36.355, prs-MutingInfo). */
  muting?: string;
}

/** TS 36.211 Table 6.10.4.3-1: each period takes one index per offset, from 160 ms upward. */
export function prsTiming(index: number): { periodMs: number; offsetMs: number } {
  let periodMs = 160;
  let offsetMs = index;
  for (; offsetMs >= periodMs; periodMs *= 2) offsetMs -= periodMs;
  return { periodMs, offsetMs };
}

/** `subframeCount` is 10 × the system frame number + the subframe. */
export function subframeKind(
  { index, consecutive, muting }: PrsSchedule,
  subframeCount: number,
): SubframeKind {
  const { periodMs, offsetMs } = prsTiming(index);
  const sinceFirstMs = (subframeCount - offsetMs + SUBFRAMES_PER_CYCLE) % SUBFRAMES_PER_CYCLE;
  if (sinceFirstMs % periodMs >= consecutive) return "normal";
  const occasion = Math.floor(sinceFirstMs / periodMs);
  return muting?.[occasion % muting.length] === "0" ? "muted" : "positioning";
}
