import { messageOf } from "../../common/errors";
import { createPacer } from "../../common/pacing";
import { scramble } from "../../common/random";
import { noiseFloor, type RangingModel } from "../../ranging/model";
import type { Engine, EngineInfo, Job } from "../engine";
import { HostEngine, type Sampler, type TrialBlock } from "../host-engine";
import { type Backend, openWebAssembly, openWebGl, type TrialKernel } from "./backends";
import { NUMBERS_PER_TRIAL, ROW_LENGTH, SPREAD, UNDECIDED_M } from "./kernel-source";
import { type Program, programsFor } from "./programs";
import { INTEGER_VARIABLES } from "./random-source";

const MOST_TRIALS = ROW_LENGTH * SPREAD * SPREAD;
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
  readonly #kernels = new Map<string, TrialKernel>();
  readonly #webGl: Backend | undefined;
  #backend: Backend;

  constructor(backend: Backend, webGl: Backend | undefined) {
    this.#backend = backend;
    this.#webGl = webGl;
    this.info = { name: "gpujs", device: backend.device, hardware: backend.hardware };
  }

  async prepare(model: RangingModel, sinrDb: number): Promise<void> {
    const block = { links: [{ sinrDb, key: 0 }], firstTrial: 0, trialCount: WARM_UP_TRIALS };
    await this.sample({ model, seed: 0, trials: WARM_UP_TRIALS }, block);
  }

  async sample(job: Job, block: TrialBlock): Promise<Float32Array> {
    const errorsM = new Float32Array(block.links.length * block.trialCount).fill(Infinity);
    const pace = createPacer(job.signal);
    for (const program of programsFor(job.model, block.links)) {
      const slots = undecidedSlots(errorsM, block.trialCount, program.links);
      const size = Math.ceil(this.#backend.stepsPerDispatch / program.stepsPerTrial);
      for (let first = 0; first < slots.length; first += size) {
        await pace();
        const some = slots.subarray(first, first + size);
        scatter(await this.#dispatch(program, kernelArguments(job, program, block, some)), some, errorsM);
      }
    }
    return errorsM;
  }

  close(): Promise<void> {
    return this.#backend.close();
  }

  /** If WebGL fails or loses its context, WebAssembly takes over. */
  async #dispatch(program: Program, values: (Float32Array | number)[]): Promise<Float32Array[]> {
    const backend = this.#backend;
    const name = `${backend.device} ${program.name}`;
    try {
      const kernel = this.#kernels.get(name) ?? backend.createKernel(program.source);
      this.#kernels.set(name, kernel);
      return await kernel(...values);
    } catch (error) {
      if (backend !== this.#webGl) throw error;
      if (this.#backend === backend) this.#leaveWebGl(messageOf(error).split("\n")[0]);
      return this.#dispatch(program, values);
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
function undecidedSlots(errorsM: Float32Array, trialCount: number, links: number[]): Uint32Array {
  const slots = new Uint32Array(errorsM.length);
  let count = 0;
  for (const link of links) {
    for (let slot = link * trialCount; slot < (link + 1) * trialCount; slot++)
      if (errorsM[slot] === Infinity) slots[count++] = slot;
  }
  return slots.subarray(0, count);
}

/** In the order of `ARGUMENT_TYPES`. */
function kernelArguments(
  job: Job,
  program: Program,
  block: TrialBlock,
  slots: Uint32Array,
): (Float32Array | number)[] {
  return [
    program.values,
    describeTrials(job.model, block, slots),
    slots.length,
    scramble(job.seed) | 0,
    block.firstTrial | 0,
    program.stepCount,
    program.stepLength,
    program.gainBlocks,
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
