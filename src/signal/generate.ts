import { InputError, listChoices } from "../common/errors";
import type { Signal, Subframe } from "./elements";
import { LTE_RULES, lteRequest, type SignalSettings } from "./lte/request";
import { lteSignal } from "./lte/signal";
import { nrSignal } from "./nr/prs";
import { NR_RULES, type NrSignalSettings, nrRequest } from "./nr/request";
import { modulate, sampleCount, sampleRateHz } from "./ofdm";
import { RADIOS, type RadioName } from "./radio";
import { type Namer, oneOf, type Rule, readBy } from "./request-rules";

const RULES: Record<RadioName, Record<string, Rule>> = { lte: LTE_RULES, nr: NR_RULES };

export function readRadio(radio: unknown, nameOf: Namer): RadioName {
  return radio === undefined ? "lte" : (readBy(oneOf(RADIOS), radio, nameOf("radio")) as RadioName);
}

function checkEach(radio: RadioName, settings: object, nameOf: Namer): unknown {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  if (!given.some(([key]) => key === "signal")) {
    throw new InputError(
      `${nameOf("signal")}: a value is missing. Use an object, such as {"signal": "prs"}.`,
    );
  }
  const checked = given.map(([key, value]) => {
    if (Object.hasOwn(RULES[radio], key)) return [key, readBy(RULES[radio][key], value, nameOf(key))];
    const owner = RADIOS.find((other) => Object.hasOwn(RULES[other], key));
    throw new InputError(
      owner
        ? `${nameOf(key)} belongs to ${owner.toUpperCase()}, and the radio is ${radio.toUpperCase()}. Use ${nameOf("radio")} ${owner}, or leave it out.`
        : `${key}: unknown key. Use ${listChoices(["radio", ...Object.keys(RULES[radio])])}.`,
    );
  });
  return Object.fromEntries(checked);
}

/** Checks the settings of either radio, fills in the defaults, and makes the resource elements. */
export function generateSignal(input: unknown, nameOf: Namer = String): Signal {
  const { radio: typed, ...rest } = (input ?? {}) as Record<string, unknown>;
  const radio = readRadio(typed, nameOf);
  const settings = checkEach(radio, rest, nameOf);
  return radio === "nr"
    ? nrSignal(nrRequest(settings as NrSignalSettings, nameOf))
    : lteSignal(lteRequest(settings as SignalSettings, nameOf));
}

/** A signal's resource elements: for LTE subframe by subframe, and for NR slot by slot. */
export function signalSubframes(settings: SignalSettings | NrSignalSettings): Subframe[] {
  return generateSignal(settings).subframes;
}

/** A signal at baseband, with its antenna ports added up. `samples` holds I and Q in turn. */
export function signalWaveform(settings: SignalSettings | NrSignalSettings): {
  sampleRateHz: number;
  samples: Float32Array;
} {
  const { band, subframes, prefixShares } = generateSignal(settings);
  const samples = new Float32Array(2 * sampleCount(band, subframes.flatMap(prefixShares)));
  let end = 0;
  for (const subframe of subframes) {
    const part = modulate(band, prefixShares(subframe), subframe.elements);
    samples.set(part, end);
    end += part.length;
  }
  return { sampleRateHz: sampleRateHz(band), samples };
}
