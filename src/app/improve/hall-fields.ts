import { propagationOf } from "../../propagation/settings";
import { numberOrText } from "../../scenario/flags";
import type { Scenario } from "../../scenario/schema";
import { el } from "../dom";
import type { Model } from "../state/model";
import { type Choices, labelled, selectBox, textBox, together, type Widget } from "../ui/widgets";

const HALLS: Choices<Scenario["propagation"] & Scenario["preset"]> = [
  ["inh", "Open office"],
  ["inf-sh", "Sparse factory or warehouse"],
  ["inf-dh", "Dense factory or warehouse"],
];

/** The kind and size of the hall that radios go into. They edit the scenario. */
export function hallFields(model: Model): Widget {
  const scenario = (): Scenario => model.workspace.state.scenario;
  const hallM = (): readonly number[] => propagationOf(scenario())?.hallM ?? [];
  const size = textBox({
    label: "Hall (m)",
    help: "Length, width and, if it is to change, height, such as 80 x 40.",
    read: () => hallM().join(" × "),
    write(text) {
      const sidesM = text
        .replace(/m\s*$/, "")
        .trim()
        .split(/\s*[x×*,]\s*|\s+/i)
        .map(numberOrText);
      model.edit({ hallM: sidesM.length === 2 ? [...sidesM, hallM()[2]] : sidesM, areaM: null });
    },
  });
  const kind = selectBox(
    {
      label: "Kind of hall",
      help: "Its clutter decides how often a link is in line of sight. Choose dense for many machines or racks.",
      read: () => scenario().propagation as (typeof HALLS)[number][0],
      write: (preset) => model.usePreset(preset),
    },
    () => HALLS,
  );
  const fields = [labelled("Hall (m)", size), labelled("Kind of hall", kind)];
  return together(el("div", { className: "stack" }, ...fields.map(({ element }) => element)), fields);
}
