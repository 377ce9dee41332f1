import { EngineError } from "../../common/errors";
import { VERSION } from "../../common/version";
import { ENGINE_NAMES, type Engine, type EngineChoice, type EngineName } from "../../engines/engine";
import { openEngine } from "../../engines/open-engine";
import { FULL_PLAN, type Plan, QUICK_PLAN, step, sweep } from "./plan";
import { type BenchmarkRun, type EngineStudy, LONGEST_NAME, RUN_FORMAT } from "./run-file";
import { studyWebGpu } from "./webgpu-study";
import { measureThroughput } from "./workload";

export interface BenchmarkOptions {
  machine: BenchmarkRun["machine"];
  /** Unset, the run is named after the GPU, or else the processor or the runtime. */
  name?: string;
  /** `auto` measures every engine that is there. */
  engine?: EngineChoice;
  quick?: boolean;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

/** Measures the machine at hand. */
export async function runBenchmark(options: BenchmarkOptions): Promise<BenchmarkRun> {
  const { machine, engine: choice = "auto", quick = false, signal, onProgress } = options;
  const names: readonly EngineName[] = choice === "auto" ? ENGINE_NAMES : [choice];
  const base = { ...(quick ? QUICK_PLAN : FULL_PLAN), signal };
  // Beside the others the reference is too slow to be of use, so one figure of it is enough.
  const planOf = (name: EngineName): Plan =>
    name === "reference" && choice === "auto" ? { ...base, rbs: [], sinrsDb: [] } : base;
  let stepsLeft = names.reduce((sum, name) => sum + stepCount(name, planOf(name)), 0);
  let stepsDone = 0;
  const onStep = (): void => onProgress?.(++stepsDone / (stepsDone + --stepsLeft));

  const found: Pick<BenchmarkRun, "engines" | "missingEngines" | "webgpu"> = {
    engines: [],
    missingEngines: [],
    webgpu: null,
  };
  for (const name of names) {
    signal?.throwIfAborted();
    const plan = { ...planOf(name), onStep };
    const engine = await openEngine(name).catch((error: unknown) => {
      if (choice !== "auto" || !(error instanceof EngineError)) throw error;
      found.missingEngines.push({ name, reason: error.message });
      stepsLeft -= stepCount(name, plan);
    });
    if (!engine) continue;
    found.engines.push(await studyEngine(engine, plan).finally(() => engine.close()));
    if (name === "webgpu") found.webgpu = await studyWebGpu(plan);
  }
  const ownName = found.engines.find(({ hardware }) => hardware)?.device ?? machine.processor;
  return {
    ...RUN_FORMAT,
    version: VERSION,
    name: options.name ?? (ownName || machine.runtime).slice(0, LONGEST_NAME),
    date: new Date().toISOString(),
    quick,
    repeats: base.repeats,
    machine,
    ...found,
  };
}

function stepCount(name: EngineName, { rbs, sinrsDb, workgroupSizes, batchSizes, repeats }: Plan): number {
  const webGpuSteps = 1 + workgroupSizes.length + batchSizes.length + repeats;
  return 1 + rbs.length + sinrsDb.length + (name === "webgpu" ? webGpuSteps : 0);
}

async function studyEngine(engine: Engine, plan: Plan): Promise<EngineStudy> {
  const { name, device, hardware } = engine.info;
  return {
    name,
    device,
    hardware,
    trialsPerSecond: await step(plan, measureThroughput(engine, plan)),
    byBandwidth: await sweep(plan, plan.rbs, async (rb) => ({
      rb,
      trialsPerSecond: await measureThroughput(engine, plan, { rb }),
    })),
    bySinr: await sweep(plan, plan.sinrsDb, async (sinrDb) => ({
      sinrDb,
      trialsPerSecond: await measureThroughput(engine, plan, { sinrDb }),
    })),
  };
}
