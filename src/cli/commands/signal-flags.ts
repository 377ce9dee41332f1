import { type Command, Option } from "commander";
import { InputError } from "../../common/errors";
import { numberOrText } from "../../scenario/flags";
import type { Signal } from "../../signal/elements";
import { generateSignal, readRadio } from "../../signal/generate";
import { LTE_RULES } from "../../signal/lte/request";
import { NR_DEFAULTS, type SpacingKHz } from "../../signal/nr/numerology";
import { NR_RULES } from "../../signal/nr/request";
import { rbOfChannelWidth } from "../../signal/radio";
import { type Rule, readBy } from "../../signal/request-rules";

type Flag = [key: string, usage: string, help: string];

const RULES: Record<string, Rule | undefined> = { ...NR_RULES, ...LTE_RULES };

const FLAG_GROUPS: Record<string, Flag[]> = {
  "Cell:": [
    ["radio", "--radio <name>", "lte or nr (default lte)"],
    ["cellId", "--cell-id <id>", "cell ID (default 0)"],
    ["rb", "--rb <blocks>", `bandwidth (default 6; NR ${NR_DEFAULTS.rb}, and ${NR_RULES.rb.accepts})`],
    ["bandwidth", "--bandwidth <MHz>", "the same, by channel width"],
  ],
  "Time:": [
    ["subframe", "--subframe <n>", "the first subframe (default 0)"],
    ["frame", "--frame <sfn>", "its system frame number (default 0)"],
    ["length", "--length <count>", "how many subframes, or for NR up to 80 slots (default 1)"],
  ],
  "LTE:": [
    ["cyclicPrefix", "--cyclic-prefix <kind>", "cyclic prefix (default normal)"],
    ["antennaPorts", "--ports <count>", "antenna ports (default 1)"],
    ["prsRb", "--prs-rb <blocks>", "PRS bandwidth (default --rb)"],
  ],
  "LTE's PRS schedule (with none, every subframe has PRS):": [
    ["iPrs", "--i-prs <index>", "period and offset (default 0)"],
    ["consecutive", "--consecutive <n>", "subframes per occasion (default 1)"],
    ["muting", "--muting <bits>", "pattern over occasions"],
  ],
  "NR:": [
    ["scsKHz", "--scs <kHz>", `subcarrier spacing (default ${NR_DEFAULTS.scsKHz})`],
    ["comb", "--comb <n>", `comb size (default ${NR_DEFAULTS.comb})`],
    ["symbols", "--symbols <n>", "symbols of the resource (default --comb)"],
    ["slot", "--slot <n>", "the first slot, counted through the frame (default 0)"],
    ["firstSymbol", "--first-symbol <l>", "where the resource starts in the slot (default 0)"],
    ["combOffset", "--comb-offset <k>", "its first symbol's lowest subcarrier (default 0)"],
  ],
};

export function addSignalFlags(command: Command): Command {
  command.argument("<signal>", `${LTE_RULES.signal.accepts}; for NR, prs`);
  for (const [group, flags] of Object.entries(FLAG_GROUPS)) {
    for (const [key, usage, help] of flags) {
      const accepts = RULES[key]?.accepts;
      command.addOption(new Option(usage, accepts ? `${help}: ${accepts}` : help).helpGroup(group));
    }
  }
  return command;
}

export function signalFromFlags(signal: string, options: Record<string, unknown>): Signal {
  const given: Record<string, unknown> = { signal };
  const names: Record<string, string | undefined> = {};
  const nameOf = (key: string): string => names[key] ?? key;
  for (const [key, usage] of Object.values(FLAG_GROUPS).flat()) {
    const option = new Option(usage);
    const text = options[option.attributeName()];
    names[key] = option.long;
    // A muting pattern looks like a number, but its leading zeros count.
    given[key] = typeof text === "string" && key !== "muting" ? numberOrText(text) : text;
  }
  const { bandwidth, ...settings } = given;
  if (bandwidth !== undefined) {
    const radio = readRadio(settings.radio, nameOf);
    const scsKHz = readBy(NR_RULES.scsKHz, settings.scsKHz ?? NR_DEFAULTS.scsKHz, "--scs") as SpacingKHz;
    const rb = rbOfChannelWidth({ radio, scsKHz }, numberOrText(String(bandwidth).replace(/mhz$/i, "")));
    settings.rb ??= rb;
    if (settings.rb !== rb) {
      throw new InputError(
        `--rb ${options.rb} and --bandwidth ${options.bandwidth} disagree. Give one of them.`,
      );
    }
  }
  return generateSignal(settings, nameOf);
}
