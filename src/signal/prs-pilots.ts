import { type PilotSettings as LtePilotSettings, prsPilots as ltePilots } from "./lte/pilots";
import { type NrPilotSettings, nrPilots } from "./nr/pilots";
import type { Pilots } from "./pilots";
import type { RadioSettings } from "./radio";

/** What decides where a radio's PRS lies. */
export interface PilotSettings extends RadioSettings, LtePilotSettings, NrPilotSettings {}

export function pilotsOf(settings: PilotSettings): Pilots {
  return settings.radio === "nr" ? nrPilots(settings) : ltePilots(settings);
}
