const LONGEST_SLICE_MS = 30;

/**
 * For long loops: call the result often. Now and then it lets the event loop run, so that a cancel
 * or a newer request gets through, and it throws once `signal` is aborted.
 */
export function createPacer(signal?: AbortSignal): () => Promise<void> {
  let sliceStartMs = performance.now();
  return async () => {
    if (performance.now() - sliceStartMs > LONGEST_SLICE_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      sliceStartMs = performance.now();
    }
    signal?.throwIfAborted();
  };
}
