import { messageOf } from "../../common/errors";
import { createPacer } from "../../common/pacing";
import { scramble } from "../../common/random";
import { RecentCache } from "../../common/recent-cache";
import { noiseFloor, type RangingModel } from "../../ranging/model";
import type { Engine, EngineInfo, Job } from "../engine";
import { HostEngine, type Sampler, type TrialBlock } from "../host-engine";
import { type Backend, openWebAssembly, openWebGl, type TrialKernel } from "./backends";
import { type FlatModel, flatModel } from "./flat-model";
import { INTEGER_VARIABLES } from "./random-source";
import { NUMBERS_PER_TRIAL, ROW_LENGTH, SPREAD, UNDECIDED_M } from "./trial-source";

const MOST_TRIALS = ROW_LENGTH * SPREAD * SPREAD;
/** A step costs as much again for this many blocks of gains. */
const GAIN_BLOCKS_PER_STEP = 8;
/** WebAssembly is compiled for speed only once it has run for a while. */
const WARM_UP_TRIALS = 4096;

export interface GpuJsOptions {
  /** Takes WebGL2 even where software draws it. */
  softwareWebGl?: boolean;
}

/** For machines without WebGPU: WebGL2 on a real GPU, otherwise WebAssembly. It draws the trials that `webgpu` does. */
export function openGpuJsEngine({ softwareWebGl = false }: GpuJsOptions = {}): Engine {
  const webGl = openWebGl(softwareWebGl);
  return new HostEngine(new GpuJsSampler(webGl ?? openWebAssembly(), webGl));
}

class GpuJsSampler implements Sampler {
  readonly info: EngineInfo;
  readonly blockTrials = MOST_TRIALS;
  readonly #models = new RecentCache<FlatModel>(8);
  readonly #kernels = new Map<string, TrialKernel>();
  readonly #webGl: Backend | undefined;
  #backend: Backend;

  constructor(backend: Backend, webGl: Backend | undefined) {
    this.#backend = backend;
    this.#webGl = webGl;
    this.info = { name: "gpujs", device: backend.device, hardware: backend.hardware };
  }

  async prepare(model: RangingModel): Promise<void> {
    const block = { links: [{ sinrDb: 20, key: 0 }], firstTrial: 0, trialCount: WARM_UP_TRIALS };
    await this.sample({ model, seed: 0, trials: WARM_UP_TRIALS }, block);
  }

  async sample(job: Job, block: TrialBlock): Promise<Float32Array> {
    const flat = this.#models.obtain(job.model.id, () => flatModel(job.model));
    const errorsM = new Float32Array(block.links.length * block.trialCount).fill(Infinity);
    const pace = createPacer(job.signal);
    // The head decides most first peaks. The other trials then start again, side by side, and take every step.
    const triesHead = job.model.estimator === "first-peak" && flat.stepCount > 1;
    for (const stepCount of triesHead ? [1, flat.stepCount] : [flat.stepCount]) {
      const slots = undecidedSlots(errorsM);
      const stepsPerTrial = 1 + (stepCount - 1) * (1 + flat.gainBlocks / GAIN_BLOCKS_PER_STEP);
      const size = Math.ceil(this.#backend.stepsPerDispatch / stepsPerTrial);
      for (let first = 0; first < slots.length; first += size) {
        await pace();
        const some = slots.subarray(first, first + size);
        const values = kernelArguments(job, flat, block, some, stepCount);
        scatter(await this.#dispatch(job.model, flat, values), some, errorsM);
      }
    }
    return errorsM;
  }

  close(): Promise<void> {
    return this.#backend.close();
  }

  /** If WebGL fails or loses its context, WebAssembly takes over. */
  async #dispatch(
    model: RangingModel,
    flat: FlatModel,
    values: (Float32Array | number)[],
  ): Promise<Float32Array[]> {
    const backend = this.#backend;
    const variant = { isComplex: flat.isComplex, isFirstPeak: model.estimator === "first-peak" };
    const name = JSON.stringify([backend.device, variant]);
    try {
      const kernel = this.#kernels.get(name) ?? backend.createKernel(variant);
      this.#kernels.set(name, kernel);
      return await kernel(...values);
    } catch (error) {
      if (backend !== this.#webGl) throw error;
      if (this.#backend === backend) this.#leaveWebGl(messageOf(error).split("\n")[0]);
      return this.#dispatch(model, flat, values);
    }
  }

  #leaveWebGl(reason: string): void {
    this.#backend = openWebAssembly();
    const { device, hardware } = this.#backend;
    const notice = `${this.info.notice ?? ""} WebGL2 failed (${reason}), so WebAssembly took over.`.trim();
    Object.assign(this.info, { device, hardware, notice });
  }
}

/** A slot is a trial's number within the block, link after link. */
function undecidedSlots(errorsM: Float32Array): Uint32Array {
  const slots = new Uint32Array(errorsM.length);
  let count = 0;
  for (let slot = 0; slot < errorsM.length; slot++) if (errorsM[slot] === Infinity) slots[count++] = slot;
  return slots.subarray(0, count);
}

/** In the order of `ARGUMENT_TYPES`. */
function kernelArguments(
  job: Job,
  flat: FlatModel,
  block: TrialBlock,
  slots: Uint32Array,
  stepCount: number,
): (Float32Array | number)[] {
  return [
    flat.values,
    describeTrials(job.model, block, slots),
    slots.length,
    scramble(job.seed) | 0,
    block.firstTrial | 0,
    stepCount,
    flat.stepLength,
    flat.gainBlocks,
    ...INTEGER_VARIABLES.map(() => 0),
  ];
}

function describeTrials(
  model: RangingModel,
  { links, trialCount }: TrialBlock,
  slots: Uint32Array,
): Float32Array {
  const floors = links.map(({ sinrDb }) => noiseFloor(model, sinrDb));
  const trials = new Float32Array(NUMBERS_PER_TRIAL * MOST_TRIALS);
  for (let place = 0, at = 0; place < slots.length; place++) {
    const link = Math.floor(slots[place] / trialCount);
    trials[at++] = floors[link];
    trials[at++] = links[link].key >>> 16;
    trials[at++] = links[link].key & 0xffff;
    trials[at++] = slots[place] - link * trialCount;
  }
  return trials;
}

function scatter(rows: Float32Array[], slots: Uint32Array, errorsM: Float32Array): void {
  for (let place = 0; place < slots.length; place++) {
    const row = Math.floor(place / ROW_LENGTH);
    const errorM = rows[SPREAD * (row % SPREAD) + Math.floor(row / SPREAD)][place % ROW_LENGTH];
    if (errorM < UNDECIDED_M) errorsM[slots[place]] = errorM;
  }
}
