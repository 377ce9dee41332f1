import { describe, expect, it } from "vitest";
import { Random } from "../../src/common/random";
import { hexagonalSites } from "../../src/network/layouts";
import { Network } from "../../src/network/network";
import { assignPrs } from "../../src/network/prs-plan";
import { clusteredSites, omni, settingsWith, threeSectors } from "./support";

const reuse = (changes = {}) => settingsWith({ interference: "reuse-6", ...changes });
const cellsOf = (sites) => sites.flatMap(({ cells }) => cells);
const paperSites = hexagonalSites(settingsWith());

function withRandomIds(sites) {
  const random = new Random(2);
  const withId = (cell) => ({ ...cell, pci: Math.floor(504 * random.uniform()) });
  return sites.map((site) => ({ ...site, cells: site.cells.map(withId) }));
}

/** The mean SINR of all links but the strongest, around the sites. Noise is kept low to show the interference. */
function weakLinksDb(changes, sites) {
  const network = new Network(reuse({ ...changes, noiseDensityDbmPerHz: -200 }), sites);
  const random = new Random(4);
  const sinrsDb = Array.from({ length: 2000 }, (_, turn) => {
    const { xM, yM } = sites[turn % sites.length];
    return network.linksAt(xM + 250 * random.gaussian(), yM + 250 * random.gaussian()).slice(1);
  }).flatMap((links) => links.map(({ sinrDb }) => sinrDb));
  return sinrsDb.reduce((sum, sinrDb) => sum + sinrDb) / sinrsDb.length;
}

describe.each([
  ["a hexagonal grid", hexagonalSites(settingsWith({ rings: 5 }))],
  ["clustered sectors", clusteredSites(200, threeSectors)],
  ["clustered omnidirectional cells", clusteredSites(400, omni)],
])("the weak links of %s", (_name, sites) => {
  it("gain from planned IDs over random ones", () => {
    const randomIds = withRandomIds(sites);
    expect(weakLinksDb({ prsPlan: "auto" }, randomIds)).toBeGreaterThan(weakLinksDb({}, randomIds) + 1);
  });

  it("gain from each doubling of the muting pattern", () => {
    const meansDb = [0, 2, 4, 8, 16].map((mutingLength) => weakLinksDb({ mutingLength }, sites));
    for (let step = 1; step < meansDb.length; step++)
      expect(meansDb[step]).toBeGreaterThan(meansDb[step - 1] + 3);
  });
});

describe("the plan", () => {
  it("is not made under other interference models", () => {
    const sites = clusteredSites(5, omni);
    expect(assignPrs(settingsWith({ prsPlan: "auto", mutingLength: 4 }), sites)).toEqual(sites);
  });

  it("keeps what is given and plans around it, in a copy", () => {
    const given = [
      { pci: 600, muting: "10" },
      { pci: 1 },
      { pci: 2 },
      { pci: 3 },
      { pci: 5 },
      {},
      { pci: 6 },
    ];
    const sites = given.map((cell, n) => ({ xM: 100 * n, yM: 0, name: `S${n}`, cells: [{ ...cell }] }));
    const planned = assignPrs(reuse({ mutingLength: 4 }), sites);
    expect(planned).toMatchObject(sites);
    expect(cellsOf(sites)).toEqual(given);
    expect(planned[5].cells[0].pci % 6).toBe(4);
    expect(planned[6].cells[0].muting).toMatch(/^(0100|0001)$/);
  });

  it("replaces everything when it is automatic", () => {
    const sites = paperSites.map((site) => ({
      ...site,
      cells: site.cells.map((cell) => ({ ...cell, pci: 0, muting: "11" })),
    }));
    expect(assignPrs(reuse({ prsPlan: "auto" }), sites)).toEqual(
      assignPrs(reuse({ prsPlan: "auto" }), paperSites),
    );
    expect(cellsOf(assignPrs(reuse({ prsPlan: "auto" }), sites)).some((cell) => "muting" in cell)).toBe(
      false,
    );
  });

  it("gives a site's sectors different shifts, and is a valid list of sites", () => {
    const sites = assignPrs(reuse({ mutingLength: 8 }), clusteredSites(400, threeSectors));
    for (const { cells } of sites) expect(new Set(cells.map(({ pci }) => pci % 6)).size).toBe(3);
    expect(cellsOf(sites).every(({ pci, muting }) => pci < 504 && muting.length === 8)).toBe(true);
    expect(settingsWith({ sites }).sites).toEqual(sites);
  });

  it("stays as it is when a site is switched off", () => {
    const settings = reuse({ prsPlan: "auto", mutingLength: 2 });
    const oneOff = paperSites.with(3, { ...paperSites[3], off: true });
    expect(cellsOf(assignPrs(settings, oneOff))).toEqual(cellsOf(assignPrs(settings, paperSites)));
  });

  it("uses all shifts for thousands of cells in one place", () => {
    const cells = cellsOf(assignPrs(reuse(), [{ xM: 0, yM: 0, cells: Array(6000).fill({}) }]));
    for (let shift = 0; shift < 6; shift++) {
      expect(cells.filter(({ pci }) => pci % 6 === shift).length).toBeGreaterThan(800);
    }
  });
});
