import type { KernelClock } from "./run-file";

/** Browsers round timestamps to as much as this. */
const TIMESTAMP_STEP_MS = 0.1;
/** The two clocks may disagree by this share. */
const CLOCK_DRIFT = 0.05;

/** When the host was waiting for something, by its own clock. */
export interface Wait {
  startMs: number;
  endMs: number;
}

/** What a meter saw of some work. */
export interface Observation {
  totalMs: number;
  passes: Wait[];
  readbacks: Wait[];
  /** The start and end of each pass, by the device's clock. Empty where it has none. */
  timestampsNs: BigUint64Array;
}

/** The three times add up to the whole. */
export interface TimeAccount {
  kernelMs: number;
  readbackMs: number;
  hostMs: number;
}

/** The time during which at least one of the waits lasted. */
function coveredMs(waits: Wait[]): number {
  let [sumMs, reachedMs] = [0, -Infinity];
  for (const { startMs, endMs } of waits.toSorted((a, b) => a.startMs - b.startMs)) {
    sumMs += Math.max(0, endMs - Math.max(startMs, reachedMs));
    reachedMs = Math.max(reachedMs, endMs);
  }
  return sumMs;
}

/** The passes' time by the device's clock, unless that is missing, runs backwards, stands still or cannot be true. */
function stampedMs({ passes, timestampsNs }: Observation): number | undefined {
  if (timestampsNs.length !== 2 * passes.length) return undefined;
  const lengthsMs = passes.map(
    (_, pass) => Number(timestampsNs[2 * pass + 1] - timestampsNs[2 * pass]) / 1e6,
  );
  const sumMs = lengthsMs.reduce((sum, lengthMs) => sum + lengthMs, 0);
  const waitedMs = coveredMs(passes);
  const mostMs = (1 + CLOCK_DRIFT) * waitedMs + TIMESTAMP_STEP_MS * passes.length;
  const isSound = lengthsMs.every((lengthMs) => lengthMs >= 0) && sumMs > 0 && sumMs <= mostMs;
  return isSound ? Math.min(sumMs, waitedMs) : undefined;
}

/**
 * Gives each moment to one cause. A readback counts only while no pass is under way, and the host has the rest.
 * All repeats use one clock: the device's only if it is sound in each.
 */
export function accountFor(observations: Observation[]): { clock: KernelClock; accounts: TimeAccount[] } {
  const stamped = observations.map(stampedMs).filter((kernelMs) => kernelMs !== undefined);
  const clock = stamped.length === observations.length ? "timestamps" : "host";
  const accounts = observations.map(({ totalMs, passes, readbacks }, repeat) => {
    const kernelMs = clock === "timestamps" ? stamped[repeat] : coveredMs(passes);
    const readbackMs = Math.max(0, coveredMs([...passes, ...readbacks]) - coveredMs(passes));
    return { kernelMs, readbackMs, hostMs: Math.max(0, totalMs - kernelMs - readbackMs) };
  });
  return { clock, accounts };
}
