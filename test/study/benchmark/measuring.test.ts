import { describe, expect, it } from "vitest";
import { withMeteredEngine } from "../../../src/study/benchmark/metered-engine";
import {
  compilePeakKernel,
  PEAK_CHAINS,
  PEAK_STEPS_PER_ROUND,
} from "../../../src/study/benchmark/peak-kernel";
import { measureRate } from "../../../src/study/benchmark/sampling";
import { accountFor } from "../../../src/study/benchmark/time-account";

it("measures a rate without the first run's compiling", async () => {
  let compileMs = 5000;
  const timeMs = async (size) => {
    const tookMs = compileMs + size / 2000;
    compileMs = 0;
    return tookMs;
  };
  const rate = await measureRate({ least: 16, most: 1e9, timeMs }, { repeats: 3, repeatMs: 50 });
  expect(rate).toEqual({ median: 2e6, min: 2e6, max: 2e6 });
});

it("measures a rate where finished work is reported only every 100 ms", async () => {
  const timeMs = async (size) => 100 * Math.ceil(size / 378 / 100);
  const { median } = await measureRate({ least: 16, most: 1e9, timeMs }, { repeats: 3, repeatMs: 50 });
  expect(median / 378_000).toBeGreaterThan(0.75);
});

describe("the time account", () => {
  const observation = (...timestampsMs) => ({
    totalMs: 100,
    passes: [
      { startMs: 10, endMs: 50 },
      { startMs: 30, endMs: 80 },
    ],
    readbacks: [{ startMs: 60, endMs: 85 }],
    timestampsNs: BigUint64Array.from(timestampsMs, (timeMs) => BigInt(timeMs * 1e6)),
  });

  it("takes the kernel's time from timestamps, and gives each moment to one cause", () => {
    expect(accountFor([observation(0, 35, 36, 66)])).toEqual({
      clock: "timestamps",
      accounts: [{ kernelMs: 65, readbackMs: 5, hostMs: 30 }],
    });
  });

  it.each([
    ["missing", []],
    ["running backwards", [9, 5, 10, 40]],
    ["standing still", [5, 5, 5, 5]],
    ["longer than the wait", [0, 90, 90, 180]],
  ])("takes the host's clock for every repeat if one has timestamps %s", (_, timestampsMs) => {
    const account = { kernelMs: 70, readbackMs: 5, hostMs: 25 };
    expect(accountFor([observation(0, 35, 36, 66), observation(...timestampsMs)])).toEqual({
      clock: "host",
      accounts: [account, account],
    });
  });
});

it("has a peak kernel that does all the multiply-adds that it is credited with", async () => {
  const rounds = 2;
  const starts = [0, 0.1, 0.2].flatMap((chain) => [0, 0.01, 0.02, 0.03].map((lane) => chain + lane));
  let chains = starts;
  for (let step = 0; step < rounds * PEAK_STEPS_PER_ROUND; step++) chains = chains.map((x) => x * x + 0.25);
  const sum = await withMeteredEngine({}, async (_, meter) =>
    (await compilePeakKernel(meter.attached.gpu))(rounds),
  );
  expect(starts.length).toBe(PEAK_CHAINS);
  // One step more or less moves the sum by 7e-4.
  expect(sum).toBeCloseTo(
    chains.reduce((total, x) => total + x),
    4,
  );
});
