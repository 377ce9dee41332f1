import type { MacroSettings } from "../propagation/macro";
import type { ShadowingSettings } from "../propagation/shadowing";

export const INTERFERENCE_MODELS = ["non-coordinated", "cancellation", "coordinated", "reuse-6"] as const;
export type Interference = (typeof INTERFERENCE_MODELS)[number];
export const ANTENNAS = ["sector", "column", "isotropic"] as const;

/** What the link budget reads of a scenario. */
export interface NetworkSettings extends MacroSettings, ShadowingSettings {
  rb: number;
  /** Null for 43 dBm up to 25 RB and 46 dBm above. */
  txPowerDbm: number | null;
  antennaGainDbi: number;
  beamwidthDeg: number;
  frontToBackDb: number;
  receiverGainDbi: number;
  noiseFigureDb: number;
  noiseDensityDbmPerHz: number;
  minimumCouplingLossDb: number;
  interference: Interference;
  linksPerPoint: number;
  /** Length of the muting patterns that are assigned to cells without one; 0 for no muting. */
  mutingLength: number;
  /** `given` keeps the cell IDs and muting patterns that cells have; `auto` assigns them all. */
  prsPlan: "given" | "auto";
}
