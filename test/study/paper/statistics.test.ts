import { describe, expect, it } from "vitest";
import { channelProfile } from "../../../src/channel/profiles";
import { delaySpreadM, narrowbandErrorM } from "../../../src/study/paper/narrowband";
import { smoothedHistogram } from "../../../src/study/paper/smoothed-histogram";

describe("smoothed histogram", () => {
  const bins = { firstCentreM: -20, widthM: 2, count: 21 };

  it("spreads one bin by the seven Savitzky-Golay weights, and counts what lies outside", () => {
    const { densitiesPerM, smoothedPerM, outsideShare } = smoothedHistogram(
      Float32Array.of(-0.9, 0.9, 21.1, Infinity),
      bins,
    );
    expect([densitiesPerM[10], outsideShare]).toEqual([0.25, 0.5]);
    // The outer weights are −2/21, which is cut off at zero.
    const weights = [0, 3, 6, 7, 6, 3, 0].map((weight) => expect.closeTo((0.25 * weight) / 21, 12));
    expect(smoothedPerM.slice(7, 14)).toEqual(weights);
  });

  it("leaves a parabola as it is, out to both ends", () => {
    const errorsM = Array.from({ length: 21 }).flatMap((_, bin) => Array(1 + bin ** 2).fill(2 * bin - 20));
    const { densitiesPerM, smoothedPerM } = smoothedHistogram(Float32Array.from(errorsM), bins);
    expect(smoothedPerM).toEqual(densitiesPerM.map((density) => expect.closeTo(density, 12)));
  });
});

it("gives EPA's narrowband errors in closed form", () => {
  const profile = channelProfile({ channel: "EPA" });
  expect(delaySpreadM(profile)).toBeCloseTo(12.93, 2);
  expect(narrowbandErrorM(profile, 67)).toBeCloseTo(19.1, 1);
  expect(narrowbandErrorM(profile, 95)).toBeCloseTo(44.5, 1);
});
