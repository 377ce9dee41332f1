import { expect, it } from "vitest";
import { computeMap } from "../../../src/study/map/compute-map";
import { computePoint } from "../../../src/study/point";
import { POSITION_ROW_TRIALS, POSITION_ROWS } from "../../support/expected";
import { expectShare, SIGMAS } from "../../support/sampling";

const BARYCENTRE = { xM: 433, yM: 0 };

/**
 * A percentile's relative standard error times √trials. It is √(p (1 − p)) / (x f(x)), and these are
 * its largest values over the expected timing rows at high SINR.
 */
const RELATIVE_ERROR = { 67: 1.3, 95: 2.3 };

export function itLocatesRightly(options) {
  it.each(POSITION_ROWS)(
    "gives the bound and the fixes at the barycentre for $channel, $rb RB",
    async ({ channel, rb, boundM, fixM }) => {
      const trials = 40_000;
      for (const percentile of [67, 95]) {
        const point = await computePoint(
          { channel, rb, percentile, trials, metric: "fix" },
          BARYCENTRE,
          options,
        );
        const tolerance =
          SIGMAS * RELATIVE_ERROR[percentile] * Math.sqrt(1 / trials + 1 / POSITION_ROW_TRIALS);
        // The bound averages at least three links' errors.
        expect(Math.abs(point.boundM / boundM[percentile] - 1)).toBeLessThan(tolerance / Math.sqrt(3));
        expect(Math.abs(point.errorM / fixM[percentile] - 1)).toBeLessThan(Math.min(tolerance, 0.05));
      }
    },
  );

  it("gives fixes that meet eq. 10 when the errors are Gaussian", async () => {
    const trials = 20_000;
    const scenario = { channel: "AWGN", rb: 100, syncErrorNs: 20, trials };
    const { ellipse } = await computePoint({ ...scenario, metric: "noise-bound" }, BARYCENTRE, options);
    const { fixes } = await computePoint({ ...scenario, metric: "fix" }, BARYCENTRE, options);
    expect(fixes.share).toBe(1);
    for (const [percentile, radiusM] of Object.entries(fixes.percentilesM)) {
      expectShare(shareOfEllipseWithin(ellipse, radiusM), percentile / 100, trials);
    }
  });

  it("gives no fix from sites on one line", async () => {
    const sites = [-600, -100, 300, 900].map((xM) => ({ xM, yM: xM / 2 }));
    const point = await computePoint({ sites, metric: "fix", trials: 500 }, { xM: 50, yM: 400 }, options);
    expect(point).toMatchObject({ errorM: null, fixes: { share: 0, cloudM: [] } });
  });

  it.each([
    ["coordinated", { channel: "ETU", rb: 25 }],
    ["non-coordinated", { channel: "EPA", rb: 25 }],
  ])("makes table and per-point maps that agree in a %s network", async (interference, link) => {
    const scenario = { ...link, interference, areaM: [-300, -300, 700, 500], stepM: 100 };
    const [rowTrials, trials] = [20_000, 2000];
    const table = await computeMap({ ...scenario, trials: rowTrials }, { ...options, percentiles: [61, 73] });
    const perPoint = await computeMap({ ...scenario, method: "per-point", trials }, options);
    // Each link's 67% lies within ±6% of the table's CDF, and the bound rises with every σ, so no point is outside.
    expect(SIGMAS * Math.sqrt(0.67 * 0.33 * (1 / trials + 1 / rowTrials))).toBeLessThan(0.06);
    const [low, high] = [61, 73].map((percentile) => table.errorMByPercentile.get(percentile));
    const unbounded = (errorM) => (Number.isNaN(errorM) ? Infinity : errorM);
    perPoint.errorM.forEach((errorM, point) => {
      expect(unbounded(errorM)).toBeGreaterThanOrEqual(unbounded(low[point]));
      expect(unbounded(errorM)).toBeLessThanOrEqual(unbounded(high[point]));
    });
    // Over the map the points' own errors average out, and the table's, which all rows share, remains.
    const ratios = perPoint.errorM
      .map((errorM, point) => errorM / table.errorM[point])
      .filter(Number.isFinite)
      .sort();
    const tolerance = SIGMAS * RELATIVE_ERROR[67] * Math.sqrt(1 / rowTrials + 1 / (trials * ratios.length));
    expect(Math.abs(ratios[ratios.length >> 1] - 1)).toBeLessThan(tolerance);
    expect(table.summary.availability < 1).toBe(interference === "non-coordinated");
  });
}

/** The probability that a Gaussian with this one-σ ellipse lies within the radius. */
function shareOfEllipseWithin({ semiMajorM, semiMinorM }, radiusM) {
  const angles = Array.from({ length: 360 }, (_, degree) => (degree * Math.PI) / 180);
  const outside = angles.map((angle) =>
    Math.exp(
      -(radiusM ** 2) / (2 * ((semiMajorM * Math.cos(angle)) ** 2 + (semiMinorM * Math.sin(angle)) ** 2)),
    ),
  );
  return 1 - outside.reduce((sum, share) => sum + share) / angles.length;
}
