import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SIGNAL_NAMES } from "../../src/signal/elements";
import { goldSequence } from "../../src/signal/gold";
import { crsElements } from "../../src/signal/lte/crs";
import { downlinkSubframes } from "../../src/signal/lte/downlink";
import { ANTENNA_PORTS, CYCLIC_PREFIXES, RESOURCE_BLOCKS } from "../../src/signal/lte/numerology";
import { prsPilots } from "../../src/signal/lte/pilots";
import { prsElements } from "../../src/signal/lte/prs";
import { syncElements } from "../../src/signal/lte/sync";
import { cellOf } from "./cells";

/** Symbol → its lowest subcarrier. */
const firstSubcarriers = (elements) =>
  Object.fromEntries(elements.toReversed().map(({ symbol, subcarrier }) => [symbol, subcarrier]));

describe("PRS", () => {
  it.each([
    ["normal", 2, { 3: 3, 5: 1, 6: 0, 8: 5, 9: 4, 10: 3, 12: 1, 13: 0 }],
    ["normal", 4, { 3: 3, 5: 1, 6: 0, 9: 4, 10: 3, 12: 1, 13: 0 }],
    ["extended", 1, { 4: 1, 5: 0, 7: 4, 8: 3, 10: 1, 11: 0 }],
    ["extended", 4, { 4: 1, 5: 0, 8: 3, 10: 1, 11: 0 }],
  ] as const)(
    "has the diagonal pattern of the %s prefix with %i ports",
    (cyclicPrefix, antennaPorts, pattern) => {
      const elements = prsElements(cellOf({ cyclicPrefix, antennaPorts }), 1);
      expect(firstSubcarriers(elements)).toEqual(pattern);
      expect(elements).toHaveLength(12 * Object.keys(pattern).length);
    },
  );

  it("takes the last PRS ID's values from the middle of its Gold sequence, and shifts them by ID mod 6", () => {
    const bits = goldSequence(2033039359, 440).slice(2 * (110 - 15));
    const last = prsElements(cellOf({ cellId: 4095, rb: 15 }), 9).filter(({ symbol }) => symbol === 13);
    expect(last.flatMap(({ re, im }) => [Number(re < 0), Number(im < 0)])).toEqual([...bits.slice(0, 60)]);
    expect(last.map(({ subcarrier }) => subcarrier)).toEqual(last.map((_, m) => 6 * m + 3));
  });

  it("puts a narrow PRS in the middle of the band, with the values that the wide one has there", () => {
    const wide = prsElements(cellOf({ cellId: 77, rb: 25 }), 3);
    expect(prsElements(cellOf({ cellId: 77, rb: 25, prsRb: 6 }), 3)).toEqual(
      wide.filter(({ subcarrier }) => subcarrier >= 114 && subcarrier < 186),
    );
  });

  it("gives way to PSS, SSS and PBCH in the middle six blocks only", () => {
    const symbols = (subframe) => Object.keys(firstSubcarriers(prsElements(cellOf(), subframe))).map(Number);
    expect(symbols(0)).toEqual([3, 12, 13]);
    expect(symbols(5)).toEqual([3, 8, 9, 10, 12, 13]);
    expect(prsElements(cellOf({ rb: 15 }), 0)).toHaveLength(8 * 30 - 5 * 12);
    expect(prsElements(cellOf({ rb: 15, cyclicPrefix: "extended" }), 0)).toHaveLength(6 * 30 - 4 * 12);
  });
});

describe("PRS pilots", () => {
  const settings = { rb: 6, cyclicPrefix: "normal", antennaPorts: 1 } as const;

  it("are every sixth subcarrier of one symbol by default", () => {
    const subcarriers = [0, 6, 12, 18, 24, 30, 36, 42, 48, 54, 60, 66];
    expect(prsPilots({ ...settings, subframes: 0 }).symbols).toEqual([{ timeS: 0, subcarriers }]);
  });

  it("lie where the PRS does, at the symbols' true times", () => {
    const pilots = prsPilots({ ...settings, subframes: 2 }).symbols;
    const subcarriers = [1, 2].flatMap((subframe) =>
      prsElements(cellOf(), subframe).map((e) => e.subcarrier),
    );
    expect(pilots.flatMap((pilot) => pilot.subcarriers)).toEqual(subcarriers);
    const samples = [0, 4384, 6576, 10976, 13168, 15360, 19744, 21936];
    expect(pilots.map(({ timeS }) => Math.round(timeS * 30.72e6))).toEqual([
      ...samples,
      ...samples.map((n) => n + 30720),
    ]);
  });
});

