import type { Progress } from "../../study/results";

export interface RunProgress extends Progress {
  elapsedS: number;
  /** Null until there is enough to go by. */
  leftS: number | null;
}

const SHORTEST_MEASUREMENT_MS = 700;
/** A short start is mostly compiling and tables, and would promise minutes for what takes seconds. */
const TELLING = { share: 0.08, timeMs: 5000 };

/** Adds up the progress of a run's jobs, each weighted by its share of the work. */
export class ProgressMeter {
  readonly #totalWork: number;
  readonly #nowMs: () => number;
  readonly #startMs: number;
  #doneWork = 0;
  #doneTrials = 0;
  #paceStart: { timeMs: number; work: number };

  constructor(totalWork: number, nowMs = (): number => performance.now()) {
    this.#totalWork = totalWork;
    this.#nowMs = nowMs;
    this.#startMs = nowMs();
    this.#paceStart = { timeMs: this.#startMs, work: 0 };
  }

  /** Forgets the pace so far, which was that of compiling or of coarser maps. */
  restartPace(): void {
    this.#paceStart = { timeMs: this.#nowMs(), work: this.#doneWork };
  }

  finishJob(work: number, trials: number): void {
    this.#doneWork += work;
    this.#doneTrials += trials;
  }

  /** The whole run, given the job under way. */
  read(jobWork = 0, job: Progress = { fraction: 0, trials: 0 }): RunProgress {
    const work = this.#doneWork + jobWork * job.fraction;
    const paceMs = this.#nowMs() - this.#paceStart.timeMs;
    const paceWork = work - this.#paceStart.work;
    const isTelling = paceWork >= TELLING.share * this.#totalWork || paceMs >= TELLING.timeMs;
    const known = paceMs >= SHORTEST_MEASUREMENT_MS && paceWork > 0 && isTelling;
    return {
      fraction: this.#totalWork > 0 ? work / this.#totalWork : 1,
      trials: this.#doneTrials + job.trials,
      elapsedS: (this.#nowMs() - this.#startMs) / 1000,
      leftS: known ? (((this.#totalWork - work) / paceWork) * paceMs) / 1000 : null,
    };
  }
}
