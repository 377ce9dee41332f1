import { DEFAULT_VIEW, type View } from "../../formats/view";
import { PRESET_NAMES } from "../../scenario/groups/preset";
import { madeUpTown } from "../../scenario/made-up-town";
import { parseScenario } from "../../scenario/parse";
import { PRESETS } from "../../scenario/presets";
import type { ScenarioInput } from "../../scenario/schema";
import { button, el } from "../dom";
import type { Model } from "../state/model";
import { menu } from "./widgets";

interface Preset {
  label: string;
  help: string;
  scenario: ScenarioInput;
  view?: Partial<View>;
}

const FORECASTS: Preset[] = PRESET_NAMES.map((preset) => ({
  label: `${PRESETS[preset].title} (${preset})`,
  help: PRESETS[preset].description,
  scenario: { preset },
}));

const FIGURE_7: Preset[] = (
  [
    ["EPA", 6],
    ["EPA", 100],
    ["ETU", 100],
  ] as const
)
  .flatMap(([channel, rb]) => [67, 95].map((percentile) => ({ channel, rb, percentile })))
  .map((scenario, index) => ({
    label: `(${"abcdef"[index]}) ${scenario.channel}, ${scenario.rb} RB, ${scenario.percentile}%`,
    help: "This panel of the paper's Fig. 7, with every other setting as in the paper.",
    scenario,
  }));

const BEYOND: Preset[] = [
  {
    label: "A town with buildings",
    help: "5G in a made-up town, whose houses decide which sites a street can see. Click a street, or drag a site.",
    scenario: madeUpTown(),
  },
  {
    label: "Holes without coordination",
    help: "Where every sector interferes, a phone near one site cannot hear two more.",
    scenario: { rb: 25, interference: "non-coordinated" },
  },
  {
    label: "PRS plan with muting",
    help: "Reuse-6 interference with assigned muting patterns. Click a site to see or change its cells.",
    scenario: { rb: 25, interference: "reuse-6", mutingLength: 2 },
  },
  {
    label: "E911 with shadowing",
    help: "Where the handset rule is met with 8 dB of shadowing and 50 ns of sync error.",
    scenario: { channel: "EVA", rb: 50, interference: "reuse-6", shadowingDb: 8, syncErrorNs: 50 },
    view: { layer: "rule", projection: "flat" },
  },
  {
    label: "Simulated fixes",
    help: "The error that a receiver makes, with its cloud of fixes beside the bound's ellipse.",
    scenario: { rb: 100, metric: "fix", percentile: 95, stepM: 50 },
    view: { probe: [216.5, 375] },
  },
];

export function presetMenu(model: Model): HTMLElement {
  const item = ({ label, help, scenario, view }: Preset): HTMLElement =>
    button(label, `${help} Back returns to your scenario.`, () => {
      const { engine } = model.workspace.state.view;
      model.open({ scenario: parseScenario(scenario), view: { ...DEFAULT_VIEW, engine, ...view } });
    });
  return menu(
    "Presets",
    "Start afresh from a forecast, a panel of the paper's Fig. 7, or an example.",
    el("h3", {}, "Forecasts by 3GPP's method"),
    ...FORECASTS.map(item),
    el("h3", {}, "The paper's Fig. 7"),
    ...FIGURE_7.map(item),
    el("h3", {}, "Examples"),
    ...BEYOND.map(item),
  );
}
