import { describe, expect, it } from "vitest";
import { InputError } from "../../src/common/errors";
import { signalSubframes, signalWaveform } from "../../src/signal/generate";
import { pilotsOf } from "../../src/signal/prs-pilots";
import { bandwidthsOf, prsBandHz } from "../../src/signal/radio";

const NR = { radio: "nr", signal: "prs", rb: 24 } as const;

/** TS 38.211 Table 7.4.1.7.3-1, written out in full. */
const K_PRIME = {
  2: [0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1],
  4: [0, 2, 1, 3, 0, 2, 1, 3, 0, 2, 1, 3],
  6: [0, 3, 1, 4, 2, 5, 0, 3, 1, 4, 2, 5],
  12: [0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11],
};
const LENGTHS = { 2: [1, 2, 4, 6, 12], 4: [1, 4, 12], 6: [1, 6, 12], 12: [1, 12] };
const RESOURCES = [2, 4, 6, 12].flatMap((comb) => LENGTHS[comb].map((symbols) => ({ comb, symbols })));

/** Clause 5.2.1 as it is printed, sharing nothing with the product's shift registers. */
function pseudoRandom(cInit: bigint, length: number) {
  const x1 = Array.from({ length: 31 }, (_, n) => Number(n === 0));
  const x2 = Array.from({ length: 31 }, (_, n) => Number((cInit >> BigInt(n)) & 1n));
  for (let n = 0; n < 1600 + length; n++) {
    x1.push((x1[n + 3] + x1[n]) % 2);
    x2.push((x2[n + 3] + x2[n + 2] + x2[n + 1] + x2[n]) % 2);
  }
  return Array.from({ length }, (_, n) => (x1[n + 1600] + x2[n + 1600]) % 2);
}

/** Clause 7.4.1.7, as [l, k, √2 re, √2 im]. */
function derived({ cellId, rb, comb, symbols, slot, firstSymbol, combOffset }) {
  const rows = [];
  for (let l = firstSymbol; l < firstSymbol + symbols; l++) {
    const [id, n] = [BigInt(cellId), BigInt(cellId % 1024)];
    const cInit =
      (((id / 1024n) << 22n) + ((BigInt(14 * slot + l + 1) * (2n * n + 1n)) << 10n) + n) % (1n << 31n);
    const c = pseudoRandom(cInit, (24 * rb) / comb);
    for (let m = 0; m < (12 * rb) / comb; m++) {
      const k = m * comb + ((combOffset + K_PRIME[comb][l - firstSymbol]) % comb);
      rows.push([l, k, 1 - 2 * c[2 * m], 1 - 2 * c[2 * m + 1]]);
    }
  }
  return rows;
}

function generated(settings) {
  const [{ elements }] = signalSubframes({ ...NR, ...settings });
  const scaled = (part: number) => Number((part * Math.SQRT2).toFixed(12));
  return elements.map(({ symbol, subcarrier, re, im }) => [symbol, subcarrier, scaled(re), scaled(im)]);
}

