/** A nap is this share of the time since there was work to do, within these limits. */
const NAP = { share: 0.1, leastMs: 1, mostMs: 5 };
/** A turn of the event loop that is longer than this had work to do. */
const IDLE_TURN_MS = 0.2;

/**
 * Dawn polls for results in every turn of Node's event loop, which so never sleeps. That burns a core, and takes it
 * from a software adapter. While any `work` is pending, each idle turn therefore ends in a short nap.
 */
export function createNapper(): <Result>(work: Promise<Result>) => Promise<Result> {
  const neverNotified = new Int32Array(new SharedArrayBuffer(4));
  let pending = 0;
  let nextTurn: NodeJS.Immediate | undefined;
  let busyAtMs = 0;
  const turn = (startMs: number): void => {
    const nowMs = performance.now();
    const napMs = Math.min(Math.max(NAP.share * (nowMs - busyAtMs), NAP.leastMs), NAP.mostMs);
    if (nowMs - startMs < IDLE_TURN_MS) Atomics.wait(neverNotified, 0, 0, napMs);
    else busyAtMs = nowMs;
    nextTurn = setImmediate(turn, performance.now());
  };
  return (work) => {
    busyAtMs = performance.now();
    if (pending++ === 0) nextTurn = setImmediate(turn, performance.now());
    return work.finally(() => {
      if (--pending === 0) clearImmediate(nextTurn);
    });
  };
}
