import { InputError, listChoices, quote } from "../common/errors";
import { BANDWIDTHS, lteBand } from "./lte/numerology";
import { COMB } from "./lte/prs-pattern";
import { nrBand, nrBandwidths } from "./nr/numerology";
import { type ResourceSettings, resourceOf } from "./nr/prs-pattern";

export const RADIOS = ["lte", "nr"] as const;
export type RadioName = (typeof RADIOS)[number];

/** LTE unless said otherwise. The rest is read for NR alone. */
export interface RadioSettings extends ResourceSettings {
  radio?: RadioName;
}

/** The channel widths, rising, each with the PRS that fills it. */
export function bandwidthsOf(settings: RadioSettings): readonly { channelMHz: number; rb: number }[] {
  return settings.radio === "nr" ? nrBandwidths(resourceOf(settings).scsKHz) : BANDWIDTHS;
}

/** What `--bandwidth` stands for. */
export function rbOfChannelWidth(settings: RadioSettings, channelMHz: unknown): number {
  const bandwidths = bandwidthsOf(settings);
  const match = bandwidths.find((bandwidth) => bandwidth.channelMHz === channelMHz);
  if (match) return match.rb;
  const { radio } = settings;
  const kind = radio === "nr" ? `an NR bandwidth at ${resourceOf(settings).scsKHz} kHz` : "an LTE bandwidth";
  const choices = listChoices(bandwidths.map((bandwidth) => bandwidth.channelMHz));
  const otherwise = radio === "nr" ? ", or another --scs" : "";
  throw new InputError(`--bandwidth: ${quote(channelMHz)} is not ${kind}. Use ${choices} (MHz)${otherwise}.`);
}

/** B: the width of the PRS's subcarriers together. */
export function prsBandHz(settings: RadioSettings & { rb: number }): number {
  const { radio, rb } = settings;
  const band = radio === "nr" ? nrBand(rb, resourceOf(settings).scsKHz) : lteBand(rb);
  return band.subcarrierCount * band.spacingHz;
}

/** A PRS symbol uses one subcarrier in this many. */
export function combOf(settings: RadioSettings): number {
  return settings.radio === "nr" ? resourceOf(settings).comb : COMB;
}
