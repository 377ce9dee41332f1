import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { reducedModel } from "../../src/ranging/reduced/reduced-model";
import { RESOURCE_BLOCKS } from "../../src/signal/lte/numerology";
import { jobFor } from "../engines/use-engine";
import { exactCovariances, largestDifference, reducedResponses } from "./covariance";

/** Of R's power, which is 1 for the noise and at most 1 for the signal. */
const TOLERANCE = 0.005;

function expectExactCovariance(scenario) {
  const { model } = jobFor(scenario, 1);
  const responses = reducedResponses(reducedModel(model));
  const exact = exactCovariances(model, responses.delaysM);
  for (const part of ["signal", "noise"]) {
    const difference = largestDifference(responses[part].timesAdjoint(responses[part]), exact[part]);
    expect(difference, part).toBeLessThan(TOLERANCE);
  }
}

describe("the reduced model has the covariance of the pilots' correlation", () => {
  it.each(RESOURCE_BLOCKS)("at %d RB", (rb) => {
    for (const channel of ["EPA", "EVA", "ETU", "AWGN"]) expectExactCovariance({ channel, rb });
  });

  it("for 256 taps", () => {
    const channel = Array.from({ length: 256 }, (_, tap) => ({ delayNs: 21 * tap, powerDb: -(tap % 11) }));
    expectExactCovariance({ channel, rb: 100 });
  });

  it("for any taps, subframes and Doppler shift", () => {
    const tap = fc.record({
      delayNs: fc.integer({ min: 0, max: 5500 }),
      powerDb: fc.integer({ min: -40, max: 0 }),
    });
    const scenario = fc.record({
      channel: fc.array(tap, { minLength: 1, maxLength: 12 }),
      rb: fc.constantFrom(6, 15, 25, 50),
      subframes: fc.constantFrom(0, 1, 2, 4, 6),
      dopplerHz: fc.integer({ min: 0, max: 900 }),
      cyclicPrefix: fc.constantFrom("normal", "extended"),
      antennaPorts: fc.constantFrom(1, 4),
    });
    fc.assert(fc.property(scenario, expectExactCovariance), { seed: 1, numRuns: 30 });
  });
});

it("is the same to the bit where Math's functions round another way", () => {
  const reduce = (id) => reducedModel({ ...jobFor({ channel: "EVA", rb: 25, subframes: 2 }, 1).model, id });
  const expected = reduce("here");
  for (const name of ["sin", "cos", "exp", "atan", "atan2", "hypot", "log", "pow"]) {
    const exact = Math[name];
    vi.spyOn(Math, name).mockImplementation((...values) => exact(...values) * (1 + Number.EPSILON));
  }
  const elsewhere = reduce("elsewhere");
  vi.restoreAllMocks();
  expect(elsewhere).toEqual(expected);
});

it("searches the whole window, with no gap between segments", () => {
  for (const rb of [6, 75]) {
    const { model } = jobFor({ channel: "ETU", rb }, 1);
    const { head, stages } = reducedModel(model);
    const spansM = [head, ...stages]
      .filter(({ segment }) => segment.groups > 0)
      .map(({ segment }) =>
        [segment.startX, segment.endX].map((x) => segment.centreM + x * segment.halfLengthM),
      )
      .sort(([a], [b]) => a - b);
    expect(spansM[0][0]).toBeCloseTo(model.windowM[0], 6);
    expect(spansM.at(-1)[1]).toBeCloseTo(model.windowM[1], 6);
    expect(spansM.slice(1).filter(([startM], before) => startM > spansM[before][1] + 1e-6)).toEqual([]);
  }
});
