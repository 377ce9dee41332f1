import { greatest, range } from "d3-array";
import type { Site } from "../../network/sites";
import type { Scenario } from "../../scenario/schema";
import { evaluatePoints } from "../evaluate";
import { sortedDistinct } from "../run";
import { allocatedFields, type Sharing } from "./allocations";
import { type Layout, LayoutSearch } from "./layout-search";
import { matchFixes } from "./match-fixes";
import type { PlanRun } from "./plan-run";
import { searchScenario, silentSurrogate } from "./prepare";
import { ID_COUNTS } from "./prs-ids";
import type { Outcome, SitePlan } from "./results";
import type { Samples } from "./samples";
import { Siting } from "./siting";

const SIMULATED_POINTS = 200;
/** A grid is easier to build, so where each fix has its own drop, other layouts have to beat it by more than this share. */
const SAMPLING_ERROR = 0.02;

interface Request {
  candidates: readonly Site[];
  count: number;
  /** Whether sites may stand between the candidates too. */
  isFree: boolean;
}

/** A whole network from nothing. Maps choose among the search's layouts and the best regular grids. */
export async function replaceSites(
  run: PlanRun,
  before: Outcome,
  { candidates, count, isFree }: Request,
): Promise<Omit<SitePlan, "candidates" | "replaced">> {
  const { scenario } = run;
  const largest = greatest(candidates, ({ cells }) => cells.length) ?? candidates[0];
  const { network, surrogate } = await silentSurrogate(
    run,
    { ...before.map, sites: [] },
    Array(count).fill(largest),
  );
  const search = new LayoutSearch(
    scenario,
    network,
    surrogate,
    new Siting(scenario, candidates, count, isFree),
  );
  const sitesOf = (layout: Layout): Site[] => numberedSites(scenario, network.sharing, layout);
  await search.withUsualGrid((grid) =>
    matchFixes(run, { ...searchScenario(run), sites: sitesOf(grid), prsPlan: "given" }, surrogate),
  );
  // With a drop for each fix, a few hundred points give a layout's share better than the surrogate does.
  const simulate = (layout: Layout): Promise<Float64Array> =>
    simulatedExcesses(run, sitesOf(layout), network.samples);
  const layouts = await search.run(
    run.startSearch({ share: 0 }),
    scenario.drops === "each" ? simulate : undefined,
  );
  const entrants = layouts.map((layout) => ({
    sites: sitesOf(layout),
    handicap: scenario.drops === "each" && !layout.isGrid ? SAMPLING_ERROR : 0,
  }));
  const plan = await run.choose(before, entrants);
  const added = plan.after.map.sites.map((site) => ({ ...site, share: Number.NaN, gain: Number.NaN }));
  return { ...plan, added };
}

/** The square of the error over the radius, for the limit that is met worst, at some of the samples. */
async function simulatedExcesses(run: PlanRun, sites: Site[], samples: Samples): Promise<Float64Array> {
  const { goal, engine, signal } = run;
  const scenario: Scenario = { ...searchScenario(run), sites, prsPlan: "given", drops: "each" };
  const stride = Math.ceil(samples.count / SIMULATED_POINTS);
  const points = range(0, samples.count, stride).map((sample) => ({
    xM: samples.xM[sample],
    yM: samples.yM[sample],
  }));
  const percentiles = sortedDistinct(goal.limits.map(({ percentile }) => percentile));
  const { errorsM, verticalErrorsM } = await evaluatePoints(scenario, engine, percentiles, points, {
    signal,
  });
  return Float64Array.from(points, (_, point) => {
    const ratios = goal.limits.flatMap(({ radiusM, verticalM = Infinity, percentile }) => {
      const at = point * percentiles.length + percentiles.indexOf(percentile);
      return [errorsM[at] / radiusM, (verticalErrorsM?.[at] ?? 0) / verticalM];
    });
    return ratios.some(Number.isNaN) ? Infinity : Math.max(...ratios) ** 2;
  });
}

/** With names, IDs, offsets and patterns. */
function numberedSites({ radio }: Scenario, sharing: Sharing, { sites, allocations }: Layout): Site[] {
  const idStep = sharing.idSetsOffset ? sharing.offsets : 1;
  const nextIds = Array.from({ length: idStep }, (_, offset) => offset);
  return sites.map(({ cells, ...position }, site) => ({
    name: `New ${site + 1}`,
    ...position,
    cells: cells.map((cell, index) => {
      const allocation = allocations[site][index];
      const pci = nextIds[allocation.offset % idStep] % ID_COUNTS[radio];
      nextIds[allocation.offset % idStep] += idStep;
      return { ...cell, pci, ...allocatedFields(allocation, sharing) };
    }),
  }));
}
