import { describe, expect, it } from "vitest";
import { InputError } from "../../src/common/errors";
import { hexagonalSites } from "../../src/network/layouts";
import { Network } from "../../src/network/network";
import { INTERFERENCE_MODELS } from "../../src/network/settings";
import { bruteForce, settingsWith } from "./support";

const paperSites = hexagonalSites(settingsWith());
const NOISE_DBM = -174 + 9 + 10 * Math.log10(1.08e6);

describe("one cell", () => {
  const linkAt1Km = (changes, cell) =>
    new Network(settingsWith(changes), [{ xM: 0, yM: 0, cells: [cell] }]).linksAt(0, 1000)[0];

  it.each([
    [{}, {}, 0],
    [{ rb: 25 }, {}, 0],
    [{ rb: 50 }, {}, 3],
    [{ txPowerDbm: 0 }, {}, -43],
    [{ txPowerDbm: 30 }, { powerDbm: 0 }, -43],
    [{ carrierMHz: 200 }, {}, 21],
    [{ antennaGainDbi: 18, receiverGainDbi: -1 }, {}, 2],
    [{ pathLossAt1KmDb: 138.1, pathLossPerDecadeDb: 20 }, {}, -10],
    [{ minimumCouplingLossDb: 120.1 }, {}, -7],
    [{}, { azimuthDeg: 0 }, 0],
    [{}, { azimuthDeg: 327.5 }, -3],
    [{ beamwidthDeg: 90 }, { azimuthDeg: -270 }, -12],
    [{}, { azimuthDeg: 180 }, -20],
    [{ frontToBackDb: 25 }, { azimuthDeg: 180 }, -25],
  ])("under %j as %j differs from 43 + 15 − 128.1 dBm by %d dB", (changes, cell, differenceDb) => {
    expect(linkAt1Km(changes, cell).powerDbm).toBeCloseTo(-70.1 + differenceDb, 9);
  });

  it("has the noise of the occupied band", () => {
    expect(linkAt1Km({}, {}).sinrDb).toBeCloseTo(-70.1 - NOISE_DBM, 9);
    const { sinrDb } = linkAt1Km({ rb: 100, noiseFigureDb: 5, noiseDensityDbmPerHz: -170 }, {});
    expect(sinrDb).toBeCloseTo(-67.1 + 165 - 10 * Math.log10(18e6), 9);
  });
});

describe.each(INTERFERENCE_MODELS)("the paper's network, %s", (interference) => {
  it.each([0, 8])("is the full sum all over the map, with %d dB of shadowing", (shadowingDb) => {
    const settings = settingsWith({ interference, shadowingDb, mutingLength: 2 });
    const network = new Network(settings, paperSites);
    const literal = bruteForce(settings, network.sites);
    for (let yM = -750; yM <= 750; yM += 125) {
      for (let xM = -1000; xM <= 1000; xM += 125) {
        const expected = literal(xM, yM);
        expect(network.linksAt(xM, yM)).toMatchObject(
          expected.links.map(({ site, cell, sinrDb }) => ({ site, cell, sinrDb: expect.closeTo(sinrDb, 8) })),
        );
        expect(network.siteSinrDb(11, xM, yM)).toBeCloseTo(expected.siteSinrDb(11), 8);
      }
    }
  });

  it("is as if a site that is off were not there", () => {
    const settings = settingsWith({ interference });
    const network = new Network(settings, paperSites.with(0, { ...paperSites[0], off: true }));
    const without = new Network(settings, paperSites.slice(1)).linksAt(30, 40);
    expect(network.linksAt(30, 40)).toEqual(without.map((link) => ({ ...link, site: link.site + 1 })));
    expect(network.siteSinrDb(0, 30, 40)).toBeNaN();
  });

  it("has no links with every site off", () => {
    const sites = paperSites.map((site) => ({ ...site, off: true }));
    expect(new Network(settingsWith({ interference }), sites).linksAt(0, 0)).toEqual([]);
  });
});

describe("ties", () => {
  const network = new Network(settingsWith(), paperSites);

  it("go to the first cell on top of a site, and then to the lowest sites", () => {
    const links = network.linksAt(0, 0);
    expect(links[0]).toMatchObject({
      site: 0,
      cell: 0,
      powerDbm: -27,
      sinrDb: expect.closeTo(-27 - NOISE_DBM, 9),
    });
    expect(links.slice(1, 4).map(({ site }) => site)).toEqual([1, 3, 5]);
  });

  it("go to the nearest of the sites that the minimum coupling loss makes equal", () => {
    const sites = [40, 35, 30, 25, 20, 15, 10].map((xM) => ({ xM, yM: 0, cells: [{}] }));
    const links = new Network(settingsWith(), sites).linksAt(0, 0);
    expect(links.map(({ site, powerDbm }) => [site, powerDbm])).toEqual(
      [6, 5, 4, 3, 2].map((site) => [site, -27]),
    );
  });

  it("go to the lowest site where powers differ only by rounding", () => {
    const sites = Array.from({ length: 30 }, (_, n) => ({
      xM: 900 * Math.sin(n),
      yM: 900 * Math.cos(n),
      cells: [{}],
    }));
    const links = new Network(settingsWith(), sites).linksAt(0, 0);
    expect(links.map(({ site }) => site)).toEqual([0, 1, 2, 3, 4]);
  });
});

describe("muting", () => {
  /** Three cells of one shift, equally strong at the origin, where noise is negligible. */
  function sinrDb(patterns) {
    const sites = patterns.map((muting, n) => ({ xM: n, yM: 0, cells: [{ pci: 6 * n, muting }] }));
    return new Network(settingsWith({ interference: "reuse-6" }), sites).siteSinrDb(0, 0, 0);
  }

  it.each([
    [[undefined, undefined, undefined], 2],
    [["10", "10", "01"], 1],
    [["11", "10", "01"], 1],
    [["10", "1000", "0010"], 1],
    [["0010", "10", "00100010"], 2],
  ])("with the patterns %j leaves %d interferers, six times as strong", (patterns, interferers) => {
    expect(sinrDb(patterns)).toBeCloseTo(-10 * Math.log10(6 * interferers), 5);
  });

  it("finds the one clean occasion of a short pattern among long ones", () => {
    expect(sinrDb(["10", "1111111111111101", "1101"])).toBeCloseTo(-27 - NOISE_DBM, 9);
  });
});

it("refuses the SINR of a site that does not exist", () => {
  expect(() => new Network(settingsWith(), paperSites).siteSinrDb(19, 0, 0)).toThrow(InputError);
});
