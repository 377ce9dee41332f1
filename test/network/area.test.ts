import fc from "fast-check";
import { expect, it } from "vitest";
import { gridOver, pointCount } from "../../src/common/grid";
import { suggestAreaM, suggestStepM } from "../../src/network/area";
import { clusteredSites, omni, settingsWith } from "./support";

const placesOf = (...pairs) => pairs.map(([xM, yM]) => ({ xM, yM }));
const holds = ([westM, southM, eastM, northM], { xM, yM }) =>
  westM < xM && xM < eastM && southM < yM && yM < northM;

it("puts round edges around the sites", () => {
  const areaM = suggestAreaM(placesOf([0, 0], [2013, 40], [977, 1688]));
  expect(areaM).toEqual([-200, -200, 2200, 1900]);
  expect(suggestStepM(areaM)).toBe(10);
});

it("gives width to sites on a line and in one place", () => {
  expect(suggestAreaM(placesOf([0, 0], [5000, 0], [10_000, 0]))).toEqual([-800, -2000, 10_800, 2000]);
  expect(suggestAreaM(placesOf([0, 0], [0, 0], [0, 0]))).toEqual([-100, -100, 100, 100]);
});

it("leaves out a few strays, but no rural site and no second town", () => {
  const country = clusteredSites(300, omni);
  const areaM = suggestAreaM(country);
  expect(country.every((site) => holds(areaM, site))).toBe(true);
  expect(suggestAreaM([...country, ...placesOf([9e5, 0], [-4e5, 5e6], [0, -3e5])])).toEqual(areaM);
  const town = country.slice(0, 60).map(({ xM, yM }) => ({ xM: xM + 1e6, yM }));
  expect(town.every((site) => holds(suggestAreaM([...country, ...town]), site))).toBe(true);
});

it("leaves out far sites of a short list, unless they could give fixes of their own", () => {
  const near = placesOf([0, 0], [900, 0], [0, 900], [900, 900], [400, -500]);
  const [areaM, far] = [suggestAreaM(near), placesOf([9000, 0], [0, -3e5], [9900, 0], [9000, 900])];
  expect(suggestAreaM([...near, far[0]])).toEqual(areaM);
  expect(suggestAreaM([...near, far[0], far[1]])).toEqual(areaM);
  expect(holds(suggestAreaM([...near, far[0], far[2], far[3]]), far[2])).toBe(true);
  expect(holds(suggestAreaM([...near, { xM: 4000, yM: 0 }]), { xM: 4000, yM: 0 })).toBe(true);
});

it("holds most of a few sites in 30,000 to 60,000 points", () => {
  const unit = fc.integer({ min: -1000, max: 1000 });
  const sitesAnywhere = fc.array(fc.tuple(unit, unit), { minLength: 3, maxLength: 10 });
  const suits = fc.property(sitesAnywhere, fc.constantFrom(0.01, 1, 37, 5000), (pairs, scaleM) => {
    const sites = pairs.map(([x, y]) => ({ xM: x * scaleM, yM: y * scaleM }));
    const areaM = suggestAreaM(sites);
    const points = pointCount(gridOver(areaM, suggestStepM(areaM)));
    const held = sites.filter((site) => holds(areaM, site)).length;
    return held >= Math.max(3, 0.6 * sites.length) && points > 30_000 && points < 61_000;
  });
  fc.assert(suits, { seed: 1 });
});

it.each([
  [[5, 5, 5, 5]],
  [[0, 0, 9000, 0]],
  [[0, 0, 0.01, 0.01]],
  [suggestAreaM(placesOf([-1e7, 0], [1e7, 1e7]))],
])("suggests a valid step for %j", (areaM) => {
  const { stepM } = settingsWith({ areaM, stepM: suggestStepM(areaM) });
  expect(pointCount(gridOver(areaM, stepM))).toBeLessThan(60_000);
});
