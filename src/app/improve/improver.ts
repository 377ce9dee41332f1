import { messageOf } from "../../common/errors";
import type { PlanProgress } from "../../study/plan/results";
import { changesNetwork } from "../../study/plan/touched-sites";
import { Newest } from "../compute/newest";
import type { WorkerClient } from "../compute/rpc";
import type { Model } from "../state/model";
import { Store, watch } from "../state/store";
import { inAppWords } from "../words";
import type { Plan, PlanRequest, PlanServices } from "./services";

type Compute = Pick<WorkerClient<PlanServices>, "call">;

/** What the panel needs of the app. */
export interface Improving {
  model: Model;
  improve: Improver;
}

export type PlanKind = PlanRequest["kind"] | "replace";

interface Improvement {
  /** Whether the panel is shown. */
  isOpen: boolean;
  /** Null until the user chooses. */
  kind: PlanKind | null;
  /** Set while a plan is being made. */
  progress: PlanProgress | null;
  /** The best share over the course of the search. */
  rise: { fraction: number; share: number }[];
  /** A finished plan that is neither applied nor discarded. */
  plan: Plan | null;
  /** The plan that the scenario is, whose list of changes is still to be carried out. */
  applied: Plan | null;
  failure: string;
}

const IDLE = { progress: null, rise: [], plan: null, applied: null, failure: "" };

/** Makes a plan for the current scenario, and holds it until it is applied or discarded. */
export class Improver extends Store<Improvement> {
  readonly #model: Model;
  readonly #compute: Compute;
  readonly #newest = new Newest();

  constructor(model: Model, compute: Compute) {
    super({ isOpen: false, kind: null, ...IDLE });
    this.#model = model;
    this.#compute = compute;
    // A plan belongs to the scenario that it was made for.
    watch(
      [model.workspace],
      () => [model.workspace.state.scenario],
      () => {
        if (this.state.progress || this.usefulPlan())
          model.tell("The scenario changed, so its plan was discarded.");
        this.discard();
      },
    );
  }

  /** A finished plan that there is something to apply of. */
  usefulPlan(): Plan | undefined {
    const { plan } = this.state;
    return plan && changesNetwork(plan) ? plan : undefined;
  }

  /** The plan whose map takes the stage. */
  shownPlan(): Plan | undefined {
    return this.#model.workspace.state.view.tab === "map" ? this.usefulPlan() : undefined;
  }

  /** Opens the panel to place a network from nothing. */
  placeRadios(): void {
    this.update({ isOpen: true, kind: "replace" });
  }

  start(request: PlanRequest): void {
    this.update({ ...IDLE, progress: { stage: "prepare", fraction: 0, trials: 0 } });
    this.#newest.run(
      async (signal) => {
        const onProgress = (progress: unknown): void => this.#advance(progress as PlanProgress);
        const plan = await this.#compute.call("plan", request, { signal, onProgress });
        if (!signal.aborted) this.update({ progress: null, plan });
      },
      (error) =>
        this.update({
          ...IDLE,
          failure: inAppWords(messageOf(error).replace(/^add:/, "The number of sites:")),
        }),
    );
  }

  /** Ends the search with the best plan so far. */
  stop(): void {
    this.#compute.call("stopPlan", null).catch(() => {});
  }

  apply(): void {
    const { plan } = this.state;
    if (!plan) return;
    this.update({ plan: null });
    if (!this.#model.attempt(() => this.#model.open({ scenario: plan.scenario }))) {
      this.update({ plan });
      return;
    }
    this.update({ applied: plan });
    this.#model.tell("The plan is applied. Undo brings the network back.");
  }

  discard(): void {
    this.#newest.abort();
    this.update(IDLE);
  }

  show(isOpen: boolean): void {
    if (!isOpen) this.discard();
    this.update({ isOpen });
  }

  #advance(progress: PlanProgress): void {
    const { fraction, share, stage } = progress;
    const { rise } = this.state;
    this.update({
      progress,
      rise: share !== undefined && stage === "search" ? [...rise, { fraction, share }] : rise,
    });
  }
}
