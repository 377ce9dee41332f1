import { describe, expect, it } from "vitest";
import { besselJ0, jakesCorrelation, jakesFading } from "../../src/channel/jakes";
import { Random } from "../../src/common/random";

// From scipy.special.j0.
it.each([
  [0, 1],
  [0.5, 0.938469807240813],
  [-1, 0.7651976865579665],
  [5, -0.1775967713143383],
  [13.2, 0.21668592225856406],
  [40, 0.007366890584236951],
  [100, 0.01998585030422333],
])("gives J0(%f)", (x, expected) => {
  expect(besselJ0(x)).toBeCloseTo(expected, 12);
});

describe("Jakes fading", () => {
  const DOPPLER_HZ = 300;
  const COUNT = 5000;
  const processes = Array.from({ length: COUNT }, (_, index) =>
    jakesFading(DOPPLER_HZ, new Random(1, index)),
  );
  const mean = (valueOfProcess) => processes.reduce((sum, gain) => sum + valueOfProcess(gain), 0) / COUNT;
  // A product of two unit Gaussians has a standard deviation of at most 1.
  const TOLERANCE = 4 / Math.sqrt(COUNT);

  it.each([0, 0.5, 1.276, 2.03, 3.7, 20, 500])("has the correlation J0 at a lag of %f ms", (lagMs) => {
    const products = (gain) => [gain(0.7), gain(0.7 + lagMs / 1000)];
    const [real, imaginary] = [
      ([a, b]) => a.re * b.re + a.im * b.im,
      ([a, b]) => a.re * b.im - a.im * b.re,
    ].map((part) => mean((gain) => part(products(gain))));
    expect(Math.abs(real - jakesCorrelation(DOPPLER_HZ, lagMs / 1000))).toBeLessThan(TOLERANCE);
    expect(Math.abs(imaginary)).toBeLessThan(TOLERANCE);
  });

  it("first loses its correlation at 2.405 / (2π f_D)", () => {
    expect(jakesCorrelation(DOPPLER_HZ, 1.2758e-3)).toBeCloseTo(0, 5);
  });

  it.each([0.01, 0.1, 1, 3])("is below a power of %f as often as Rayleigh fading is", (power) => {
    const expected = 1 - Math.exp(-power);
    const share = mean((gain) => Number(Math.hypot(gain(0.01).re, gain(0.01).im) ** 2 < power));
    expect(Math.abs(share - expected)).toBeLessThan(TOLERANCE * Math.sqrt(expected * (1 - expected)));
  });

  it("stands still without Doppler", () => {
    const gain = jakesFading(0, new Random(2));
    expect(gain(9)).toEqual(gain(0));
  });
});
