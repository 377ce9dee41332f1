import { InputError, listChoices } from "../../common/errors";
import { type Namer, oneOf, type Rule, wholeBetween } from "../request-rules";
import {
  isNrRb,
  NR_DEFAULTS,
  NR_RB,
  SPACINGS_KHZ,
  type SpacingKHz,
  SYMBOLS_PER_SLOT,
  slotsPerFrame,
  slotsPerSubframe,
} from "./numerology";
import type { PrsRequest } from "./prs";
import { COMBS, type Comb, resourceOf, SYMBOL_COUNTS, symbolCountsOf } from "./prs-pattern";

/** An NR PRS resource as users ask for it. It is sent in every slot. */
export interface NrSignalSettings {
  radio: "nr";
  signal: "prs" | "PRS";
  /** The PRS sequence ID, 0 to 4095. Default 0. */
  cellId?: number;
  /** Default 272. */
  rb?: number;
  /** Default 30. */
  scsKHz?: SpacingKHz;
  /** Default 6. */
  comb?: Comb;
  /** Default: as many as the comb. */
  symbols?: number;
  /** Counted from the slot's start. Default 0. */
  firstSymbol?: number;
  /** The lowest subcarrier of the first symbol. Default 0. */
  combOffset?: number;
  /** Where to start. The slot counts through the frame; a subframe stands for its first slot. Default 0. */
  frame?: number;
  subframe?: number;
  slot?: number;
  /** In slots. Default 1. */
  length?: number;
}

const MOST_SLOTS_PER_FRAME = slotsPerFrame(120);

export const NR_RULES: Record<Exclude<keyof NrSignalSettings, "radio">, Rule> = {
  signal: { ...oneOf(["prs"]), accepts: "prs, the only signal of NR that is generated" },
  cellId: wholeBetween(0, 4095),
  rb: {
    accepts: NR_RB.inWords,
    read: (value) => (typeof value === "number" && isNrRb(value) ? value : undefined),
  },
  scsKHz: oneOf(SPACINGS_KHZ),
  comb: oneOf(COMBS),
  symbols: oneOf(SYMBOL_COUNTS),
  firstSymbol: wholeBetween(0, SYMBOLS_PER_SLOT - 1),
  combOffset: wholeBetween(0, Math.max(...COMBS) - 1),
  frame: wholeBetween(0, 1023),
  subframe: wholeBetween(0, 9),
  slot: wholeBetween(0, MOST_SLOTS_PER_FRAME - 1),
  length: wholeBetween(1, MOST_SLOTS_PER_FRAME),
};

/** Fills in the defaults of settings that each meet their rule, and checks them together. */
export function nrRequest(settings: NrSignalSettings, nameOf: Namer): PrsRequest {
  const {
    cellId = 0,
    rb = NR_DEFAULTS.rb,
    firstSymbol = 0,
    combOffset = 0,
    frame = 0,
    subframe,
    length = 1,
  } = settings;
  const { scsKHz, comb, symbols } = resourceOf(settings);
  const slots = slotsPerSubframe(scsKHz);
  const { slot = (subframe ?? 0) * slots } = settings;
  const refuse = (key: keyof NrSignalSettings, problem: string): never => {
    throw new InputError(`${nameOf(key)}: ${settings[key]} ${problem}.`);
  };
  if (!symbolCountsOf(comb).includes(symbols))
    refuse(
      "symbols",
      `does not go with comb ${comb}. Use ${listChoices(symbolCountsOf(comb))}, or another ${nameOf("comb")}`,
    );
  if (firstSymbol + symbols > SYMBOLS_PER_SLOT)
    refuse(
      "firstSymbol",
      `leaves no room in the slot for ${symbols} symbols. Use at most ${SYMBOLS_PER_SLOT - symbols}`,
    );
  if (combOffset >= comb) refuse("combOffset", `is beyond comb ${comb}. Use 0 to ${comb - 1}`);
  if (slot >= slotsPerFrame(scsKHz))
    refuse("slot", `is beyond a frame at ${scsKHz} kHz. Use 0 to ${slotsPerFrame(scsKHz) - 1}`);
  if (subframe !== undefined && Math.floor(slot / slots) !== subframe)
    refuse(
      "slot",
      `counts through the frame, and is not in subframe ${subframe}. Leave out ${nameOf("subframe")}`,
    );
  return { radio: "nr", cellId, rb, scsKHz, comb, symbols, firstSymbol, combOffset, frame, slot, length };
}
