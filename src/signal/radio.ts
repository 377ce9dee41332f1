import { InputError, listChoices, quote } from "../common/errors";
import { BANDWIDTHS, lteBand } from "./lte/numerology";
import { COMB } from "./lte/prs-pattern";
import { NR_DEFAULTS, nrBand, nrBandwidths, type SpacingKHz } from "./nr/numerology";
import type { Comb } from "./nr/prs-pattern";

export const RADIOS = ["lte", "nr"] as const;
export type RadioName = (typeof RADIOS)[number];

/** LTE unless said otherwise. The spacing and the comb are read for NR alone. */
export interface RadioSettings {
  radio?: RadioName;
  scsKHz?: SpacingKHz;
  comb?: Comb;
}

/** The channel widths, rising, each with the PRS that fills it. */
export function bandwidthsOf({
  radio,
  scsKHz = NR_DEFAULTS.scsKHz,
}: RadioSettings): readonly { channelMHz: number; rb: number }[] {
  return radio === "nr" ? nrBandwidths(scsKHz) : BANDWIDTHS;
}

/** What `--bandwidth` stands for. */
export function rbOfChannelWidth(settings: RadioSettings, channelMHz: unknown): number {
  const bandwidths = bandwidthsOf(settings);
  const match = bandwidths.find((bandwidth) => bandwidth.channelMHz === channelMHz);
  if (match) return match.rb;
  const { radio, scsKHz = NR_DEFAULTS.scsKHz } = settings;
  const kind = radio === "nr" ? `an NR bandwidth at ${scsKHz} kHz` : "an LTE bandwidth";
  const choices = listChoices(bandwidths.map((bandwidth) => bandwidth.channelMHz));
  const otherwise = radio === "nr" ? ", or another --scs" : "";
  throw new InputError(`--bandwidth: ${quote(channelMHz)} is not ${kind}. Use ${choices} (MHz)${otherwise}.`);
}

/** B: the width of the PRS's subcarriers together. */
export function prsBandHz({
  radio,
  rb,
  scsKHz = NR_DEFAULTS.scsKHz,
}: RadioSettings & { rb: number }): number {
  const { subcarrierCount, spacingHz } = radio === "nr" ? nrBand(rb, scsKHz) : lteBand(rb);
  return subcarrierCount * spacingHz;
}

/** A PRS symbol uses one subcarrier in this many. */
export function combOf({ radio, comb = NR_DEFAULTS.comb }: RadioSettings): number {
  return radio === "nr" ? comb : COMB;
}
