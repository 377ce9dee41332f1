export const LIGHT_M_PER_S = 299_792_458;
export const LIGHT_M_PER_NS = LIGHT_M_PER_S * 1e-9;

export function powerFromDb(levelDb: number): number {
  return Math.exp((levelDb * Math.LN10) / 10);
}

export function dbFromPower(power: number): number {
  return 10 * Math.log10(power);
}

export interface PointM {
  xM: number;
  yM: number;
}
