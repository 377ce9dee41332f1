import { greatest, mean, quantile, sort } from "d3-array";
import { assignPrs } from "../../network/prs-plan";
import type { Site } from "../../network/sites";
import type { Scenario } from "../../scenario/schema";
import { type Allocation, allocationOf } from "./allocations";
import { softPass } from "./error-model";
import { PATCH_SHARPNESS, patchExcesses } from "./patches";
import type { SearchControl } from "./plan-run";
import { regularGrids } from "./regular-grids";
import type { SampledNetwork } from "./sampled-network";
import { SiteTrials } from "./site-trials";
import type { Siting } from "./siting";
import type { Surrogate } from "./surrogate";

const GRID_SHARPNESS = 3;
const MAPPED_GRIDS = 3;
/** The share of the search's time that ranking the grids takes. */
const GRIDS_PROGRESS = { surrogate: 0.3, simulated: 0.8 };
/** The best grids of this many shapes are improved: fewer, down to one, as the sites pass `sites` in all. */
const STARTS = { most: 3, sites: 36 };
/** In each round every site tries steps of this share of the distance between sites, in all directions. */
const STEPS = [0.7, 0.45, 0.3, 0.2, 0.13, 0.08];
const DIRECTIONS = 6;
/** A goal that hardly any samples meet, or nearly all, cannot tell good layouts from bad. It is then made easier or harder. */
const TELLING_SHARES = { least: 0.05, most: 0.9, whenTooHard: 0.5 };
/** A move must gain this share of the area, or it only follows the samples' noise. */
const LEAST_GAIN = 1e-4;

/** A whole network, with where each of its sites' cells transmits. */
export interface Layout {
  sites: Site[];
  allocations: Allocation[][];
  isGrid: boolean;
}

/**
 * Places a network from nothing: it finds the best regular grids, then moves their sites one at a time. A site keeps
 * its number as it moves, and with it its shadowing, so that two positions are compared in the same drops.
 */
export class LayoutSearch {
  readonly #scenario: Scenario;
  readonly #network: SampledNetwork;
  readonly #surrogate: Surrogate;
  readonly #siting: Siting;
  readonly #trials: SiteTrials;
  readonly #samples: Int32Array;
  readonly #grids: Site[][][];
  /** The excess that counts as just meeting the goal. */
  #passing = 1;

