import type { Engine } from "../../engines/engine";
import type { Gpu, Meter, Tuning } from "../../engines/webgpu/gpu";
import type { Observation, Wait } from "./time-account";

/** The most that a query set holds. Work of more passes is timed by the host's clock. */
const MOST_TIMESTAMPS = 4096;

interface Recording {
  gpu: Gpu;
  querySet: GPUQuerySet | undefined;
  passes: Promise<Wait>[];
  readbacks: Promise<Wait>[];
}

/** Records the passes and readbacks of the work that it observes, and costs nothing at other times. */
export class DeviceMeter implements Meter {
  #attached: { gpu: Gpu; adapter: GPUAdapterInfo } | undefined;
  #recording: Recording | undefined;

  get attached(): { gpu: Gpu; adapter: GPUAdapterInfo } {
    if (!this.#attached) throw new RangeError("The meter has no device yet.");
    return this.#attached;
  }

  attach(gpu: Gpu, adapter: GPUAdapterInfo): void {
    this.#attached = { gpu, adapter };
    // Its query set belongs to a device that is lost.
    this.#recording = undefined;
  }

  timePass(submit: (timestampWrites?: GPUComputePassTimestampWrites) => void): void {
    if (!this.#recording) {
      submit();
      return;
    }
    const { gpu, querySet, passes } = this.#recording;
    const index = 2 * passes.length;
    const startMs = performance.now();
    submit(
      querySet && index < MOST_TIMESTAMPS
        ? { querySet, beginningOfPassWriteIndex: index, endOfPassWriteIndex: index + 1 }
        : undefined,
    );
    passes.push(waitFor(gpu.device.queue.onSubmittedWorkDone(), startMs));
  }

  timeReadback(reading: Promise<unknown>): void {
    this.#recording?.readbacks.push(waitFor(reading, performance.now()));
  }

  /** If the device is replaced meanwhile, it starts again, since the time of a recovery is not what is asked for. */
  async observe(work: () => Promise<unknown>): Promise<Observation> {
    const { gpu } = this.attached;
    const querySet = gpu.device.features.has("timestamp-query")
      ? gpu.device.createQuerySet({ label: "timestamps", type: "timestamp", count: MOST_TIMESTAMPS })
      : undefined;
    const recording: Recording = { gpu, querySet, passes: [], readbacks: [] };
    this.#recording = recording;
    try {
      const startMs = performance.now();
      await work();
      const [passes, readbacks] = await Promise.all(
        [recording.passes, recording.readbacks].map((waits) => Promise.all(waits)),
      );
      const totalMs = performance.now() - startMs;
      if (this.#recording !== recording) return await this.observe(work);
      this.#recording = undefined;
      return { totalMs, passes, readbacks, timestampsNs: await readTimestamps(recording) };
    } finally {
      this.#recording = undefined;
      querySet?.destroy();
    }
  }
}

async function waitFor(pending: Promise<unknown>, startMs: number): Promise<Wait> {
  await Promise.allSettled([pending]);
  return { startMs, endMs: performance.now() };
}

async function readTimestamps({ gpu, querySet, passes }: Recording): Promise<BigUint64Array> {
  const count = 2 * passes.length;
  if (!querySet || count === 0 || count > MOST_TIMESTAMPS) return new BigUint64Array();
  const bytes = count * BigUint64Array.BYTES_PER_ELEMENT;
  const resolved = gpu.buffer("timestamps", GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC, bytes);
  const encoder = gpu.device.createCommandEncoder({ label: "timestamps" });
  encoder.resolveQuerySet(querySet, 0, count, resolved, 0);
  gpu.device.queue.submit([encoder.finish()]);
  return new BigUint64Array(await gpu.read(resolved, bytes));
}

/** Runs `work` on a new device. */
export async function withMeteredEngine<Result>(
  tuning: Partial<Tuning>,
  work: (engine: Engine, meter: DeviceMeter) => Promise<Result>,
): Promise<Result> {
  const { openWebGpuEngine } = await import("../../engines/webgpu/webgpu-engine");
  const meter = new DeviceMeter();
  const engine = await openWebGpuEngine({ tuning, meter });
  try {
    return await work(engine, meter);
  } finally {
    await engine.close();
  }
}
