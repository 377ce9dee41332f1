import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { signalWaveform } from "../../src/signal/generate";
import { expectRefusal, otdoa, otdoaJson, succeeds, useFolder } from "../support/cli";

const folder = useFolder();
const words = (line: string) => ["signal", ...line.split(" ")];

describe("otdoa signal", () => {
  it("lists the PRS of any subframe, taking names in any letter case", async () => {
    const { elements } = await otdoaJson(
      words("PRS --cell-id 4095 --bandwidth 3 --subframe 9 --cyclic-prefix Normal"),
    );
    expect(elements).toHaveLength(8 * 30);
    expect(elements[7 * 30]).toMatchObject({ symbol: 13, subcarrier: 3, port: 6, subframe: 9 });
  });

  it("prints a table", async () => {
    const table = await succeeds(otdoa(words("pss --cell-id 1 --rb 6 --subframe 5")));
    expect(table).toMatch(
      /Symbol +Subcarrier +Port +Re +Im\nPSS +0 +5 +6 +5 +1.0000 +0.0000\nPSS .* 6 +-0.9691 +-0.2468\n/,
    );
  });

  it("follows a schedule, and keeps the leading zeros of a muting pattern", async () => {
    const { subframes, elements } = await otdoaJson(
      words("prs --i-prs 3 --consecutive 2 --muting 01 --length 170"),
    );
    const unusual = subframes.filter(({ kind }) => kind !== "normal");
    expect(unusual.map(Object.values)).toEqual([
      [0, 3, "muted"],
      [0, 4, "muted"],
      [16, 3, "positioning"],
      [16, 4, "positioning"],
    ]);
    expect(elements).toHaveLength(2 * 96);
  });

  it.each([
    ["sss --subframe 1", "subframes 0 and 5 only"],
    ["prs --i-prs 7", "outside a positioning occasion"],
    ["prs --muting 01", "muted"],
  ])("says why %s is empty", async (line, reason) => {
    const { status, stdout, stderr } = await otdoa([...words(line), "--json"]);
    expect([status, JSON.parse(stdout).elements]).toEqual([0, []]);
    expect(stderr).toContain(reason);
  });

  it("writes the grid, the elements and a SigMF recording", async () => {
    const outs = "--out a.SVG --out a.png --out a.csv --out a.sigmf-data --out a.sigmf-meta";
    const { elements } = await otdoaJson(words(`all --cell-id 7 --rb 15 --length 2 ${outs}`), folder);
    expect(folder.list()).toEqual(["a.SVG", "a.csv", "a.png", "a.sigmf-data", "a.sigmf-meta"]);
    expect(folder.read("a.SVG")).toContain("<title>PRS, CRS, PSS, SSS of cell ID 7</title>");
    expect(folder.read("a.png").slice(1, 4)).toBe("PNG");

    const [header, first, ...rest] = folder.read("a.csv").trimEnd().split("\n");
    expect(header).toBe("symbol,subcarrier,re,im,port,signal,frame,subframe");
    expect([first, rest.length + 1]).toEqual([
      `0,1,${elements[0].re},${elements[0].im},0,CRS,0,0`,
      elements.length,
    ]);

    const { global, captures, annotations } = JSON.parse(folder.read("a.sigmf-meta"));
    expect(global).toMatchObject({
      "core:datatype": "cf32_le",
      "core:sample_rate": 3.84e6,
      "core:version": "1.2.2",
    });
    expect(captures).toEqual([{ "core:sample_start": 0 }]);
    expect(annotations[1]).toMatchObject({
      "core:sample_start": 3840,
      "core:sample_count": 3840,
      "core:freq_upper_edge": 1357500,
    });
    const { samples } = signalWaveform({ signal: "all", cellId: 7, rb: 15, length: 2 });
    expect(samples).toHaveLength(2 * 2 * 3840);
    expect(readFileSync(folder.path("a.sigmf-data")).equals(new Uint8Array(samples.buffer))).toBe(true);
  });

  it("lists, draws and records an NR resource", async () => {
    const resource = "--scs 60 --bandwidth 20 --comb 4 --symbols 12 --first-symbol 2 --comb-offset 3";
    const outs = "--out a.svg --out a.csv --out a.sigmf-meta";
    const line = `prs --radio NR --cell-id 1500 --slot 5 --length 2 ${resource} ${outs}`;
    const { elements } = await otdoaJson(words(line), folder);
    expect(elements).toHaveLength(2 * 12 * 72);
    expect(elements[72]).toMatchObject({ symbol: 3, subcarrier: 1, port: 5000, subframe: 1, slot: 5 });
    expect(folder.read("a.svg")).toContain("Subcarrier (60 kHz), the lowest 48 of 288");
    expect(folder.read("a.csv")).toMatch(/^symbol,.*,subframe,slot\n2,3,.*,5000,PRS,0,1,5\n/);
    const { global, annotations } = JSON.parse(folder.read("a.sigmf-meta"));
    expect(global["core:sample_rate"]).toBe(30.72e6);
    // Slot 6 starts a half subframe, so its first prefix is longer.
    expect(annotations).toMatchObject([
      { "core:sample_start": 0, "core:sample_count": 14 * 548, "core:label": "slot 5" },
      { "core:sample_start": 14 * 548, "core:sample_count": 14 * 548 + 16, "core:label": "slot 6" },
    ]);
    expect(readFileSync(folder.path("a.sigmf-data"))).toHaveLength(8 * (28 * 548 + 16));
  });

  it.each([
    ["prs --comb 4", "--comb belongs to NR, and the radio is LTE. Use --radio nr"],
    ["prs --radio nr --scs 120 --bandwidth 20", "Use 50, 100, 200 or 400 (MHz)"],
    ["dmrs", 'signal: "dmrs" is not valid. Use prs, crs, pss, sss or all.'],
    ["prs --cell-id 4096", "--cell-id: 4096 is not valid"],
    ["crs --cell-id 504", "--cell-id: 504 is no physical cell ID"],
    ["prs --subframe -1", "--subframe: -1 is not valid. Use a whole number from 0 to 9."],
    ["prs --rb 6 --bandwidth 20", "--rb 6 and --bandwidth 20 disagree"],
    ["prs --prs-rb 15", "--prs-rb: 15 is wider than the downlink's 6 RB"],
    ["prs --length 11 --out a.svg", "too many for a picture"],
    ["prs --out a.csv --out a.wav", '"a.wav" has no ending that names a format'],
    ["prs --out missing/a.csv", "its folder does not exist"],
  ])("refuses %s", async (line, message) => {
    expectRefusal(await otdoa(words(line), folder), message);
    expect(folder.list()).toEqual([]);
  });
});
