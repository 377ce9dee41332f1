import { describe, expect, it } from "vitest";
import { fitColourScale, paletteIndex, scalePosition } from "../../src/plots/colours";
import { formatNumber, roundTicks } from "../../src/plots/ticks";

const evenly = (low, high, count = 1001) =>
  Array.from({ length: count }, (_, index) => low + ((high - low) * index) / (count - 1));

describe("a colour scale", () => {
  it("spans all the finite values of all layers", () => {
    const scale = fitColourScale([evenly(5, 10), [Number.NaN, Infinity], evenly(10, 25)]);
    expect(scale).toMatchObject({ domain: [5, 25], log: false });
    expect(scalePosition(scale, 10)).toBe(0.25);
    expect([5, 25, Number.NaN].map((value) => paletteIndex(scale, value))).toEqual([0, 254, -1]);
  });

  it.each([1001, 1_000_001])("is not flattened by a few extremes among %i values", (count) => {
    const { domain, extent } = fitColourScale([evenly(5, 10, count), [900, 4000]], { log: "auto" });
    expect(domain[0]).toBe(5);
    expect(domain[1]).toBeCloseTo(9.9, 1);
    expect(extent).toEqual([5, 4000]);
  });

  it("is not flattened by one extreme in a constant layer", () => {
    expect(fitColourScale([Array(1000).fill(6), [4000]]).domain[1]).toBeLessThan(7);
  });

  it("turns logarithmic over several decades, but never for values that are not positive", () => {
    const scale = fitColourScale([evenly(0, 2).map((exponent) => 10 ** exponent)], { log: "auto" });
    expect(scalePosition(scale, 10)).toBeCloseTo(0.5, 9);
    expect(fitColourScale([evenly(-9, 0)], { log: true }).log).toBe(false);
  });

  it("stops at two decades, unless more than a fifth of the values lie beyond", () => {
    const endWith = (far) =>
      fitColourScale([evenly(20, 200), evenly(1e4, 1e5, far)], { log: "auto" }).domain[1];
    expect(endWith(100)).toBe(2000);
    expect(endWith(500)).toBeGreaterThan(1e4);
  });

  it("diverges around zero", () => {
    expect(fitColourScale([evenly(-2, 8)], { kind: "diverging" }).domain).toEqual([-8, 8]);
  });

  it("gives a constant layer its middle colour", () => {
    expect(scalePosition(fitColourScale([[7, 7]]), 7)).toBeCloseTo(0.5, 9);
  });
});

it("picks round ticks and writes them plainly", () => {
  expect(roundTicks([0.05, 0.33], false, 3)).toEqual([0.1, 0.2, 0.3]);
  expect(roundTicks([3, 120], true)).toEqual([5, 10, 20, 50, 100]);
  expect(roundTicks([0.004, 0.15], true, 3)).toEqual([0.01, 0.03, 0.1]);
  expect([-1500, 0.1 + 0.2, 1e-6].map((value) => formatNumber(value))).toEqual(["−1500", "0.3", "1e−6"]);
});