describe("CRS", () => {
  it.each([
    [0, { 0: 1, 4: 4, 7: 1, 11: 4 }],
    [1, { 0: 4, 4: 1, 7: 4, 11: 1 }],
    [2, { 1: 1, 8: 4 }],
    [3, { 1: 4, 8: 1 }],
  ])("has the pattern of port %i", (port, pattern) => {
    const elements = crsElements(cellOf({ cellId: 7, antennaPorts: 4 }), 2);
    expect(firstSubcarriers(elements.filter((element) => element.port === port))).toEqual(pattern);
  });

  it("uses symbols 0 and 3 of a slot with the extended prefix", () => {
    expect(firstSubcarriers(crsElements(cellOf({ cyclicPrefix: "extended" }), 0))).toEqual({
      0: 0,
      3: 3,
      6: 0,
      9: 3,
    });
  });

  it("takes its values from c_init of the slot and symbol", () => {
    const bits = goldSequence(1024 * (7 * 6 + 4 + 1) * 3 + 3, 440).slice(208, 232);
    const elements = crsElements(cellOf({ cellId: 1 }), 2).filter(({ symbol }) => symbol === 11);
    expect(elements.flatMap(({ re, im }) => [Number(re < 0), Number(im < 0)])).toEqual([...bits]);
  });
});

describe("PSS and SSS", () => {
  const sss = (cellId, subframe) => syncElements("SSS", cellOf({ cellId }), subframe).map(({ re }) => re);

  it("end the first slot of subframes 0 and 5, around DC", () => {
    const place = (signal, cyclicPrefix, subframe) =>
      firstSubcarriers(syncElements(signal, cellOf({ rb: 25, cyclicPrefix }), subframe));
    expect([place("PSS", "normal", 0), place("SSS", "normal", 5)]).toEqual([{ 6: 119 }, { 5: 119 }]);
    expect([place("PSS", "extended", 5), place("SSS", "extended", 0)]).toEqual([{ 5: 119 }, { 4: 119 }]);
    expect([place("PSS", "normal", 1), place("SSS", "normal", 9)]).toEqual([{}, {}]);
  });

  it("tell every cell ID and half frame apart", () => {
    const sequences = Array.from({ length: 504 }, (_, cellId) => [
      sss(cellId, 0).join(),
      sss(cellId, 5).join(),
    ]);
    expect(new Set(sequences.flat()).size).toBe(1008);
  });

  // Cell ID 0 has m0 = 0, so dividing by its even values leaves s(n + m) s(n).
  it.each([
    [29, 29, 30],
    [30, 0, 2],
    [59, 0, 3],
    [114, 0, 5],
    [167, 2, 9],
  ])("shifts group %i by m0 = %i and m1 = %i, as Table 6.11.2.1-1 does", (group, m0, m1) => {
    const s = [..."0000100101100111110001101110101"].map((bit) => 1 - 2 * Number(bit));
    const descrambled = (subframe) =>
      s.map((first, n) => sss(3 * group, subframe)[2 * n] * sss(0, 0)[2 * n] * first);
    expect([descrambled(0), descrambled(5)]).toEqual([m0, m1].map((m) => s.map((_, n) => s[(n + m) % 31])));
  });
});

it("never puts two signals on one element, and gives each unit power within the band", () => {
  const cells = fc.record({
    cellId: fc.nat(503),
    rb: fc.constantFrom(...RESOURCE_BLOCKS),
    cyclicPrefix: fc.constantFrom(...CYCLIC_PREFIXES),
    antennaPorts: fc.constantFrom(...ANTENNA_PORTS),
  });
  const property = fc.property(cells, fc.constantFrom(0, 5, 9), (settings, subframe) => {
    const cell = cellOf(settings);
    const [{ elements }] = downlinkSubframes({ cell, signals: SIGNAL_NAMES, frame: 0, subframe, length: 1 });
    expect(new Set(elements.map(({ symbol, subcarrier }) => `${symbol},${subcarrier}`)).size).toBe(
      elements.length,
    );
    expect(elements.filter(({ subcarrier }) => subcarrier < 0 || subcarrier >= 12 * cell.rb)).toEqual([]);
    expect(elements.filter(({ re, im }) => Math.abs(Math.hypot(re, im) - 1) > 1e-12)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
