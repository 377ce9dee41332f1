import { expect, it } from "vitest";
import { channelProfile, tableTaps } from "../../src/channel/profiles";

function rmsSpreadNs({ delaysNs, powers }) {
  const moment = (order: number) =>
    delaysNs.reduce((sum, delay, tap) => sum + powers[tap] * delay ** order, 0);
  return Math.sqrt(moment(2) - moment(1) ** 2);
}

// The tables are rounded, which moves their spread by up to 1%.
it.each([
  [{ channel: "TDL-A", delaySpreadNs: 30 }, 23, 30],
  [{ channel: "TDL-B", delaySpreadNs: 1000 }, 23, 1000],
  [{ channel: "TDL-C" }, 24, 100],
  [{ channel: "TDL-D", delaySpreadNs: 10 }, 13, 10],
  [{ channel: "TDL-E", delaySpreadNs: 300 }, 14, 300],
  [{ channel: "TDLA30" }, 12, 30],
  [{ channel: "TDLB100" }, 12, 100],
  [{ channel: "TDLC300" }, 12, 300],
])("gives %j its %d taps in order, and a spread of %d ns", (settings, taps, spreadNs) => {
  const profile = channelProfile(settings);
  expect(profile.delaysNs).toHaveLength(taps);
  expect(profile.delaysNs).toEqual(profile.delaysNs.toSorted((a, b) => a - b));
  expect(profile.powers.reduce((sum, power) => sum + power)).toBeCloseTo(1, 12);
  expect(Math.abs(rmsSpreadNs(profile) / spreadNs - 1)).toBeLessThan(0.01);
});

it.each([
  ["TDL-D", 13.3],
  ["TDL-E", 22],
])("gives the first tap of %s the standard's K-factor of %d dB", (channel, kFactorDb) => {
  const { fixedPower, powers } = channelProfile({ channel });
  expect(10 * Math.log10(fixedPower / (powers[0] - fixedPower))).toBeCloseTo(kFactorDb, 9);
});

it("takes a standard's table as own taps, in any order", () => {
  const { powers, ...rest } = channelProfile({ channel: "TDL-D", delaySpreadNs: 50 });
  const own = channelProfile({ channel: tableTaps("TDL-D").toReversed(), delaySpreadNs: 50 });
  expect(own).toEqual({ ...rest, powers: powers.map((power) => expect.closeTo(power, 14)) });
});
