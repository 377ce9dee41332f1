import { buildingsIn } from "../propagation/buildings/buildings";
import { lawOf } from "../propagation/settings";
import type { NetworkSettings } from "./settings";
import type { Site } from "./sites";

/** Of a site's antennas above the ground: their own, or on a roof, or the scenario's. 0 under the paper's law. */
export function antennaHeightM(settings: NetworkSettings, { xM, yM, heightM }: Omit<Site, "cells">): number {
  const law = lawOf(settings);
  if (!law) return 0;
  const { buildings, siteHeightM } = settings;
  const onRoofM =
    heightM === undefined && buildings ? buildingsIn(buildings).rooftopAntennaM(xM, yM) : undefined;
  return heightM ?? onRoofM ?? siteHeightM ?? law.usualSiteHeightM;
}
