import type { Trials } from "../engine";
import { BatchClock } from "./batch-clock";
import type { Gpu } from "./gpu";

/** Some trials of every link, or point, of a tile. */
export interface TrialRange {
  firstTrial: number;
  trialCount: number;
}

/** A compiled kernel with its model on the device. It runs one tile of links or points at a time. */
export interface Pass<Run> {
  /** The most runs in a tile, and the most trials of all of them in a batch. */
  readonly mostRuns: number;
  readonly mostTrials: number;
  /** A rough cost of one trial, against one that ends in the head. */
  workPerTrial(run: Run): number;
  startTile(runs: Run[]): void;
  submit(range: TrialRange): void;
}

/** What to simulate, and what to make of each tile. */
export interface Plan<Run, SomePass extends Pass<Run>> {
  job: Trials;
  runs: Run[];
  /** Compiles, which need not wait for other jobs. Its result makes the pass, which takes the shared buffers. */
  compile(): Promise<() => SomePass>;
  /** Submits what follows the tile's trials before it first waits, since the next tile does not wait for it. */
  finish(pass: SomePass, firstRun: number, runCount: number): Promise<void>;
}

/** Cuts jobs into tiles of runs and batches of trials, and feeds them to one device. */
export class Scheduler {
  readonly gpu: Gpu;
  readonly #clock = new BatchClock();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(gpu: Gpu) {
    this.gpu = gpu;
  }

  /** Jobs share buffers and so take turns to submit, but the next starts before this one is read. */
  async run<Run, SomePass extends Pass<Run>>(plan: Plan<Run, SomePass>): Promise<void> {
    if (plan.runs.length === 0) return;
    const open = await plan.compile();
    const submitted = this.#turn.then(() => this.#submitTiles(plan, open()));
    this.#turn = submitted.catch(() => {});
    await Promise.all(await submitted);
  }

  async #submitTiles<Run, SomePass extends Pass<Run>>(
    plan: Plan<Run, SomePass>,
    pass: SomePass,
  ): Promise<Promise<void>[]> {
    const { job, runs } = plan;
    const pending: Promise<void>[] = [];
    let failure: { error: unknown } | undefined;
    const watch = (promise: Promise<void>): void => {
      promise.catch((error) => {
        failure ??= { error };
      });
      pending.push(promise);
    };
    for (let first = 0; first < runs.length; ) {
      await this.#clock.room();
      if (failure) throw failure.error;
      const { count, workPerTrial } = this.#nextTile(pass, job, runs, first);
      pass.startTile(runs.slice(first, first + count));
      for (let firstTrial = 0; firstTrial < job.trials; ) {
        await this.#clock.room();
        job.signal?.throwIfAborted();
        const fitting = Math.max(
          1,
          Math.floor(Math.min(pass.mostTrials / count, this.#clock.batchWork / workPerTrial)),
        );
        const left = job.trials - firstTrial;
        const trialCount = Math.ceil(left / Math.ceil(left / fitting));
        pass.submit({ firstTrial, trialCount });
        const done = this.#clock.track(
          trialCount * workPerTrial,
          this.gpu.device.queue.onSubmittedWorkDone(),
        );
        watch(done.then(() => job.onTrials?.(trialCount * count)));
        firstTrial += trialCount;
      }
      watch(plan.finish(pass, first, count));
      first += count;
    }
    return pending;
  }

  /** As many runs as one batch can take whole, and at least one. */
  #nextTile<Run>(
    pass: Pass<Run>,
    job: Trials,
    runs: Run[],
    first: number,
  ): { count: number; workPerTrial: number } {
    const most = Math.min(pass.mostRuns, pass.mostTrials / job.trials, runs.length - first);
    let count = 1;
    let workPerTrial = pass.workPerTrial(runs[first]);
    for (; count + 1 <= most; count++) {
      const work = workPerTrial + pass.workPerTrial(runs[first + count]);
      if (work * job.trials > this.#clock.batchWork) break;
      workPerTrial = work;
    }
    return { count, workPerTrial };
  }
}
