import { describe, expect, it } from "vitest";
import { SIGNAL_NAMES } from "../../src/signal/elements";
import { downlinkSubframes } from "../../src/signal/lte/downlink";
import { lteBand } from "../../src/signal/lte/numerology";
import { prsTiming, subframeKind } from "../../src/signal/lte/prs-schedule";
import { resourceGrid } from "../../src/signal/lte/resource-grid";
import { prefixShares } from "../../src/signal/lte/symbols";
import { modulate, sampleRateHz } from "../../src/signal/ofdm";
import { cellOf } from "./cells";

const request = { cell: cellOf(), signals: SIGNAL_NAMES, frame: 0, subframe: 0, length: 1 };

describe("PRS schedule", () => {
  it.each([
    [0, 160, 0],
    [159, 160, 159],
    [160, 320, 0],
    [479, 320, 319],
    [480, 640, 0],
    [1119, 640, 639],
    [1120, 1280, 0],
    [2399, 1280, 1279],
  ])("reads I_PRS %i as a period of %i ms and an offset of %i ms", (index, periodMs, offsetMs) => {
    expect(prsTiming(index)).toEqual({ periodMs, offsetMs });
  });

  it("sends consecutive subframes in each occasion that is not muted", () => {
    const schedule = { index: 165, consecutive: 2, muting: "1001" };
    const ofKind = (kind) =>
      [...Array(1400).keys()].filter((count) => subframeKind(schedule, count) === kind);
    expect(ofKind("positioning")).toEqual([5, 6, 965, 966, 1285, 1286]);
    expect(ofKind("muted")).toEqual([325, 326, 645, 646]);
  });

  it("carries an occasion over the end of the frame numbers", () => {
    const schedule = { index: 159, consecutive: 2, muting: "01" };
    const run = downlinkSubframes({
      ...request,
      signals: ["PRS"],
      schedule,
      frame: 1023,
      subframe: 8,
      length: 4,
    });
    expect(run.map(({ frame, subframe, elements }) => [frame, subframe, elements.length])).toEqual([
      [1023, 8, 0],
      [1023, 9, 96],
      [0, 0, 36],
      [0, 1, 0],
    ]);
  });
});

describe("resource grid", () => {
  const countOf = ({ uses }, use) => uses.flat().filter((candidate) => candidate === use).length;

  it.each([
    ["normal", 240],
    ["extended", 216],
  ] as const)("leaves the PBCH its elements with the %s prefix", (cyclicPrefix, elements) => {
    const [grid] = resourceGrid({ ...request, cell: cellOf({ cellId: 11, rb: 15, cyclicPrefix }) });
    expect(["PBCH", "PSS", "SSS"].map((use) => countOf(grid, use))).toEqual([elements, 62, 62]);
  });

  it("has data in normal subframes, PRS in positioning subframes, and neither in muted ones", () => {
    const counts = (muting) =>
      resourceGrid({
        ...request,
        schedule: { index: 2, consecutive: 1, muting },
        subframe: 1,
        length: 2,
      }).map((grid) => [countOf(grid, "data"), countOf(grid, "PRS")]);
    expect(counts("10").flat()).toEqual([11 * 72 - 36, 0, 0, 96]);
    expect(counts("01")[1]).toEqual([0, 0]);
  });
});

describe("OFDM", () => {
  it("samples at the usual rates", () => {
    const ratesMHz = [6, 15, 25, 50, 75, 100].map((rb) => sampleRateHz(lteBand(rb)) / 1e6);
    expect(ratesMHz).toEqual([1.92, 3.84, 7.68, 15.36, 30.72, 30.72]);
  });

  it.each([
    ["normal", [20, 18, 18, 18, 18, 18, 18]],
    ["extended", [64, 64, 64, 64, 64, 64]],
  ] as const)("equals the sum of TS 36.211 6.12 with the %s prefix", (cyclicPrefix, prefixes) => {
    const cell = cellOf({ cellId: 301, rb: 15, cyclicPrefix, antennaPorts: 2 });
    const [{ elements }] = downlinkSubframes({ ...request, cell });
    const expected = [...prefixes, ...prefixes].flatMap((prefix, symbol) => {
      const tones = elements.filter((element) => element.symbol === symbol);
      return Array.from({ length: prefix + 256 }).flatMap((_, n) => {
        const sum = [0, 0];
        for (const { subcarrier, re, im } of tones) {
          const angle = (2 * Math.PI * (subcarrier - (subcarrier < 90 ? 90 : 89)) * (n - prefix)) / 256;
          sum[0] += (re * Math.cos(angle) - im * Math.sin(angle)) / 16;
          sum[1] += (re * Math.sin(angle) + im * Math.cos(angle)) / 16;
        }
        return sum;
      });
    });
    const samples = modulate(lteBand(cell.rb), prefixShares(cell.cyclicPrefix), elements);
    expect(samples).toHaveLength(expected.length);
    expect(Math.max(...expected.map((value, index) => Math.abs(value - samples[index])))).toBeLessThan(1e-12);
  });
});
