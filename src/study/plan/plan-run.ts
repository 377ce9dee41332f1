import { ascending, leastIndex } from "d3-array";
import { createPacer } from "../../common/pacing";
import type { Engine } from "../../engines/engine";
import type { Site } from "../../network/sites";
import type { Scenario } from "../../scenario/schema";
import { withSites } from "../../scenario/with-sites";
import { explainMap, type Limit, mapErrorM } from "../explain";
import { computeMap } from "../map/compute-map";
import { ruleShare } from "../map/rules";
import { sampledScenario } from "../map/sampled";
import type { AccuracyRule, Progress } from "../results";
import { checkNumber } from "../run";
import { atGoal } from "./goal";
import {
  LONGEST_TIME_LIMIT_S,
  type Outcome,
  type Plan,
  type PlanOptions,
  type PlanProgress,
} from "./results";

/** Where each part of the work lies on the progress bar. */
const PARTS = {
  before: { stage: "prepare", from: 0, to: 0.1 },
  curves: { stage: "prepare", from: 0.1, to: 0.18 },
  samples: { stage: "prepare", from: 0.18, to: 0.25 },
  search: { stage: "search", from: 0.25, to: 0.92 },
  after: { stage: "check", from: 0.92, to: 1 },
} as const;

/** A goal that less of the area meets is out of reach. */
const REACHED_SHARE = 0.9;
/** A smaller share is a few lucky points, and says less of a layout than its median error does. */
const LUCKY_SHARE = 0.01;

/** What a search needs of its caller. */
export interface SearchControl {
  /** To be awaited often. False once the search is to end with what it has. */
  goesOn(): Promise<boolean>;
  /** `gain` is what the best plan so far adds to the share, by the surrogate. */
  report(fraction: number, gain: number): void;
}

/** One plan in the making: its progress, its clock, and the maps that judge it. */
export class PlanRun {
  readonly scenario: Scenario;
  readonly goal: AccuracyRule;
  readonly engine: Engine;
  readonly signal: AbortSignal | undefined;
  readonly pace: () => Promise<void>;
  readonly #options: PlanOptions;
  readonly #progress: PlanProgress = { stage: "prepare", fraction: 0, trials: 0 };
  #stopped = false;

  constructor(scenario: Scenario, goal: AccuracyRule, engine: Engine, options: PlanOptions) {
    if (options.timeLimitS !== undefined)
      checkNumber("timeLimitS", options.timeLimitS, 0, LONGEST_TIME_LIMIT_S);
    this.scenario = scenario;
    this.goal = goal;
    this.engine = engine;
    this.signal = options.signal;
    this.pace = createPacer(options.signal);
    this.#options = options;
  }

  report(part: keyof typeof PARTS, fraction: number, newTrials = 0): void {
    const { stage, from, to } = PARTS[part];
    const progress = this.#progress;
    progress.stage = stage;
    progress.fraction = Math.max(progress.fraction, from + (to - from) * fraction);
    progress.trials += newTrials;
    this.#options.onProgress?.({ ...progress });
  }

  before(): Promise<Outcome> {
    return this.#outcome(this.scenario, (fraction, trials) => this.report("before", fraction, trials));
  }

  /** Starts the clock. */
  startSearch(before: Pick<Outcome, "share">): SearchControl {
    const { stop, timeLimitS = Infinity } = this.#options;
    const deadlineMs = performance.now() + 1000 * timeLimitS;
    const control: SearchControl = {
      goesOn: async () => {
        await this.pace();
        this.#stopped ||= Boolean(stop?.aborted) || performance.now() >= deadlineMs;
        return !this.#stopped;
      },
      report: (fraction, gain) => {
        this.#progress.share = Math.max(this.#progress.share ?? 0, Math.min(1, before.share + gain));
        this.report("search", fraction);
      },
    };
    control.report(0, 0);
    return control;
  }

  /** Maps each network in turn. The last is the plan, if it is better than `before`. */
  async judge(before: Outcome, networks: Site[][]): Promise<{ plan: Plan; shares: number[] }> {
    const shares: number[] = [];
    let after = before;
    for (const [turn, sites] of networks.entries()) {
      after = await this.#checked(this.#withPlanned(sites), turn, networks.length);
      shares.push(after.share);
    }
    this.report("after", 1);
    const improved = after.share > before.share;
    if (!improved) after = before;
    const { scenario } = after.map;
    return { plan: { goal: this.goal, before, after, improved, stopped: this.#stopped, scenario }, shares };
  }

  /** Maps each network. The best is the plan, however it compares with `before`, and is explained if it falls short. */
  async choose(
    before: Outcome,
    networks: { sites: Site[]; handicap: number }[],
  ): Promise<Plan & { limits?: Limit[] }> {
    const { goal, engine, signal } = this;
    const wholes = networks.map(({ sites }) => this.#withPlanned(sites));
    // A map of all drops is smooth, so a sample of its points tells as much.
    const tried = wholes.map((whole) => (whole.drops === "each" ? sampledScenario(whole) : whole));
    // The whole map and the explanation take the second half of the progress.
    const outcomes: Outcome[] = [];
    for (const [turn, some] of tried.entries())
      outcomes.push(await this.#checked(some, turn, 2 * tried.length));
    const scores = outcomes.map(({ share, map }, at) => ({
      share: share < LUCKY_SHARE ? 0 : share - networks[at].handicap,
      errorM: (mapErrorM(atGoal(map, goal)) ?? Infinity) * (1 + networks[at].handicap),
    }));
    const best = leastIndex(scores, (a, b) => b.share - a.share || ascending(a.errorM, b.errorM)) ?? 0;
    const after = tried[best] === wholes[best] ? outcomes[best] : await this.#checked(wholes[best], 2, 4);
    const onProgress = ({ fraction }: Progress): void => this.report("after", (3 + fraction) / 4);
    const limits =
      after.share < REACHED_SHARE && !this.#stopped
        ? await explainMap(atGoal(outcomes[best].map, goal), { engine, signal, rule: goal, onProgress })
        : undefined;
    this.report("after", 1);
    const improved = after.share > before.share;
    return { goal, before, after, improved, stopped: this.#stopped, scenario: after.map.scenario, limits };
  }

  #withPlanned(sites: Site[]): Scenario {
    return { ...this.scenario, ...withSites(this.scenario, sites), prsPlan: "given" };
  }

  #checked(planned: Scenario, turn: number, turns: number): Promise<Outcome> {
    return this.#outcome(planned, (fraction, trials) =>
      this.report("after", (turn + fraction) / turns, trials),
    );
  }

  async #outcome(
    scenario: Scenario,
    report: (fraction: number, newTrials: number) => void,
  ): Promise<Outcome> {
    let counted = 0;
    const map = await computeMap(scenario, {
      engine: this.engine,
      signal: this.signal,
      percentiles: this.goal.limits.map(({ percentile }) => percentile),
      onProgress: ({ fraction, trials }) => {
        report(fraction, trials - counted);
        counted = trials;
      },
    });
    return { share: ruleShare(map, this.goal), map };
  }
}
