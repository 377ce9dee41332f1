import { expect, it } from "vitest";
import { cos, sin } from "../../src/common/portable-math";

it("has the sine and cosine of Math, to the rounding of the angle", () => {
  for (let angleRad = -700; angleRad < 700; angleRad += 0.37) {
    const tolerance = 4 * Number.EPSILON * (4 + Math.abs(angleRad));
    expect(Math.abs(sin(angleRad) - Math.sin(angleRad))).toBeLessThan(tolerance);
    expect(Math.abs(cos(angleRad) - Math.cos(angleRad))).toBeLessThan(tolerance);
  }
});
