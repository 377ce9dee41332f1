import { describe, expect, it } from "vitest";
import { Random } from "../../src/common/random";
import { dbFromPower } from "../../src/common/units";
import { Network } from "../../src/network/network";
import { Shadowing } from "../../src/propagation/shadowing";
import { settingsWith } from "../network/support";

const SAMPLES = 40_000;
/** Four standard errors of a mean in σ, and at least that of a correlation or of σ as a share of itself. */
const TOLERANCE = 4 / Math.sqrt(SAMPLES);

const shadowingWith = (changes, sites = 8) =>
  new Shadowing(settingsWith({ shadowingDb: 8, ...changes }), sites);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));
const correlation = (a, b) => mean(a.map((value, index) => value * b[index])) / (rms(a) * rms(b));

const random = new Random(5);
const SCATTERED = Array.from({ length: SAMPLES }, () => [1e6 * random.gaussian(), 1e6 * random.gaussian()]);

function levelsDb(shadowing, site, [eastM, northM] = [0, 0], points = SCATTERED) {
  return points.map(([xM, yM]) => {
    shadowing.moveTo(xM + eastM, yM + northM);
    return dbFromPower(shadowing.gain(site));
  });
}

describe("a site's shadowing", () => {
  const shadowing = shadowingWith();
  const hereDb = levelsDb(shadowing, 3);

  it("is normal in dB, with zero mean and the given σ", () => {
    expect(Math.abs(mean(hereDb) / 8)).toBeLessThan(TOLERANCE);
    expect(Math.abs(rms(hereDb) / 8 - 1)).toBeLessThan(TOLERANCE);
    for (const [sigmas, share] of [
      [1, 0.31731],
      [2, 0.0455],
      [3, 0.0027],
    ]) {
      const beyond = mean(hereDb.map((levelDb) => +(Math.abs(levelDb) > 8 * sigmas)));
      expect(Math.abs(beyond - share)).toBeLessThan(TOLERANCE * Math.sqrt(share));
    }
  });

  it.each([0, 25])("has the same σ %d m off a lattice of decorrelation distances", (offM) => {
    const lattice = SCATTERED.map((point) => point.map((valueM) => 50 * Math.round(valueM / 50)));
    expect(Math.abs(rms(levelsDb(shadowing, 3, [offM, offM], lattice)) / 8 - 1)).toBeLessThan(TOLERANCE);
  });

  it.each([
    [25, 0],
    [50, 0],
    [0, 50],
    [30, 40],
    [-40, 30],
    [100, 0],
    [0, 3200],
  ])("correlates as exp(−d / 50 m) over (%d, %d) m", (...lagM) => {
    const measured = correlation(hereDb, levelsDb(shadowing, 3, lagM));
    expect(Math.abs(measured - Math.exp(-Math.hypot(...lagM) / 50))).toBeLessThan(TOLERANCE);
  });

  it("follows another σ and distance", () => {
    const other = shadowingWith({ shadowingDb: 3, shadowingDistanceM: 400 });
    expect(Math.abs(rms(levelsDb(other, 0)) / 3 - 1)).toBeLessThan(TOLERANCE);
    const measured = correlation(levelsDb(other, 0), levelsDb(other, 0, [400, 0]));
    expect(Math.abs(measured - 1 / Math.E)).toBeLessThan(TOLERANCE);
  });

  it.each([0, 0.5, 0.8, 1])("correlates by %d with another's", (shadowingSiteCorrelation) => {
    const other = shadowingWith({ shadowingSiteCorrelation });
    const measured = correlation(levelsDb(other, 0), levelsDb(other, 1));
    expect(Math.abs(measured - shadowingSiteCorrelation)).toBeLessThan(TOLERANCE);
    expect(Math.abs(rms(levelsDb(other, 1)) / 8 - 1)).toBeLessThan(TOLERANCE);
  });

  it("depends on the seed, and not on how many sites follow", () => {
    expect(levelsDb(shadowingWith({}, 500), 3)).toEqual(hereDb);
    expect(Math.abs(correlation(hereDb, levelsDb(shadowingWith({ seed: 2 }), 3)))).toBeLessThan(
      2 * TOLERANCE,
    );
  });
});

describe("shadowing in the link budget", () => {
  const sites = [{ xM: 0, yM: 0, cells: [{ azimuthDeg: 0 }, { azimuthDeg: 180 }] }];
  const settings = { shadowingDb: 8, interference: "non-coordinated", noiseDensityDbmPerHz: -200 };
  const network = new Network(settingsWith(settings), sites);
  const links = Array.from({ length: 200 }, (_, step) => network.linksAt(0, 200 + step)[0]);

  it("is the same for a site's sectors", () => {
    const belowCeiling = links.filter(({ powerDbm }) => powerDbm < -27);
    expect(belowCeiling.length).toBeGreaterThan(100);
    for (const { sinrDb } of belowCeiling) expect(sinrDb).toBeCloseTo(20, 2);
  });

  it("comes before the minimum coupling loss", () => {
    const powersDbm = links.map((_, step) => network.linksAt(0, step)[0].powerDbm);
    expect(powersDbm[0]).toBe(-27);
    expect(Math.max(...powersDbm)).toBe(-27);
  });
});
