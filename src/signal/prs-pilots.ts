import { prsPilots as ltePilots } from "./lte/pilots";
import type { Pilots } from "./pilots";

/** What decides where a radio's PRS lies. */
export type PilotSettings = Parameters<typeof ltePilots>[0];

export function pilotsOf(settings: PilotSettings): Pilots {
  return ltePilots(settings);
}
