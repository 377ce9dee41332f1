import { expect, it } from "vitest";
import { InputError } from "../../src/common/errors";
import { signalSubframes, signalWaveform } from "../../src/signal/generate";

it("gives each subframe's samples the energy of its elements", () => {
  const settings = { signal: "PRS", subframe: 4, length: 2 } as const;
  const { sampleRateHz, samples } = signalWaveform(settings);
  // Symbol 6 of each subframe, without its prefix. In subframe 5 the PSS has taken it.
  const energies = [832, 1920 + 832].map(
    (start) => Math.hypot(...samples.subarray(2 * start, 2 * (start + 128))) ** 2,
  );
  const counts = signalSubframes(settings).map(
    ({ elements }) => elements.filter(({ symbol }) => symbol === 6).length,
  );
  expect([sampleRateHz, samples.length, counts]).toEqual([1.92e6, 2 * 3840, [12, 0]]);
  expect(energies).toEqual(counts.map((count) => expect.closeTo(count, 5)));
});

it.each([
  [undefined, "signal: a value is missing"],
  [{ signal: "prs", pci: 3 }, "pci: unknown key"],
  [{ signal: "prs", cellId: 1.5 }, "cellId: 1.5 is not valid"],
  [{ signal: "prs", cellId: null }, "cellId: null is not valid"],
  [{ signal: "all", cellId: 504 }, "cellId: 504 is no physical cell ID"],
  [{ signal: "prs", rb: 7 }, "rb: 7 is not valid. Use 6, 15, 25, 50, 75 or 100."],
  [{ signal: "prs", antennaPorts: 3 }, "antennaPorts: 3 is not valid. Use 1, 2 or 4."],
  [{ signal: "prs", length: 1e9 }, "length: 1000000000 is not valid"],
  [{ signal: "prs", iPrs: 2400 }, "iPrs: 2400 is not valid"],
  [{ signal: "prs", consecutive: 3 }, "consecutive: 3 is not valid"],
  [{ signal: "prs", muting: "101" }, 'muting: "101" is not valid'],
  [{ signal: "prs", iPrs: 1120, muting: "10".repeat(8) }, "Use at most 8 digits"],
  [{ signal: "pss", iPrs: 0 }, "iPrs: 0 does not change the PSS"],
])("refuses %j", (settings, message) => {
  expect(() => signalSubframes(settings)).toThrow(InputError);
  expect(() => signalWaveform(settings)).toThrow(message);
});
