import type { View } from "../../formats/view";
import { siteLabel } from "../../network/sites";
import { PALETTES, type ScaleChoices } from "../../plots/colours";
import { hasLinkStates } from "../../scenario/link-channel";
import type { Scenario } from "../../scenario/schema";
import { ruleLayer } from "../../study/map/rules";
import type { AccuracyRule, MapResult } from "../../study/results";
import type { Compute } from "../compute/client";
import { formatFixed, formatMetres, formatShare, formatValue } from "../words";
import { cellColours } from "./cell-colours";

export interface LayerWorker {
  compute: Compute;
  signal: AbortSignal;
}

/** One way to colour a map. */
export interface Layer {
  /** Equal for layers that give a map the same values; empty where that is not known. */
  key: string;
  title: string;
  /** The quantity and its unit, for the colour bar. */
  label: string;
  holeLabel: string;
  scale: ScaleChoices;
  contours: boolean;
  /** Names the values 0, 1, … of a categorical layer, where they are few. */
  categories?: string[];
  values: (map: MapResult, worker: LayerWorker) => Float32Array | Promise<Float32Array>;
  /** The read-out of a point that is no hole. */
  read: (value: number, map: MapResult, index: number) => string;
  /** What stands beside a panel's name in a comparison. */
  digest?: (map: MapResult) => string;
}

/** Each layer's name, and which scenarios have it where not all do. */
const LAYERS: Record<View["layer"], [name: string, suits?: (scenario: Scenario) => boolean]> = {
  error: ["Position error"],
  "vertical-error": ["Vertical error", ({ solveHeight }) => solveHeight],
  rsrp: ["Level (RSRP)", hasLinkStates],
  sinr: ["SINR of a site"],
  serving: ["Serving cell"],
  links: ["Links heard"],
  "in-sight": ["LOS links", hasLinkStates],
  gdop: ["Geometry (GDOP)"],
  rule: ["Pass or fail"],
  "fix-share": ["Share of fixes", ({ metric }) => metric === "fix"],
};

export function layerChoices(scenarios: Scenario[]): [View["layer"], string][] {
  return Object.entries(LAYERS)
    .filter(([, [, suits]]) => !suits || scenarios.every(suits))
    .map(([id, [name]]) => [id as View["layer"], name]);
}

/** The view's rule, or the first where the map has no such rule. */
function chosenRule<Rule extends AccuracyRule>(rules: Rule[], id: string): Rule {
  return rules.find((rule) => rule.id === id) ?? rules[0];
}

export function logChoice({ scale }: Pick<View, "scale">): ScaleChoices["log"] {
  return scale === "auto" ? scale : scale === "log";
}

/** The layer that a view asks for, worded for `maps`, of which there is at least one. */
export function layerOf(view: View, maps: MapResult[]): Layer {
  const log = logChoice(view);
  switch (view.layer) {
    case "sinr":
      return sinrLayer(maps[0], Math.min(view.site, ...maps.map(({ sites }) => sites.length)) - 1);
    case "serving":
      return SERVING_LAYER;
    case "links":
      return linksLayer(maps);
    case "in-sight":
      return maps.every((map) => map.linksInSight) ? inSightLayer(maps) : errorLayer(maps, log);
    case "gdop":
      return { ...GDOP_LAYER, scale: { log } };
    case "rule":
      return passLayer(chosenRule(sharedRules(maps), view.rule));
    case "fix-share":
      return maps.every((map) => map.fixShare) ? FIX_SHARE_LAYER : errorLayer(maps, log);
    case "rsrp":
      return maps.every((map) => map.rsrpDbm) ? RSRP_LAYER : errorLayer(maps, log);
    case "vertical-error":
      return maps.every((map) => map.verticalErrorM) ? verticalLayer(maps, log) : errorLayer(maps, log);
    case "error":
      return errorLayer(maps, log);
  }
}

/** Maps whose own targets differ share only the E911 rules. */
export function sharedRules(maps: MapResult[]): AccuracyRule[] {
  const inAll = ({ label }: AccuracyRule): boolean =>
    maps.every(({ summary }) => summary.rules.some((rule) => rule.label === label));
  return maps[0].summary.rules.filter(inAll);
}

export function errorTitle(maps: MapResult[]): string {
  const titles = new Set(
    maps.map(({ scenario }) =>
      scenario.metric === "noise-bound"
        ? "Position error from noise alone"
        : `Position error at ${scenario.percentile}%`,
    ),
  );
  return titles.size === 1 ? [...titles][0] : "Position error";
}

