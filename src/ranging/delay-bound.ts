import { LIGHT_M_PER_S } from "../common/units";
import { meanOverPilots, noiseFloor, type RangingModel } from "./model";

/** The Cramér-Rao bound on the range error's standard deviation in noise alone. */
export function delayBoundM(model: RangingModel, sinrDb: number): number {
  const meanHz = meanOverPilots(model, (frequencyHz) => frequencyHz);
  const varianceHz2 = meanOverPilots(model, (frequencyHz) => (frequencyHz - meanHz) ** 2);
  return LIGHT_M_PER_S * Math.sqrt(noiseFloor(model, sinrDb) / (8 * Math.PI ** 2 * varianceHz2));
}
