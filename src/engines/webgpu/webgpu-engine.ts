import { openGpuSource } from "#gpu-source";
import { EngineError, messageOf } from "../../common/errors";
import type { RangingModel } from "../../ranging/model";
import type {
  Engine,
  EngineInfo,
  FixJob,
  FixPoint,
  FixQuantiles,
  Job,
  LinkRun,
  Quantiles,
  Trials,
} from "../engine";
import { fixQuantiles, timingErrorsM, timingHistograms, timingQuantiles } from "./device-jobs";
import { Gpu, type Meter, type Tuning } from "./gpu";
import type { GpuSource } from "./gpu-source";
import { Scheduler } from "./scheduler";

/** Devices that one call may lose before it gives up. */
const MOST_LOSSES = 3;

/** A software adapter pays for every load, and has few threads; a GPU needs many threads, and caches its loads. */
const SOFTWARE_TUNING: Tuning = {
  workgroupSize: 4,
  trialsPerThread: 128,
  batchTrials: 2 ** 17,
  copyMatrices: true,
};
const HARDWARE_TUNING: Tuning = {
  workgroupSize: 64,
  trialsPerThread: 4,
  batchTrials: 2 ** 23,
  copyMatrices: false,
};

export interface WebGpuOptions {
  tuning?: Partial<Tuning>;
  /** Called with every device that the engine gets, the first and each replacement. */
  onDevice?: (device: GPUDevice) => void;
  meter?: Meter;
}

export async function openWebGpuEngine(options: WebGpuOptions = {}): Promise<Engine> {
  const source = openGpuSource();
  try {
    const { scheduler, info } = await connect(source, options);
    return new WebGpuEngine(source, options, scheduler, info);
  } catch (error) {
    source.release();
    throw error;
  }
}

async function connect(
  source: GpuSource,
  options: WebGpuOptions,
): Promise<{ scheduler: Scheduler; info: EngineInfo }> {
  const adapter = await source.requestAdapter();
  const info = describeAdapter(adapter.info, source);
  const requiredFeatures: GPUFeatureName[] =
    options.meter && adapter.features.has("timestamp-query") ? ["timestamp-query"] : [];
  const device = await adapter.requestDevice({ label: "otdoa-lab", requiredFeatures }).catch((error) => {
    throw new EngineError(`The adapter ${info.device} gave no device: ${messageOf(error)}`);
  });
  options.onDevice?.(device);
  const tuning = { ...(info.hardware ? HARDWARE_TUNING : SOFTWARE_TUNING), ...options.tuning };
  const gpu = new Gpu(device, tuning, options.meter);
  options.meter?.attach(gpu, adapter.info);
  return { scheduler: new Scheduler(gpu), info };
}

function describeAdapter(
  adapter: GPUAdapterInfo,
  { softwareAdvice, namelessAdapter }: GpuSource,
): EngineInfo {
  const names =
    [adapter.vendor, adapter.architecture, adapter.device, adapter.description].join(" ").trim() ||
    namelessAdapter;
  const software = /swiftshader|llvmpipe|lavapipe|basic render/i.exec(names)?.[0];
  if (!software && !adapter.isFallbackAdapter) {
    const device = adapter.description || names;
    return { name: "webgpu", device, hardware: true };
  }
  return {
    name: "webgpu",
    device: `${/swiftshader/i.test(names) ? "SwiftShader" : names} (software adapter)`,
    hardware: false,
    notice: `WebGPU runs on a software adapter, on the CPU. ${softwareAdvice}`,
  };
}

/** The Monte Carlo in WGSL. A call whose device is lost starts again on a new one, and draws the same numbers. */
class WebGpuEngine implements Engine {
  readonly info: EngineInfo;
  readonly #source: GpuSource;
  readonly #options: WebGpuOptions;
  #scheduler: Promise<Scheduler> | undefined;
  #isClosed = false;

  constructor(source: GpuSource, options: WebGpuOptions, scheduler: Scheduler, info: EngineInfo) {
    this.info = info;
    this.#source = source;
    this.#options = options;
    this.#scheduler = Promise.resolve(scheduler);
  }

  async prepare(model: RangingModel, sinrDb: number): Promise<void> {
    // Dawn compiles a pipeline of its own at the first indirect dispatch, so it takes a trial to compile everything.
    await this.timingHistograms({ model, seed: 0, trials: 1 }, [{ sinrDb, key: 0 }]);
  }

  timingHistograms(job: Job, links: LinkRun[]): Promise<Uint32Array[]> {
    return this.#attempt(job, (scheduler, job) => timingHistograms(scheduler, job, links));
  }

  timingQuantiles(job: Job, links: LinkRun[], percentiles: number[]): Promise<Quantiles> {
    return this.#attempt(job, (scheduler, job) => timingQuantiles(scheduler, job, links, percentiles));
  }

  timingErrorsM(job: Job, links: LinkRun[]): Promise<Float32Array> {
    return this.#attempt(job, (scheduler, job) => timingErrorsM(scheduler, job, links));
  }

  fixQuantiles(job: FixJob, points: FixPoint[], percentiles: number[]): Promise<FixQuantiles> {
    return this.#attempt(job, (scheduler, job) => fixQuantiles(scheduler, job, points, percentiles));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const scheduler = await this.#scheduler?.catch(() => undefined);
    this.#scheduler = undefined;
    scheduler?.gpu.device.destroy();
    this.#source.release();
  }

  async #attempt<SomeJob extends Trials, Result>(
    job: SomeJob,
    work: (scheduler: Scheduler, job: SomeJob) => Promise<Result>,
  ): Promise<Result> {
    const progress = new ProgressOnce(job.onTrials);
    for (let losses = 1; ; losses++) {
      const current = this.#currentScheduler();
      const scheduler = await current;
      try {
        return await this.#source.waitFor(work(scheduler, { ...job, onTrials: progress.newAttempt() }));
      } catch (error) {
        progress.newAttempt();
        job.signal?.throwIfAborted();
        const lossReason = await scheduler.gpu.lossReason();
        // A device that has reported an error is not trusted again either.
        if (this.#scheduler === current) this.#scheduler = undefined;
        scheduler.gpu.device.destroy();
        if (lossReason === undefined) throw error;
        if (losses < MOST_LOSSES) continue;
        throw new EngineError(
          `The GPU device was lost ${losses} times (${lossReason}). Close other programs that use the GPU, or use the gpujs engine.`,
        );
      }
    }
  }

  #currentScheduler(): Promise<Scheduler> {
    if (this.#isClosed) throw new EngineError("The engine is closed. Open another.");
    this.#scheduler ??= connect(this.#source, this.#options).then(
      ({ scheduler }) => scheduler,
      (error) => {
        this.#scheduler = undefined;
        throw error;
      },
    );
    return this.#scheduler;
  }
}

/** Reports each trial once, however often a call starts again. */
class ProgressOnce {
  readonly #onTrials: Trials["onTrials"];
  #reported = 0;
  #attempt = 0;

  constructor(onTrials: Trials["onTrials"]) {
    this.#onTrials = onTrials;
  }

  /** Its callback replaces those of earlier attempts, which fall silent. */
  newAttempt(): (count: number) => void {
    const attempt = ++this.#attempt;
    let done = 0;
    return (count) => {
      done += count;
      if (attempt !== this.#attempt || done <= this.#reported) return;
      const news = done - this.#reported;
      this.#reported = done;
      this.#onTrials?.(news);
    };
  }
}
