import type { Job, LinkRun } from "../engine";
import { BatchClock } from "./batch-clock";
import type { Gpu } from "./gpu";
import { compileRanging, RangingPass, type Tile, type TrialRange } from "./ranging-pass";

/** What to simulate, and what to make of each tile. */
export interface Plan<Result> {
  job: Job;
  /** Links that must share a tile: those of a point, or one alone. All groups are equally large. */
  groups: LinkRun[][];
  keepErrors: boolean;
  /** Submits what follows the tile's trials. The result is wrapped so that the next tile need not wait for it. */
  finish(tile: Tile): Promise<{ result: Promise<Result> }> | { result: Promise<Result> };
}

/** Cuts jobs into tiles of links and batches of trials, and feeds them to one device. */
export class Scheduler {
  readonly gpu: Gpu;
  readonly #clock = new BatchClock();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(gpu: Gpu) {
    this.gpu = gpu;
  }

  /** One result per tile. Jobs share buffers and so take turns to submit, but the next starts before this one is read. */
  async run<Result>(plan: Plan<Result>): Promise<Result[]> {
    const submitted = this.#turn.then(() => this.#submitTiles(plan));
    this.#turn = submitted.catch(() => {});
    const { results, reports } = await submitted;
    await Promise.all(reports);
    return Promise.all(results);
  }

  /** Calls `submit` for ranges that cover the job's trials. `onDone` hears of each when the device has finished it. */
  async inBatches(
    job: Job,
    { workPerTrial, mostTrials = job.trials }: { workPerTrial: number; mostTrials?: number },
    submit: (range: TrialRange) => void,
    onDone: (done: Promise<void>, trialCount: number) => void = () => {},
  ): Promise<void> {
    for (let firstTrial = 0; firstTrial < job.trials; ) {
      await this.#clock.room();
      job.signal?.throwIfAborted();
      const fitting = Math.max(1, Math.min(mostTrials, Math.floor(this.#clock.batchWork / workPerTrial)));
      const left = job.trials - firstTrial;
      const trialCount = Math.ceil(left / Math.ceil(left / fitting));
      submit({ firstTrial, trialCount });
      onDone(
        this.#clock.track(trialCount * workPerTrial, this.gpu.device.queue.onSubmittedWorkDone()),
        trialCount,
      );
      firstTrial += trialCount;
    }
  }

  async #submitTiles<Result>({
    job,
    groups,
    keepErrors,
    finish,
  }: Plan<Result>): Promise<{ results: Promise<Result>[]; reports: Promise<void>[] }> {
    const pass = new RangingPass(
      this.gpu,
      job,
      await compileRanging(this.gpu, job.model, keepErrors),
      keepErrors,
    );
    const results: Promise<Result>[] = [];
    const reports: Promise<void>[] = [];
    let failure: { error: unknown } | undefined;
    const watch = <Value>(promise: Promise<Value>): Promise<Value> => {
      promise.catch((error) => {
        failure ??= { error };
      });
      return promise;
    };
    for (let first = 0; first < groups.length; ) {
      await this.#clock.room();
      if (failure) throw failure.error;
      const { links, workPerTrial } = this.#nextTile(pass, job, groups, first);
      const tile = pass.startTile(links);
      await this.inBatches(
        job,
        { workPerTrial, mostTrials: Math.floor(pass.mostTrials / links.length) },
        (range) => pass.run(tile, range),
        (done, trialCount) => reports.push(watch(done.then(() => job.onTrials?.(trialCount * links.length)))),
      );
      results.push(watch((await finish(tile)).result));
      first += links.length / groups[0].length;
    }
    return { results, reports };
  }

  /** As many groups as one batch can take whole, and at least one. */
  #nextTile(
    pass: RangingPass,
    job: Job,
    groups: LinkRun[][],
    first: number,
  ): { links: LinkRun[]; workPerTrial: number } {
    const mostLinks = Math.min(pass.mostLinks, pass.mostTrials / job.trials);
    const links: LinkRun[] = [];
    let workPerTrial = 0;
    for (let group = first; group < groups.length; group++) {
      const work = groups[group].reduce((sum, link) => sum + pass.workPerTrial(link), workPerTrial);
      const fits =
        links.length + groups[group].length <= mostLinks && work * job.trials <= this.#clock.batchWork;
      if (!fits && group > first) break;
      links.push(...groups[group]);
      workPerTrial = work;
    }
    return { links, workPerTrial };
  }
}
