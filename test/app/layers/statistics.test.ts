import { describe, expect, it } from "vitest";
import { areaCdf, checkSameGround, differenceM } from "../../../src/app/layers/statistics";
import { gridOver } from "../../../src/common/grid";

describe("the CDF over the area", () => {
  it("counts holes as area that is never reached", () => {
    expect(areaCdf(Float32Array.of(3, Number.NaN, 1, 2))).toEqual({
      errorsM: [1, 1, 2, 3],
      shares: [0, 0.25, 0.5, 0.75],
    });
    expect(areaCdf(Float32Array.of(Number.NaN))).toEqual({ errorsM: [], shares: [] });
  });

  it("is not misled by the rows of a large map", () => {
    const striped = new Float32Array(1e6).map((_, index) => (index % 10 === 0 ? Number.NaN : 1));
    expect(areaCdf(striped).shares.at(-1)).toBeCloseTo(0.9, 2);
  });
});

describe("a difference map", () => {
  it("needs one origin and some common area", () => {
    const map = (latDeg, westM) => ({
      scenario: { origin: latDeg && { latDeg, lonDeg: 0 } },
      grid: gridOver([westM, 0, westM + 50, 50], 10),
    });
    expect(() => checkSameGround(map(50, 0), map(null, 40))).not.toThrow();
    expect(() => checkSameGround(map(50, 0), map(50.001, 0))).toThrow("different origins");
    expect(() => checkSameGround(map(50, 60), map(50, 0))).toThrow("do not overlap");
  });

  it("is the first minus the second, and a hole where either has none or the second ends", () => {
    const first = { grid: gridOver([0, 0, 40, 0], 10), errorM: Float32Array.of(5, Number.NaN, 7, 8, 9) };
    const second = { grid: gridOver([0, 0, 20, 0], 5), errorM: Float32Array.of(1, 0, 2, 0, 10) };
    expect([...differenceM(first, second)]).toEqual([4, Number.NaN, -3, Number.NaN, Number.NaN]);
  });
});
