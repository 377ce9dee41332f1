import { RESOURCE_BLOCKS, type ResourceBlocks } from "../../signal/lte/numerology";
import type { Sampling } from "./sampling";

/** What to measure, and how thoroughly. */
export interface Plan extends Sampling {
  rbs: readonly ResourceBlocks[];
  sinrsDb: number[];
  workgroupSizes: number[];
  batchSizes: number[];
  /** Called after each measurement. */
  onStep?: () => void;
}

export const FULL_PLAN: Plan = {
  repeats: 5,
  repeatMs: 150,
  rbs: RESOURCE_BLOCKS,
  sinrsDb: [-25, -15, -5, 5, 15, 25],
  workgroupSizes: [8, 16, 32, 64, 128, 256],
  batchSizes: [2 ** 12, 2 ** 14, 2 ** 16, 2 ** 18, 2 ** 20],
};

export const QUICK_PLAN: Plan = {
  repeats: 3,
  repeatMs: 50,
  rbs: [6, 25, 100],
  sinrsDb: [-15, 5, 25],
  workgroupSizes: [8, 64],
  batchSizes: [2 ** 14, 2 ** 18],
};

export async function step<Result>(plan: Plan, measuring: Promise<Result>): Promise<Result> {
  const result = await measuring;
  plan.onStep?.();
  return result;
}

/** One measurement after the other, since two at once would share the machine. */
export async function sweep<Value, Point>(
  plan: Plan,
  values: readonly Value[],
  measure: (value: Value) => Promise<Point>,
): Promise<Point[]> {
  const points: Point[] = [];
  for (const value of values) points.push(await step(plan, measure(value)));
  return points;
}
