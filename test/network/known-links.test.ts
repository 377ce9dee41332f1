import { describe, expect, it } from "vitest";
import { hexagonalSites } from "../../src/network/layouts";
import { Network } from "../../src/network/network";
import { positionBound } from "../../src/positioning/bound";
import { delayBoundM } from "../../src/ranging/delay-bound";
import { rangingModel } from "../../src/ranging/model";
import { settingsWith } from "./support";

/** From an independent float64 implementation of the model. */
const ROWS = [
  {
    atM: [300, 200],
    rb: 6,
    interference: "non-coordinated",
    sitesM: [
      [0.0, 0.0],
      [649.5, 375.0],
      [0.0, 750.0],
      [649.5, -375.0],
      [649.5, 1125.0],
    ],
    sinrDb: [3.96, -11.551, -12.54, -13.779, -19.066],
    errorMWithUnitSigma: 0.92556,
    errorMWithDelayBound: 44.06645,
  },
  {
    atM: [300, 200],
    rb: 6,
    interference: "cancellation",
    sitesM: [
      [0.0, 0.0],
      [649.5, 375.0],
      [0.0, 750.0],
      [649.5, -375.0],
      [649.5, 1125.0],
    ],
    sinrDb: [3.96, -5.294, -6.465, -7.874, -13.503],
    errorMWithUnitSigma: 0.92556,
    errorMWithDelayBound: 22.42882,
  },
  {
    atM: [300, 200],
    rb: 6,
    interference: "coordinated",
    sitesM: [
      [0.0, 0.0],
      [649.5, 375.0],
      [0.0, 750.0],
      [649.5, -375.0],
      [649.5, 1125.0],
    ],
    sinrDb: [51.185, 40.807, 39.877, 38.694, 33.532],
    errorMWithUnitSigma: 0.92556,
    errorMWithDelayBound: 0.10674,
  },
  {
    atM: [-620, 90],
    rb: 6,
    interference: "non-coordinated",
    sitesM: [
      [-649.5, 375.0],
      [0.0, 0.0],
      [-1299.0, 0.0],
      [-649.5, -375.0],
      [-649.5, 1125.0],
    ],
    sinrDb: [7.959, -14.512, -16.104, -17.432, -21.501],
    errorMWithUnitSigma: 0.92234,
    errorMWithDelayBound: 61.61593,
  },
  {
    atM: [-620, 90],
    rb: 6,
    interference: "cancellation",
    sitesM: [
      [-649.5, 375.0],
      [0.0, 0.0],
      [-1299.0, 0.0],
      [-649.5, -375.0],
      [-649.5, 1125.0],
    ],
    sinrDb: [7.959, -4.822, -6.777, -8.308, -12.701],
    errorMWithUnitSigma: 0.92234,
    errorMWithDelayBound: 21.03619,
  },
  {
    atM: [-620, 90],
    rb: 6,
    interference: "coordinated",
    sitesM: [
      [-649.5, 375.0],
      [0.0, 0.0],
      [-1299.0, 0.0],
      [-649.5, -375.0],
      [-649.5, 1125.0],
    ],
    sinrDb: [54.877, 40.859, 39.313, 38.012, 33.99],
    errorMWithUnitSigma: 0.92234,
    errorMWithDelayBound: 0.1056,
  },
];

describe.each(ROWS)("the paper's network at $atM, $interference", (row) => {
  const scenario = settingsWith({ rb: row.rb, interference: row.interference });
  const atM = { xM: row.atM[0], yM: row.atM[1] };
  const links = new Network(scenario, hexagonalSites(scenario)).linksAt(atM.xM, atM.yM);

  it("has the known sites and SINR", () => {
    expect(links.map(({ xM, yM }) => [xM, yM].map((valueM) => Number(valueM.toFixed(1))))).toEqual(
      row.sitesM,
    );
    expect(links.map(({ sinrDb }) => sinrDb)).toEqual(row.sinrDb.map((sinrDb) => expect.closeTo(sinrDb, 2)));
  });

  it("has the known position bounds", () => {
    const delayBoundsM = links.map(({ sinrDb }) => delayBoundM(rangingModel(scenario), sinrDb));
    expect(positionBound(atM, links, [1, 1, 1, 1, 1]).errorM / row.errorMWithUnitSigma).toBeCloseTo(1, 3);
    expect(positionBound(atM, links, delayBoundsM).errorM / row.errorMWithDelayBound).toBeCloseTo(1, 3);
  });
});