function errorLayer(maps: MapResult[], log: ScaleChoices["log"]): Layer {
  return {
    key: "error",
    title: errorTitle(maps),
    label: "Position error (m)",
    holeLabel: "No fix",
    scale: { log },
    // Each point of simulated fixes has noise of its own, which breaks contours into scribble.
    contours: maps.every(({ scenario }) => scenario.metric !== "fix"),
    values: (map) => map.errorM,
    read: formatMetres,
    digest({ summary: { errorM, availability } }) {
      if (errorM.median === null) return "no fix";
      const where = availability < 1 ? `, fix on ${formatShare(availability)}` : "";
      return `median ${formatMetres(errorM.median)}${where}`;
    },
  };
}

function verticalLayer(maps: MapResult[], log: ScaleChoices["log"]): Layer {
  return {
    ...errorLayer(maps, log),
    key: "vertical-error",
    title: errorTitle(maps).replace("Position", "Vertical"),
    label: "Vertical error (m)",
    values: (map) => map.verticalErrorM as Float32Array,
    digest: undefined,
  };
}

const RSRP_LAYER: Layer = {
  key: "rsrp",
  title: "Level of the strongest cell",
  label: "RSRP (dBm)",
  holeLabel: "No signal",
  scale: {},
  contours: true,
  values: (map) => map.rsrpDbm as Float32Array,
  read: (rsrpDbm) => `${formatFixed(rsrpDbm, 1)} dBm`,
};

function sinrLayer({ sites }: MapResult, siteIndex: number): Layer {
  return {
    key: `sinr ${siteIndex}`,
    title: `SINR of ${siteLabel(sites, siteIndex)}`,
    label: "SINR (dB)",
    holeLabel: "No signal",
    scale: {},
    contours: true,
    values: ({ scenario }, { compute, signal }) =>
      compute.call("sinrLayer", { scenario, siteIndex }, { signal }),
    read: (sinrDb) => `${formatFixed(sinrDb, 1)} dB`,
  };
}

const SERVING_LAYER: Layer = {
  key: "serving",
  title: "Serving cell",
  label: "Serving cell",
  holeLabel: "No signal",
  scale: { kind: "categorical" },
  contours: false,
  values: (map) => cellColours(map, PALETTES.categorical.length),
  read(_, { sites, servingSite, servingCell }, index) {
    const { pci } = sites[servingSite[index]].cells[servingCell[index]];
    const id = pci === undefined ? "" : ` (ID ${pci})`;
    return `${siteLabel(sites, servingSite[index])}, cell ${servingCell[index] + 1}${id}`;
  },
};

function linksLayer(maps: MapResult[]): Layer {
  const mostLinks = Math.max(...maps.map(({ scenario }) => scenario.linksPerPoint));
  const needed = maps.some(({ scenario }) => scenario.solveHeight) ? 4 : 3;
  return {
    key: "links",
    title: "Links heard",
    label: `Links heard (a fix needs ${needed})`,
    holeLabel: "No value",
    scale: { domain: [0, Math.max(mostLinks, 5)] },
    contours: false,
    values: (map) => new Float32Array(map.linksHeard),
    read: (count) => (count === 1 ? "1 link" : `${count} links`),
  };
}

function inSightLayer(maps: MapResult[]): Layer {
  const areMeans = maps.some(({ scenario }) => scenario.drops === "each");
  return {
    ...linksLayer(maps),
    key: "in-sight",
    title: "LOS links",
    label: `Links with line of sight${areMeans ? ", mean" : ""}`,
    values: (map) => new Float32Array(map.linksInSight ?? []),
    read: (count) => (areMeans ? `${formatFixed(count, 1)} LOS on average` : `${count} LOS`),
  };
}

const GDOP_LAYER: Omit<Layer, "scale"> = {
  key: "gdop",
  title: "Geometry alone",
  label: "GDOP (m per m of ranging error)",
  holeLabel: "No fix",
  contours: true,
  values: (map) => map.gdop,
  read: (gdop) => `GDOP ${formatValue(gdop)}`,
};

function passLayer(rule: AccuracyRule): Layer {
  const categories = ["Pass", "Fail"];
  return {
    key: `rule ${JSON.stringify(rule.limits)}`,
    title: rule.label,
    label: rule.label,
    holeLabel: "No value",
    scale: { kind: "categorical" },
    contours: false,
    categories,
    values: (map) => ruleLayer(map, rule).map((passes) => 1 - passes),
    read: (category) => categories[category],
    digest: ({ summary }) => `${formatShare(chosenRule(summary.rules, rule.id).share)} passes`,
  };
}

const FIX_SHARE_LAYER: Layer = {
  key: "fix-share",
  title: "Share of trials with a fix",
  label: "Trials with a fix (%)",
  holeLabel: "No value",
  scale: { domain: [0, 100] },
  contours: true,
  values: (map) => (map.fixShare as Float32Array).map((share) => 100 * share),
  read: (percent) => formatShare(percent / 100),
};
