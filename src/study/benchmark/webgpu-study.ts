import type { Engine } from "../../engines/engine";
import type { Tuning } from "../../engines/webgpu/gpu";
import { reducedModel } from "../../ranging/reduced/reduced-model";
import { type DeviceMeter, withMeteredEngine } from "./metered-engine";
import { flopPerTrial } from "./operation-count";
import { compilePeakKernel, PEAK_FLOP_PER_ROUND } from "./peak-kernel";
import { type Plan, step, sweep } from "./plan";
import type { Spread, WebGpuStudy } from "./run-file";
import { elapsedMs, repeated, type ScalableWork, spreadOf, warmUp } from "./sampling";
import { accountFor, type Observation, type TimeAccount } from "./time-account";
import { linkWork, measureThroughput, SPLIT_JOB, simulateLinks, WORKLOAD, workloadJob } from "./workload";

/** Trials whose peaks tell how far the search goes. */
const PEAK_SAMPLE = 4096;
const MOST_PEAK_ROUNDS = 2 ** 20;

/** The measurements that only the webgpu engine allows. */
export async function studyWebGpu(plan: Plan): Promise<WebGpuStudy> {
  const { largestWorkgroup, ...found } = await withMeteredEngine({}, async (engine, meter) => {
    const { gpu, adapter } = meter.attached;
    const { vendor, architecture, device, description } = adapter;
    const { workgroupSize, trialsPerThread, batchTrials } = gpu.tuning;
    const { limits, features } = gpu.device;
    return {
      largestWorkgroup: Math.min(limits.maxComputeWorkgroupSizeX, limits.maxComputeInvocationsPerWorkgroup),
      adapter: {
        vendor,
        architecture,
        device,
        description,
        timestampQueries: features.has("timestamp-query"),
      },
      tuning: { workgroupSize, trialsPerThread, batchTrials },
      arithmetic: await step(plan, measureArithmetic(engine, meter, plan)),
    };
  });
  const tuned = (tuning: Partial<Tuning>): Promise<Spread> =>
    withMeteredEngine(tuning, (engine) => measureThroughput(engine, plan));
  const workgroupSizes = plan.workgroupSizes.filter((size) => size <= largestWorkgroup);
  return {
    ...found,
    byWorkgroupSize: await sweep(plan, workgroupSizes, async (workgroupSize) => ({
      workgroupSize,
      trialsPerSecond: await tuned({ workgroupSize }),
    })),
    byBatchSize: await sweep(plan, plan.batchSizes, async (batchTrials) => ({
      batchTrials,
      trialsPerSecond: await tuned({ batchTrials }),
    })),
    timeSplit: await measureTimeSplit(plan),
  };
}

/** Each repeat has a new device, so that it compiles. What ran before has warmed up the host. */
async function measureTimeSplit(plan: Plan): Promise<WebGpuStudy["timeSplit"]> {
  const job = workloadJob(SPLIT_JOB.trials, plan.signal);
  const once = (): Promise<{ compileMs: number; observation: Observation }> =>
    withMeteredEngine({}, async (engine, meter) => ({
      compileMs: await elapsedMs(() => engine.prepare(job.model, WORKLOAD.sinrDb)),
      observation: await meter.observe(() => simulateLinks(engine, job, SPLIT_JOB.links)),
    }));
  const samples = await repeated(plan, () => step(plan, once()));
  const { clock, accounts } = accountFor(samples.map(({ observation }) => observation));
  const part = (name: keyof TimeAccount): Spread => spreadOf(accounts.map((account) => account[name]));
  return {
    clock,
    compileMs: spreadOf(samples.map(({ compileMs }) => compileMs)),
    kernelMs: part("kernelMs"),
    readbackMs: part("readbackMs"),
    hostMs: part("hostMs"),
  };
}

async function measureArithmetic(
  engine: Engine,
  meter: DeviceMeter,
  plan: Plan,
): Promise<WebGpuStudy["arithmetic"]> {
  /** Over the kernel's own time, without the host's. */
  const flopPerSecond = async (work: ScalableWork, flopPerUnit: number): Promise<Spread> => {
    const size = await warmUp(work, plan);
    const { accounts } = accountFor(await repeated(plan, () => meter.observe(() => work.timeMs(size))));
    return spreadOf(accounts.map(({ kernelMs }) => (1000 * size * flopPerUnit) / kernelMs));
  };
  const job = workloadJob(PEAK_SAMPLE, plan.signal);
  const peaksM = await engine.timingErrorsM(job, [{ sinrDb: WORKLOAD.sinrDb, key: 0 }]);
  const reduced = reducedModel(job.model);
  if (!reduced) throw new RangeError("The benchmark's workload has no head.");
  const flop = Math.round(flopPerTrial(reduced, peaksM));
  const kernelFlopPerSecond = await flopPerSecond(linkWork(engine, job), flop);
  const runRounds = await compilePeakKernel(meter.attached.gpu);
  const peakWork: ScalableWork = {
    least: 1,
    most: MOST_PEAK_ROUNDS,
    timeMs: (rounds) => elapsedMs(() => runRounds(rounds)),
  };
  return {
    flopPerTrial: flop,
    kernelFlopPerSecond,
    peakFlopPerSecond: await flopPerSecond(peakWork, PEAK_FLOP_PER_ROUND),
  };
}
