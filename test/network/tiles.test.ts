import { describe, expect, it } from "vitest";
import { Random } from "../../src/common/random";
import { Quadtree } from "../../src/network/fast/quadtree";
import { hexagonalSites } from "../../src/network/layouts";
import { Network } from "../../src/network/network";
import { INTERFERENCE_MODELS } from "../../src/network/settings";
import { bruteForce, clusteredSites, omni, oneSector, settingsWith, threeSectors } from "./support";

const BOUND_DB = 0.09;

function unequal(random) {
  const patterns = [undefined, "10", "0110", "00010001", "0100000000100001"];
  return [omni, oneSector, threeSectors][Math.floor(3 * random.uniform())](random).map((cell) => ({
    ...cell,
    powerDbm: 70 * random.uniform(),
    muting: patterns[Math.floor(patterns.length * random.uniform())],
  }));
}

const mixed = clusteredSites(500, unequal).map((site, index) => ({ ...site, off: index % 50 === 49 }));
const sectored = clusteredSites(400, threeSectors);

const NETWORKS = [
  ["omnidirectional cells", {}, clusteredSites(1000, omni)],
  ["three sectors and muting", { mutingLength: 16 }, sectored],
  ["unequal powers and patterns", { mutingLength: 4, linksPerPoint: 16 }, mixed],
  ["a low slope", { pathLossPerDecadeDb: 10, linksPerPoint: 3 }, mixed],
  [
    "a high slope and no noise",
    { pathLossPerDecadeDb: 80, pathLossAt1KmDb: 0, minimumCouplingLossDb: 0 },
    mixed,
  ],
  ["narrow beams", { beamwidthDeg: 10, frontToBackDb: 60 }, clusteredSites(600, oneSector)],
  ["beams that meet at the back", { beamwidthDeg: 120, frontToBackDb: 60 }, sectored],
  ["many sites at the minimum coupling loss", { minimumCouplingLossDb: 140 }, sectored],
  ["shadowing", { shadowingDb: 8, mutingLength: 2 }, mixed],
  ["deep shadowing at the minimum coupling loss", { shadowingDb: 30, minimumCouplingLossDb: 120 }, mixed],
  [
    "the ties of a hexagonal grid",
    {},
    hexagonalSites({ isdM: 750, rings: 9, sectorBearingsDeg: [60, 180, 300] }),
  ],
];

/** Inside the network, on and beside sites, on tile edges, and out to beyond the tiles. */
function probes(sites) {
  const random = new Random(7);
  return Array.from({ length: 16 }, (_, turn) => {
    const { xM, yM } = sites[Math.floor(sites.length * random.uniform())];
    const farM = 30_000 * 1.6 ** turn;
    return [
      [xM, yM],
      [xM + 200 * random.gaussian(), yM + 200 * random.gaussian()],
      [1024 * Math.round(20 * random.gaussian()), 1024 * Math.round(20 * random.gaussian())],
      [farM * random.gaussian(), farM * random.gaussian()],
    ];
  }).flat();
}

describe.each(NETWORKS)("a large network with %s", (_name, changes, sites) => {
  it.each(INTERFERENCE_MODELS)(
    "has the links of the full sum, and its SINR to 0.09 dB: %s",
    (interference) => {
      const settings = settingsWith({ ...changes, interference });
      const network = new Network(settings, sites);
      const literal = bruteForce(settings, network.sites);
      for (const [xM, yM] of probes(sites)) {
        const links = network.linksAt(xM, yM);
        const expected = literal(xM, yM);
        const ids = ({ site, cell }) => [site, cell];
        expect(links.map(ids)).toEqual(expected.links.map(ids));
        for (const [place, link] of links.entries()) {
          expect(link.powerDbm).toBeCloseTo(expected.links[place].powerDbm, 8);
          expect(Math.abs(link.sinrDb - expected.links[place].sinrDb)).toBeLessThan(BOUND_DB);
        }
        expect(Math.abs(network.siteSinrDb(4, xM, yM) - expected.siteSinrDb(4))).toBeLessThan(BOUND_DB);
      }
    },
  );
});

describe("the tiles", () => {
  it.each([0, 8])("give the same bits in any order of points, with %d dB of shadowing", (shadowingDb) => {
    const settings = settingsWith({ interference: "reuse-6", shadowingDb });
    const points = probes(mixed);
    const [forwards, backwards] = [new Network(settings, mixed), new Network(settings, mixed)];
    const reversed = points.toReversed().map(([xM, yM], turn) => {
      backwards.siteSinrDb(turn, yM, xM);
      return backwards.linksAt(xM, yM);
    });
    expect(points.map(([xM, yM]) => forwards.linksAt(xM, yM))).toEqual(reversed.toReversed());
  });

  it("are forgotten once there are many, and built again the same", () => {
    const everywhere = { splits: true, size: 0 };
    const tree = new Quadtree(everywhere, (_, disc) => ({ disc, splits: disc.radiusM > 100, size: 10_000 }));
    const before = tree.at(100, 100);
    expect(tree.at(101, 101)).toBe(before);
    for (let turn = 0; turn < 1000; turn++) tree.at(1000 * turn, 0);
    expect(tree.at(100, 100)).not.toBe(before);
    expect(tree.at(100, 100)).toEqual(before);
  });

  it("cope with hundreds of sites in one place", () => {
    const sites = Array.from({ length: 300 }, () => ({ xM: 5, yM: 5, cells: [{}] }));
    const network = new Network(settingsWith({ interference: "non-coordinated", noiseFigureDb: 0 }), sites);
    for (const xM of [5, 6, 400]) {
      const links = network.linksAt(xM, 5);
      expect(links.map(({ site }) => site)).toEqual([0, 1, 2, 3, 4]);
      expect(links[4].sinrDb).toBeCloseTo(-10 * Math.log10(299), 4);
    }
  });
});
