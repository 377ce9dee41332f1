import { describe, expect, it } from "vitest";
import { expectRefusal, read } from "./made-up-lists";

/** Made-up networks, each with its own number of sites. */
const NETWORKS = [
  ["GSM", "Alpha", 50, 9],
  ["LTE", "Alpha", 1300, 4],
  ["lte", "Alpha", 6300, 5],
  ["4G", "Beta", 1300, 7],
  ["E-UTRAN", "Beta", 3050, 3],
];
const rows = NETWORKS.flatMap(([radio, operator, earfcn, count]) =>
  Array.from(
    { length: count },
    (_, index) => `${radio},${operator},${earfcn},${100 * index},${earfcn + count}`,
  ),
);
const list = ["Technology,Operator,EARFCN,x,y", ...rows].join("\n");

describe("choosing rows", () => {
  it("takes the largest LTE network and accounts for the rest", () => {
    const { sites, report } = read(list);
    expect(sites).toHaveLength(7);
    expect(report.assumed[0]).toMatch(/^Operator=Beta EARFCN=1300, the largest of 4 networks/);
    expect(report.leftOut[0]).toBe("9 rows not LTE: GSM (9).");
    expect(report.leftOut[1]).toMatch(
      /^12 rows of other operators or carriers: Operator=Alpha EARFCN=6300 \(5\)/,
    );
  });

  it.each([
    [["operator=ALPHA"], 5],
    [["earfcn = 1300.0"], 7],
    [["carrier=03050"], 3],
    [["Operator=Alpha", "EARFCN=1300"], 4],
    [["x=100..350"], 3],
  ])("leaves one network with the filters %j", (filters, count) => {
    expect(read(list, ...filters).sites).toHaveLength(count);
  });

  it("joins the carriers that filters ask for, and says so", () => {
    const { sites, report } = read(list, "EARFCN=1300", "EARFCN=3050");
    expect(sites).toHaveLength(10);
    expect(report.assumed[0]).toMatch(/EARFCN=1300 or 3050 are one network/);
  });

  it("breaks a tie the same way in any order of rows", () => {
    const tied = [1, 2].flatMap((net) => [0, 100, 200].map((xM) => `${net},${xM},${net}`));
    const [forward, backward] = [tied, tied.toReversed()].map((some) =>
      read(["mnc,x,y", ...some].join("\n")),
    );
    expect([forward.sites[0].yM, backward.sites[0].yM]).toEqual([1, 1]);
  });

  it.each([
    [["EARFCN"], /filter: "EARFCN" is not valid. Use COLUMN=VALUE/],
    [["EARFCN!=50"], /is not valid/],
    [["height=3"], /"height" is not there. Use one of Technology, Operator, EARFCN, x, y/],
    [["EARFCN=7"], /no row has EARFCN=7. Use one of its values: 50, 1300, 3050, 6300/],
    [["Operator=Beta", "EARFCN=50"], /no row with Operator=Beta has EARFCN=50.*: 1300, 3050\./],
    [["EARFCN=50"], /no row with EARFCN=50 is LTE/],
  ])("refuses the filters %j", (filters, message) => expectRefusal(list, message, ...filters));
});

describe("a made-up list in OpenCelliD's layout, without a header", () => {
  const download = (unitOf) =>
    [0, 1, 2]
      .map((index) => `LTE,1,1,10,${index},${unitOf(index)},6.1${index},49.6,1000,5,1,0,0,0`)
      .join("\n");

  it("is known by its columns, of which a constant `unit` is no PCI", () => {
    const { sites, origin } = read(download(() => 0));
    expect(origin).toEqual({ latDeg: 49.6, lonDeg: 6.11 });
    expect(sites.map((site) => site.cells)).toEqual([[{}], [{}], [{}]]);
  });

  it("gives PCIs where `unit` has them", () => {
    const { sites } = read(download((index) => [-1, 17, 301][index]));
    expect(sites.map((site) => site.cells[0].pci)).toEqual([undefined, 17, 301]);
  });
});
