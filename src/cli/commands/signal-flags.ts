import { type Command, Option } from "commander";
import { InputError, listChoices } from "../../common/errors";
import { numberOrText, settingFromFlag } from "../../scenario/flags";
import type { DownlinkRequest } from "../../signal/lte/downlink";
import { BANDWIDTHS } from "../../signal/lte/numerology";
import { parseSignal, SIGNAL_RULES, type SignalKey } from "../../signal/lte/request";

const CELL = "Cell:";
const TIME = "Time:";
const SCHEDULE = "PRS schedule (with none, every subframe has PRS):";

const FLAGS: { key: SignalKey; usage: string; help: string; group: string }[] = [
  { key: "cellId", usage: "--cell-id <id>", help: "cell ID (default 0)", group: CELL },
  {
    key: "cyclicPrefix",
    usage: "--cyclic-prefix <kind>",
    help: "cyclic prefix (default normal)",
    group: CELL,
  },
  { key: "antennaPorts", usage: "--ports <count>", help: "antenna ports (default 1)", group: CELL },
  { key: "prsRb", usage: "--prs-rb <blocks>", help: "PRS bandwidth (default --rb)", group: CELL },
  { key: "rb", usage: "--rb <blocks>", help: "downlink bandwidth (default 6)", group: CELL },
  { key: "subframe", usage: "--subframe <n>", help: "the first subframe (default 0)", group: TIME },
  { key: "frame", usage: "--frame <sfn>", help: "its system frame number (default 0)", group: TIME },
  { key: "length", usage: "--length <subframes>", help: "how many subframes (default 1)", group: TIME },
  { key: "iPrs", usage: "--i-prs <index>", help: "period and offset (default 0)", group: SCHEDULE },
  {
    key: "consecutive",
    usage: "--consecutive <n>",
    help: "subframes per occasion (default 1)",
    group: SCHEDULE,
  },
  { key: "muting", usage: "--muting <bits>", help: "pattern over occasions", group: SCHEDULE },
];

export function addSignalFlags(command: Command): Command {
  command.argument("<signal>", SIGNAL_RULES.signal.accepts);
  for (const { key, usage, help, group } of FLAGS) {
    command.addOption(new Option(usage, `${help}: ${SIGNAL_RULES[key].accepts}`).helpGroup(group));
  }
  const channelsMHz = listChoices(BANDWIDTHS.map(({ channelMHz }) => channelMHz));
  return command.addOption(
    new Option("--bandwidth <MHz>", `the same in MHz: ${channelsMHz}`).helpGroup(CELL),
  );
}

export function requestFromFlags(signal: string, options: Record<string, unknown>): DownlinkRequest {
  const settings: Record<string, unknown> = { signal };
  const names: Record<string, string | undefined> = {};
  for (const { key, usage } of FLAGS) {
    const option = new Option(usage);
    const text = options[option.attributeName()];
    names[key] = option.long;
    // A muting pattern looks like a number, but its leading zeros count.
    settings[key] = typeof text === "string" && key !== "muting" ? numberOrText(text) : text;
  }
  if (options.bandwidth !== undefined) {
    const { rb } = settingFromFlag("bandwidth", options.bandwidth);
    settings.rb ??= rb;
    if (settings.rb !== rb) {
      throw new InputError(
        `--rb ${options.rb} and --bandwidth ${options.bandwidth} disagree. Give one of them.`,
      );
    }
  }
  return parseSignal(settings, (key) => names[key] ?? key);
}
