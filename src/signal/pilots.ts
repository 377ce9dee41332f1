export const SUBCARRIERS_PER_RB = 12;

/** The pilots of one OFDM symbol. */
export interface PilotSymbol {
  /** After the first pilot symbol. */
  timeS: number;
  /** Counted from the band's lower edge. */
  subcarriers: number[];
}

/** A band of subcarriers. */
export interface Band {
  subcarrierCount: number;
  spacingHz: number;
  /** Whether the subcarrier at the band's centre is left out, as in LTE. */
  skipsDc: boolean;
}

/** What a radio hands to ranging: where its PRS lies in time and frequency. */
export interface Pilots extends Band {
  symbols: PilotSymbol[];
  /** The delay after which the correlation of all symbols together repeats. */
  periodS: number;
}

export function pilotsIn(band: Band, symbols: PilotSymbol[]): Pilots {
  const subcarriers = symbols.flatMap((symbol) => symbol.subcarriers);
  const stride = subcarriers.reduce((common, k) => commonDivisor(common, Math.abs(k - subcarriers[0])), 0);
  return { ...band, symbols, periodS: 1 / (stride * band.spacingHz) };
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

/** A subcarrier's distance from the carrier. */
export function subcarrierHz({ subcarrierCount, spacingHz, skipsDc }: Band, subcarrier: number): number {
  const fromCentre = subcarrier - subcarrierCount / 2;
  return (skipsDc && fromCentre >= 0 ? fromCentre + 1 : fromCentre) * spacingHz;
}
