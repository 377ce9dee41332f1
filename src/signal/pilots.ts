export const SUBCARRIERS_PER_RB = 12;

/** The pilots of one OFDM symbol. */
export interface PilotSymbol {
  /** After the first pilot symbol. */
  timeS: number;
  /** Counted from the band's lower edge. */
  subcarriers: number[];
}

/** What a radio hands to ranging: where its PRS lies in time and frequency. */
export interface Pilots {
  subcarrierCount: number;
  spacingHz: number;
  /** Whether the subcarrier at the band's centre is left out, as in LTE. */
  skipsDc: boolean;
  symbols: PilotSymbol[];
}

/** A subcarrier's distance from the carrier. */
export function subcarrierHz({ subcarrierCount, spacingHz, skipsDc }: Pilots, subcarrier: number): number {
  const fromCentre = subcarrier - subcarrierCount / 2;
  return (skipsDc && fromCentre >= 0 ? fromCentre + 1 : fromCentre) * spacingHz;
}