  /** The network has as many sites as are to be placed, all off. */
  constructor(scenario: Scenario, network: SampledNetwork, surrogate: Surrogate, siting: Siting) {
    this.#scenario = scenario;
    this.#network = network;
    this.#surrogate = surrogate;
    this.#siting = siting;
    this.#trials = new SiteTrials(network, surrogate);
    this.#samples = Int32Array.from({ length: surrogate.samples.count }, (_, sample) => sample);
    this.#grids = regularGrids(siting.areaM, network.sites.length).map((shape) =>
      shape.map((points) => siting.nearEach(points)),
    );
  }

  /** Runs `work` while the usual grid is on the air. */
  async withUsualGrid(work: (layout: Layout) => Promise<void>): Promise<void> {
    const layout = this.#assigned(this.#grids[0][0]);
    const remove = this.#place(layout, [...layout.sites.keys()]);
    await work(layout);
    remove();
  }

  /**
   * The layouts that are worth a map: the improved ones, and the best grids. Only one if the search is stopped.
   * With `simulate`, its excesses rank the grids in place of the surrogate's, and only the best is improved.
   */
  async run(control: SearchControl, simulate?: (layout: Layout) => Promise<Float64Array>): Promise<Layout[]> {
    const count = this.#network.sites.length;
    const most = simulate ? 1 : Math.max(1, Math.min(STARTS.most, Math.floor(STARTS.sites / count)));
    const excessesOf = simulate ?? (async (layout: Layout) => this.#excessesOf(layout));
    const gridsProgress = GRIDS_PROGRESS[simulate ? "simulated" : "surrogate"];
    const grids = await this.#rankedGrids(control, excessesOf, gridsProgress);
    const starts = grids
      .filter(({ shape }, rank) => grids.findIndex((grid) => grid.shape === shape) === rank)
      .slice(0, most);
    this.#passing = passingExcess([this.#excessesOf(grids[0].layout)]);
    const found: { layout: Layout; share: number }[] = [];
    for (const [start, grid] of starts.entries()) {
      const layout = { ...structuredClone(grid.layout), isGrid: false };
      for (const [round, step] of STEPS.entries()) {
        await this.#visit(layout, [...layout.sites.keys()], control, (site) =>
          this.#move(layout, site, step, round),
        );
        found[start] = { layout, share: passingShare(this.#excessesOf(layout)) };
        const done = (start + (round + 1) / STEPS.length) / starts.length;
        control.report(gridsProgress + (1 - gridsProgress) * done, found[start].share);
        if (!(await control.goesOn())) return [greatest(found, ({ share }) => share)?.layout ?? layout];
      }
    }
    return [...found, ...grids.slice(0, MAPPED_GRIDS)].map(({ layout }) => layout);
  }

  /** The best first. */
  async #rankedGrids(
    control: SearchControl,
    excessesOf: (layout: Layout) => Promise<Float64Array>,
    gridsProgress: number,
  ): Promise<{ layout: Layout; shape: number }[]> {
    const tried: { layout: Layout; shape: number; excesses: Float64Array }[] = [];
    const all = this.#grids.flatMap((grids, shape) => grids.map((sites) => ({ sites, shape })));
    for (const { sites, shape } of all) {
      const layout = this.#assigned(sites);
      const excesses = await excessesOf(layout);
      tried.push({ layout, shape, excesses });
      control.report((gridsProgress * tried.length) / all.length, passingShare(excesses));
      if (!(await control.goesOn())) break;
    }
    this.#passing = passingExcess(tried.map(({ excesses }) => excesses));
    return sort(tried, ({ excesses }) => -this.#score(excesses, GRID_SHARPNESS));
  }

  #excessesOf(layout: Layout): Float64Array {
    const remove = this.#place(layout, [...layout.sites.keys()]);
    const excesses = this.#excesses();
    remove();
    return excesses;
  }

  /** Of the network that is on the air: by sample, or where every fix has its own drop, by patch. */
  #excesses(): Float64Array {
    const excesses = new Float64Array(this.#samples.length);
    for (let sample = 0; sample < excesses.length; sample++)
      excesses[sample] = this.#surrogate.excessAt(sample);
    return this.#scenario.drops === "each"
      ? patchExcesses(excesses, this.#surrogate.curves[0].percentile)
      : excesses;
  }

  /** The share that passes, softly. */
  #score(excesses: Float64Array, sharpness: number): number {
    const most = this.#scenario.drops === "each" ? PATCH_SHARPNESS : this.#surrogate.sharpest;
    let score = 0;
    for (let at = 0; at < excesses.length; at++)
      score += softPass(excesses[at] / this.#passing, Math.min(sharpness, most));
    return score / excesses.length;
  }

  /** With the offsets and patterns that a map would assign. */
  #assigned(sites: Site[]): Layout {
    const { sharing } = this.#network;
    const allocations = assignPrs(this.#scenario, sites).map(({ cells }) =>
      cells.map((cell) => allocationOf(this.#scenario, sharing, cell)),
    );
    return { sites, allocations, isGrid: true };
  }

  /** Puts some of a layout's sites on the air. The result takes them off again. */
  #place({ sites, allocations }: Layout, some: readonly number[]): () => void {
    this.#network.setSites(sites);
    const placed = some.map((site) => this.#trials.connect(site, this.#samples, allocations[site]));
    return () => {
      for (const remove of placed.toReversed()) remove();
    };
  }

  /** Calls `work` for each site while all the others are on the air. Halving takes N log N placings, and not N². */
  async #visit(
    layout: Layout,
    some: number[],
    control: SearchControl,
    work: (site: number) => void,
  ): Promise<void> {
    if (!(await control.goesOn())) return;
    if (some.length === 1) return work(some[0]);
    const halves = [some.slice(0, some.length >> 1), some.slice(some.length >> 1)];
    for (const [half, visited] of halves.entries()) {
      const remove = this.#place(layout, halves[1 - half]);
      await this.#visit(layout, visited, control, work);
      remove();
    }
  }

  /** Takes the best step, if any gains, and then the best offsets and patterns. */
  #move({ sites, allocations }: Layout, site: number, step: number, round: number): void {
    const keptFor = ({ cells }: Site): Allocation[] =>
      cells.map((_, cell) => allocations[site][cell % allocations[site].length]);
    const scoreAt = (position: Site): number => {
      this.#network.setSites(sites.with(site, position));
      const remove = this.#trials.connect(site, this.#samples, keptFor(position));
      const score = this.#score(this.#excesses(), 2 + (round >> 1));
      remove();
      return score;
    };
    const from = sites[site];
    const stepM = step * this.#siting.spacingM;
    let best = scoreAt(from) + LEAST_GAIN;
    const taken = [...sites];
    for (let direction = 0; direction < DIRECTIONS; direction++) {
      // Every other round turns by half a sector, which brings in the other axis.
      const angleRad = (Math.PI * (2 * direction + (round % 2))) / DIRECTIONS;
      const to = { xM: from.xM + stepM * Math.cos(angleRad), yM: from.yM + stepM * Math.sin(angleRad) };
      const position = this.#siting.near(to, taken);
      if (!position) break;
      taken.push(position);
      if (!this.#siting.isApart(position, sites.toSpliced(site, 1))) continue;
      const score = scoreAt(position);
      if (score > best) [best, sites[site]] = [score, position];
    }
    allocations[site] = keptFor(sites[site]);
    if (this.#network.sharing.offsets === 1) return;
    this.#network.setSites(sites);
    const trial = this.#trials.place(site, this.#samples, 1, allocations[site]);
    trial.remove();
    allocations[site] = trial.allocations;
  }
}

function passingShare(excesses: Float64Array): number {
  return mean(excesses, (excess) => Number(excess <= 1)) ?? 0;
}

/** The excess at which the best of some layouts passes in a share that tells them apart. */
function passingExcess(layouts: readonly Float64Array[]): number {
  const leastAt = (share: number): number =>
    Math.min(
      ...layouts.map((excesses) => quantile(excesses, share, (excess) => Math.min(excess, 1e12)) ?? 1),
    );
  const { least, most, whenTooHard } = TELLING_SHARES;
  return leastAt(least) > 1 ? leastAt(whenTooHard) : Math.min(1, leastAt(most)) || 1;
}
