import { extent, max } from "d3-array";
import type { Site } from "../../network/sites";
import { propagationOf } from "../../propagation/settings";
import { SERVICE_AREA } from "../../scenario/groups/places";
import { compactScenario, parseScenario } from "../../scenario/parse";
import type { Scenario, SettingKey } from "../../scenario/schema";
import type { Settings } from "./model";

/** What of a scenario is the user's own and stays under another preset, and what that has no use for. */
export function keptUnder(
  preset: Scenario["preset"],
  scenario: Scenario,
): { kept: Settings; putAside: SettingKey[] } {
  const plain = parseScenario({ preset });
  const model = propagationOf(plain);
  // A list's bandwidth is its carrier's.
  const keepsBand = scenario.sites !== null && plain.radio === scenario.radio;
  const own: Settings = compactScenario(scenario);
  const outdoors = (["buildings", "terrain"] as const).filter((key) => key in own);
  const keys: (SettingKey | false)[] = [
    "sites",
    "origin",
    "region",
    "targetM",
    "antennaPatterns",
    "sites" in own && "areaM",
    keepsBand && "rb",
    keepsBand && "scsKHz",
    model !== null && "conditions",
    model?.hallM !== undefined && "hallM",
    ...(model?.indoors ? outdoors : []),
  ];
  const kept = Object.fromEntries(keys.flatMap((key) => (key && key in own ? [[key, own[key]]] : [])));
  // Field conditions bring the service area with them, but it stays without them, so that the shares compare.
  if (scenario.region === SERVICE_AREA) kept.region = model?.hallM ? null : SERVICE_AREA;
  return { kept, putAside: model?.indoors ? [] : outdoors };
}

/** Sites that span no more than this are taken to be indoors, unless the scenario is in a hall that is larger. */
const WIDEST_HALL_M = 150;
/** Such a hall reaches this share of their span beyond them. */
const HALL_MARGIN = 0.1;

/**
 * The settings that make a scenario a forecast of these sites under field conditions.
 * A model of TR 38.901 that suits them stays. `radio` is the one that their list names.
 */
export function forecastSettings(scenario: Scenario, sites: Site[], radio: Scenario["radio"]): Settings {
  const model = propagationOf(scenario);
  const spansM = spansOf(sites);
  const isIndoors = Math.max(...spansM) <= Math.max(WIDEST_HALL_M, 2 * (model?.hallM?.[0] ?? 0));
  // An outdoor model that came with a town's list is no choice for a hall's.
  const leavesTown = isIndoors && scenario.sites && Math.max(...spansOf(scenario.sites)) > 2 * WIDEST_HALL_M;
  const suits = model && (model.hallM ? isIndoors : scenario.radio === radio && !leavesTown);
  if (suits) return { conditions: "field", radio };
  const anew = { conditions: "field", propagation: null, radio: null, hallM: null };
  // A goal for a hall means nothing in a town.
  if (!isIndoors)
    return { ...anew, ...(model?.hallM && { targetM: null }), preset: radio === "nr" ? "uma" : "uma-lte" };
  const sidesM = spansM.map((spanM) => Math.max(Math.ceil(spanM + 2 * HALL_MARGIN * Math.max(...spansM)), 1));
  const ceilingM = Math.ceil(Math.max(max(sites, ({ heightM }) => heightM) ?? 0, 3));
  return { ...anew, preset: "inh", radio, hallM: [...sidesM, ceilingM] };
}

/** East to west, and north to south. */
function spansOf(sites: Site[]): number[] {
  return (["xM", "yM"] as const).map((axis) => {
    const [leastM = 0, mostM = 0] = extent(sites, (site) => site[axis]);
    return mostM - leastM;
  });
}
