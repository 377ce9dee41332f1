import { describe, expect, it } from "vitest";
import { goldSequence } from "../../src/signal/gold";
import { prsElements } from "../../src/signal/lte/prs";
import { referenceCInit } from "../../src/signal/lte/reference-sequence";
import { syncElements } from "../../src/signal/lte/sync";
import { cellOf } from "./cells";

const RT_MBMS =
  "5G-MAG/rt-mbms-examples@07eb80de4feb8d43f81ad594f80a39ee2fdc41a9 positioning-assistance/tests/test_prs.py (stated there to be srsRAN srsran_sequence_LTE_pr output)";

const GOLD = [
  {
    cInit: 655392809,
    bits: "0111100001010111000111000110011101001110100000111011011000100100100000011101001101110000010111111100",
    source: "NVlabs/sionna@20d2bcaec8d43ec38f8ab6da6c390b5f84c237b4 test/unit/nr/test_nr_utils.py",
  },
  {
    cInit: 74565,
    bits: "1101011001010111011110100111101100111010100001111011001101001001010110011010101100010010100000000101",
    source: RT_MBMS,
  },
  {
    cInit: 11265,
    bits: "0111011110011010000110100100101111101100100101011111000101100000011111000111000010101101101011011111",
    source: RT_MBMS,
  },
  {
    cInit: 2033039359,
    bits: "1101110101101001100011001100110111101010000110010101101000100100001101111111010010111000010100101010",
    source: RT_MBMS,
  },
  {
    cInit: 38156888,
    bits: "0110001110111001101110110000010001110111011110110010100001000100010001011000110100100000000101110011",
    source: RT_MBMS,
  },
  { cInit: 162, bits: "1011", source: "https://mathworks.com/help/lte/ref/lteprbs.html" },
  {
    cInit: 0,
    bits: "0000001",
    source: "https://ww2.mathworks.cn/help/lte/ref/ltepdcchprbs.html (RMC R.0; c_init 0 inferred)",
  },
  {
    cInit: 3932177,
    bits: "011011010000111",
    source: "https://ww2.mathworks.cn/help/5g/ref/nrpdschprbs.html (nid 17, rnti 120, q 0)",
  },
];

const C_INITS = [
  { id: 0, slot: 0, l: 3, prefix: "normal", cInit: 11265, source: RT_MBMS },
  { id: 4095, slot: 19, l: 6, prefix: "normal", cInit: 2033039359, source: RT_MBMS },
  { id: 300, slot: 7, l: 5, prefix: "extended", cInit: 38156888, source: RT_MBMS },
] as const;

const firstFour = (elements) =>
  elements.slice(0, 4).map(({ re, im }) => [re, im].map((part) => Number(part.toFixed(4)) + 0));

describe("vectors that others have published", () => {
  it.each(GOLD)("gives the Gold sequence of c_init $cInit", ({ cInit, bits, source }) => {
    expect(goldSequence(cInit, bits.length).join(""), source).toBe(bits);
  });

  it.each(C_INITS)(
    "gives c_init of PRS ID $id, slot $slot, symbol $l",
    ({ id, slot, l, prefix, cInit, source }) => {
      expect(referenceCInit(id, slot, l, prefix), source).toBe(cInit);
    },
  );

  // https://ww2.mathworks.cn/help/lte/ref/lteprs.html: RMC R.2, whose cell ID 0 is inferred.
  it("starts the PRS of 50 RB as MATLAB's ltePRS does", () => {
    expect(firstFour(prsElements(cellOf({ rb: 50 }), 0))).toEqual(
      Array(4).fill(["0.7071", "0.7071"].map(Number)),
    );
  });

  // https://ww2.mathworks.cn/help/lte/ref/ltepss.html
  it("starts the PSS of cell ID 1 as MATLAB's ltePSS does", () => {
    expect(firstFour(syncElements("PSS", cellOf({ cellId: 1 }), 0))).toEqual([
      [1, 0],
      [-0.9691, -0.2468],
      [-0.7331, -0.6802],
      [0.0747, 0.9972],
    ]);
  });
});
