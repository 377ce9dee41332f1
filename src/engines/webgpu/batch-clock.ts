/** A dispatch much longer than this risks the driver's watchdog, and delays a cancel. */
const BATCH_MS = 100;
/** Firefox reports finished work this late. */
const SLOWEST_REPORT_MS = 120;
/** Work is counted in trials that end in the head. The first batch suits the slowest adapter. */
const FIRST_BATCH_WORK = 2 ** 17;
const LEAST_BATCH_WORK = 2 ** 12;
const FASTEST_GROWTH = 4;
/** How much of the earlier measurements each new one leaves. */
const MEMORY = 0.7;
const FEWEST_IN_FLIGHT = 2;
const MOST_IN_FLIGHT = 32;

/** Sizes batches by how long earlier ones took, and keeps enough in flight that the device never waits for the host. */
export class BatchClock {
  #batchWork = FIRST_BATCH_WORK;
  #recentWork = 0;
  #recentMs = 0;
  #lastDoneMs = 0;
  readonly #inFlight: { work: number; done: Promise<void> }[] = [];

  /** What the device does in about 100 ms. */
  get batchWork(): number {
    return this.#batchWork;
  }

  /** Resolves when the device should be given another batch. */
  async room(): Promise<void> {
    const inFlight = this.#inFlight;
    const isFull = (): boolean =>
      inFlight.length >= MOST_IN_FLIGHT ||
      (inFlight.length >= FEWEST_IN_FLIGHT &&
        inFlight.reduce((sum, { work }) => sum + work, 0) >= this.#batchWork);
    while (isFull()) await inFlight[0].done;
  }

  /** Follows a batch that was just submitted. It never rejects: a failure shows when the results are read. */
  track(work: number, finished: Promise<unknown>): Promise<void> {
    const submittedMs = performance.now();
    const done = Promise.allSettled([finished]).then(() => {
      const nowMs = performance.now();
      const tookMs = nowMs - Math.max(submittedMs, this.#lastDoneMs);
      this.#recentWork = MEMORY * this.#recentWork + work;
      this.#recentMs = MEMORY * this.#recentMs + tookMs;
      this.#lastDoneMs = nowMs;
      const measured = (BATCH_MS * this.#recentWork) / this.#recentMs;
      // A small job is mostly overhead, so only a batch that took too long makes the next ones smaller.
      const isSmall = work < this.#batchWork / FASTEST_GROWTH;
      const least =
        tookMs > BATCH_MS + (isSmall ? SLOWEST_REPORT_MS : 0) ? LEAST_BATCH_WORK : this.#batchWork;
      this.#batchWork = Math.max(least, Math.min(measured, FASTEST_GROWTH * this.#batchWork));
      this.#inFlight.splice(this.#inFlight.indexOf(batch), 1);
    });
    const batch = { work, done };
    this.#inFlight.push(batch);
    return done;
  }
}