describe("the NR PRS", () => {
  it.each([15, 30, 60, 120])("is that of the standard for every comb and length at %d kHz", (scsKHz) => {
    for (const [index, { comb, symbols }] of RESOURCES.entries()) {
      const resource = {
        rb: 24 + 4 * index,
        comb,
        symbols,
        cellId: (331 * index + scsKHz) % 4096,
        slot: (7 * index) % (scsKHz / 1.5),
        firstSymbol: index % (15 - symbols),
        combOffset: index % comb,
      };
      expect(generated({ ...resource, scsKHz }).join(" ")).toBe(derived(resource).join(" "));
    }
  });

  it("wraps c_init at 2³¹ in a frame's last slot", () => {
    const resource = { cellId: 4095, rb: 272, comb: 2, symbols: 2, slot: 79, firstSymbol: 12, combOffset: 1 };
    expect(generated({ ...resource, scsKHz: 120 }).join(" ")).toBe(derived(resource).join(" "));
  });

  it("counts slots through the frame, and starts a subframe at its first slot", () => {
    const slots = signalSubframes({ ...NR, frame: 1023, subframe: 9, length: 3 });
    expect(slots.map(({ frame, subframe, slot }) => [frame, subframe, slot])).toEqual([
      [1023, 9, 18],
      [1023, 9, 19],
      [0, 0, 0],
    ]);
  });

  it.each([15, 30, 60, 120])("is sent at %d kHz where and when ranging takes its pilots to be", (scsKHz) => {
    const resource = { ...NR, scsKHz, comb: 4, symbols: 12 };
    const slots = signalSubframes({ ...resource, length: 6 });
    const { samples, sampleRateHz } = signalWaveform({ ...resource, length: 6 });
    const pilots = pilotsOf({ ...resource, subframes: 6 });
    const size = sampleRateHz / (scsKHz * 1e3);
    // The first prefix lasts 144 κ 2^−µ + 16 κ units of Tc (clause 5.3.1).
    const firstS = ((144 * 15) / scsKHz + 16) / 30.72e6;
    for (const [index, { timeS, subcarriers }] of pilots.symbols.entries()) {
      const sent = slots[Math.floor(index / 12)].elements.filter(({ symbol }) => symbol === index % 12);
      expect(sent.map(({ subcarrier }) => subcarrier)).toEqual(subcarriers);
      const start = Math.round((firstS + timeS) * sampleRateHz);
      const { subcarrier, re, im } = sent[index];
      const received = [0, 0];
      for (let n = 0; n < size; n++) {
        const angle = (-2 * Math.PI * (subcarrier - 144) * n) / size;
        const [i, q] = samples.subarray(2 * (start + n));
        received[0] += (i * Math.cos(angle) - q * Math.sin(angle)) / Math.sqrt(size);
        received[1] += (i * Math.sin(angle) + q * Math.cos(angle)) / Math.sqrt(size);
      }
      expect(received).toEqual([expect.closeTo(re, 5), expect.closeTo(im, 5)]);
    }
    const subframe = signalWaveform({ ...resource, length: scsKHz / 15 });
    expect(subframe.samples.length / 2).toBe(sampleRateHz / 1000);
  });

  it.each([
    [{ signal: "pss" }, 'signal: "pss" is not valid. Use prs'],
    [{ radio: "5g" }, 'radio: "5g" is not valid. Use lte or nr.'],
    [{ rb: 25 }, "rb: 25 is not valid. Use a multiple of 4 from 24 to 272."],
    [{ comb: 4, symbols: 6 }, "symbols: 6 does not go with comb 4. Use 1, 4 or 12"],
    [{ firstSymbol: 9 }, "Use at most 8"],
    [{ comb: 2, combOffset: 2 }, "combOffset: 2 is beyond comb 2. Use 0 to 1."],
    [{ slot: 20 }, "slot: 20 is beyond a frame at 30 kHz. Use 0 to 19."],
    [{ slot: 1, subframe: 3 }, "is not in subframe 3"],
    [{ iPrs: 3 }, "iPrs belongs to LTE"],
  ])("is refused for %j", (settings, message) => {
    expect(() => signalSubframes({ ...NR, ...settings })).toThrow(InputError);
    expect(() => signalSubframes({ ...NR, ...settings })).toThrow(message);
  });
});

describe("a radio's pilots", () => {
  const LTE = { rb: 25, cyclicPrefix: "normal", antennaPorts: 1 };

  it.each([
    [{ ...LTE, subframes: 0 }, 90e3],
    [{ ...LTE, subframes: 1 }, 15e3],
    [{ ...NR, subframes: 0, comb: 12, symbols: 1, scsKHz: 120 }, 1440e3],
    [{ ...NR, subframes: 0, comb: 12 }, 30e3],
  ])("repeat their correlation by the spacing of all tones together, case %#", (settings, toneSpacingHz) => {
    expect(pilotsOf(settings).periodS).toBe(1 / toneSpacingHz);
  });

  it("fill a channel with the widest multiple of 4 RB", () => {
    const rbs = (scsKHz) => bandwidthsOf({ radio: "nr", scsKHz }).map(({ rb }) => rb);
    expect([15, 30, 60, 120].map(rbs)).toEqual([
      [24, 52, 76, 104, 132, 160, 216, 268],
      [24, 36, 48, 64, 76, 104, 132, 160, 216, 272],
      [24, 48, 64, 104, 132, 264],
      [32, 64, 132, 264],
    ]);
    expect([prsBandHz({ radio: "nr", rb: 272 }), prsBandHz({ rb: 100 })]).toEqual([97.92e6, 18e6]);
  });
});
