import type { PointM } from "../common/units";
import { antennaHeightM } from "../network/heights";
import { propagationOf } from "../propagation/settings";
import { bandNotes } from "../scenario/band-notes";
import { dropLabel } from "../scenario/describe";
import { scenarioSites } from "../scenario/layout";
import { hasLinkStates } from "../scenario/link-channel";
import { antennaNotes, hallNotes, modelNotes } from "../scenario/notes";
import { placeNotes, unmappedNotes } from "../scenario/places";
import type { Scenario } from "../scenario/schema";
import { terrainNotes } from "../scenario/terrain";
import { fixTimeText, mutingWarnings } from "./fix-time";
import { mapNoFixNotes, pointNoFixNotes } from "./map/no-fix";
import type { MapResult, PointResult } from "./results";
import { listAll, rounded, shareText } from "./words";

const TOLD_THE_ANSWER =
  "first-peak is told where the direct path is, and a phone is not. For a forecast, use the leading-peak estimator.";
const HEARS_ALL =
  "The noise bound counts every link, however weak, so it has a fix almost everywhere. For what a phone can hear, use --metric fix.";
const IDEAL =
  "This is 3GPP's baseline, which is ideal. For a real network's antennas, clocks and interference, use --conditions field.";
const IDEAL_PAPER =
  "The paper's model is ideal, and uses no heights, tilts or carriers. For a real network, use a --preset with --conditions field.";

const LEAST_ACROSS_M = 1000;
/** Sites within this of one height cannot tell a phone's well. */
const ONE_HEIGHT_M = 1;
/** A vertical error within this share of the way to the floor, the sites or the ceiling is that of fixes which end there. */
const NEAR_LIMIT = 0.05;
const HELD_HEIGHT =
  "At most points the vertical error measures nothing: fixes end on the floor, at a ceiling or in the sites' plane. --metric percentile-bound shows what the geometry gives.";

/** What a reader of a map's figures, or of one point's, should know about the model behind them, in sentences. */
export function scenarioNotes(scenario: Scenario, atM?: PointM): string[] {
  const { estimator, metric, conditions } = scenario;
  const sites = scenarioSites(scenario);
  const isOwn = scenario.sites !== null;
  const fixTime = fixTimeText(scenario, sites);
  return [
    ...hallNotes(scenario),
    ...(isOwn && conditions === "baseline" ? [hasLinkStates(scenario) ? IDEAL : IDEAL_PAPER] : []),
    ...(isOwn && estimator === "first-peak" && metric !== "noise-bound" ? [TOLD_THE_ANSWER] : []),
    ...(isOwn && metric === "noise-bound" ? [HEARS_ALL] : []),
    ...dropNotes(scenario),
    ...(fixTime ? [fixTime] : []),
    ...mutingWarnings(scenario, sites),
    ...bandNotes(scenario),
    ...antennaNotes(scenario),
    ...modelNotes(scenario, atM && [atM]),
    ...placeNotes(scenario, sites),
    ...terrainNotes(scenario, atM),
  ];
}

function dropNotes(scenario: Scenario): string[] {
  if (!dropLabel(scenario)) return [];
  const { metric, method } = scenario;
  const needs = [
    ...(metric === "fix" ? [] : ["--metric fix"]),
    ...(method === "table" ? [] : ["--method table"]),
  ];
  const remedy = hasLinkStates(scenario)
    ? ` For all drops at once, use ${listAll([...needs, "--drops each"])}.`
    : "";
  return [`This is one random drop: another seed moves the good and bad spots.${remedy}`];
}

/** Says so where the vertical error is poor at most points, or only looks good because the solver's limits hold it. */
function heightNotes({ scenario, sites, errorM, verticalErrorM }: MapResult): string[] {
  if (!verticalErrorM) return [];
  const { phoneHeightM, metric, terrain } = scenario;
  const heightsM = Float64Array.from(
    sites.filter(({ off }) => !off),
    (site) => antennaHeightM(scenario, site),
  ).sort();
  const ceilingM = propagationOf(scenario)?.hallM?.[2] ?? Infinity;
  const limitsM = [0, heightsM[heightsM.length >> 1], ceilingM].map((heightM) =>
    Math.abs(heightM - phoneHeightM),
  );
  // Sites above a phone never tell its height much better than its position.
  const isHeld = (horizontalM: number, verticalM: number): boolean =>
    metric === "fix" &&
    (verticalM < horizontalM / 3 || limitsM.some((limitM) => Math.abs(verticalM / limitM - 1) < NEAR_LIMIT));
  const isMostly = (holds: typeof isHeld): boolean =>
    2 * errorM.filter((valueM, point) => valueM >= 0 && holds(valueM, verticalErrorM[point])).length >
    errorM.filter((valueM) => valueM >= 0).length;
  const isOneHeight = !terrain && heightsM[heightsM.length - 1] - heightsM[0] <= ONE_HEIGHT_M;
  const isPoor = isMostly(
    (horizontalM, verticalM) => !(verticalM < horizontalM) || isHeld(horizontalM, verticalM),
  );
  return [
    ...(isMostly(isHeld) ? [HELD_HEIGHT] : []),
    ...(isOneHeight && isPoor
      ? [
          `The sites are all at one height, ${rounded(heightsM[0])} m, which makes the vertical error poor. Several heights can help, if the low sites stay LOS.`,
        ]
      : []),
  ];
}

/** Says so where fixes land farther off than the hall or the map is long. */
function runawayNotes({ scenario, grid, errorM, summary }: MapResult): string[] {
  const hallM = propagationOf(scenario)?.hallM;
  const acrossM = hallM ? Math.hypot(...hallM) : grid.stepM * Math.hypot(grid.columns, grid.rows);
  const points = errorM.filter((valueM) => valueM > acrossM).length;
  // A map of a street corner says nothing of how far is far.
  if (scenario.metric !== "fix" || points === 0 || (!hallM && acrossM < LEAST_ACROSS_M)) return [];
  const [place, why] = hallM ? ["hall", "know the walls"] : ["map", "know where the phone can be"];
  return [
    `In ${shareText(points / summary.points)} of the area the error is larger than the ${place}: with few or late links a fix can run far off, since the solver does not ${why}. Read it as no usable fix.`,
  ];
}

/** What a map's own figures call for. */
export function resultNotes(map: MapResult): string[] {
  return [...mapNoFixNotes(map), ...runawayNotes(map), ...heightNotes(map)];
}

export function mapNotes(map: MapResult): string[] {
  return [...resultNotes(map), ...scenarioNotes(map.scenario)];
}

export function pointNotes(point: PointResult): string[] {
  return [
    ...unmappedNotes(point.scenario, point.atM),
    ...pointNoFixNotes(point),
    ...scenarioNotes(point.scenario, point.atM),
  ];
}
