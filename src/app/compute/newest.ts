/** Runs one task at a time: starting one aborts the one before, whose outcome nobody hears. */
export class Newest {
  #controller: AbortController | undefined;

  run(task: (signal: AbortSignal) => Promise<void>, onFailure: (error: unknown) => void): void {
    this.abort();
    this.#controller = new AbortController();
    const { signal } = this.#controller;
    task(signal).catch((error) => {
      if (!signal.aborted) onFailure(error);
    });
  }

  abort(): void {
    this.#controller?.abort();
  }
}
