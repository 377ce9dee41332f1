import { expect, it } from "vitest";
import { hexagonalSites } from "../../src/network/layouts";
import { settingsWith } from "./support";

it("numbers the sites ring by ring, clockwise from north", () => {
  const sites = hexagonalSites(settingsWith());
  const bearingsDeg = sites.map(({ xM, yM }) => Math.round((Math.atan2(xM, yM) * 180) / Math.PI + 360) % 360);
  const distancesM = sites.map(({ xM, yM }) => Math.round(Math.hypot(xM, yM)));
  expect(bearingsDeg).toEqual([
    0,
    0,
    60,
    120,
    180,
    240,
    300,
    ...Array.from({ length: 12 }, (_, n) => 30 * n),
  ]);
  expect(distancesM).toEqual([0, ...Array(6).fill(750), ...Array(6).fill([1500, 1299]).flat()]);
});

it("has exact zeros and mirror images", () => {
  const places = hexagonalSites(settingsWith({ rings: 4 })).map(({ xM, yM }) => [xM, yM]);
  expect(places[1]).toEqual([0, 750]);
  expect(places[4]).toEqual([0, -750]);
  for (const [xM, yM] of places) expect(places).toContainEqual([0 - xM, 0 - yM]);
  expect(JSON.parse(JSON.stringify(places))).toEqual(places);
});

it("counts cell IDs through the sectors", () => {
  expect(hexagonalSites(settingsWith())[2].cells).toEqual([
    { azimuthDeg: 60, pci: 6 },
    { azimuthDeg: 180, pci: 7 },
    { azimuthDeg: 300, pci: 8 },
  ]);
  expect(hexagonalSites(settingsWith({ sectorBearingsDeg: [] }))[5].cells).toEqual([{ pci: 5 }]);
});

it("is a valid list of sites at its largest, with shifts that still count up", () => {
  const sectorBearingsDeg = Array.from({ length: 12 }, (_, sector) => 30 * sector);
  const sites = hexagonalSites({ isdM: 100_000, rings: 50, sectorBearingsDeg });
  expect(settingsWith({ sites }).sites).toHaveLength(7651);
  expect(sites.flatMap(({ cells }) => cells).every(({ pci }, cell) => pci % 6 === cell % 6)).toBe(true);
});
