import type { Complex } from "./elements";

const DISCARDED_BITS = 1600;

/** The length-31 Gold sequence c(n) (TS 36.211 7.2, TS 38.211 5.2.1). */
export function goldSequence(cInit: number, length: number): Uint8Array {
  const bits = new Uint8Array(length);
  // Bit i of a register is x(n + i).
  let x1 = 1;
  let x2 = cInit;
  for (let n = -DISCARDED_BITS; n < length; n++) {
    if (n >= 0) bits[n] = (x1 ^ x2) & 1;
    x1 = (x1 >>> 1) | ((((x1 >>> 3) ^ x1) & 1) << 30);
    x2 = (x2 >>> 1) | ((((x2 >>> 3) ^ (x2 >>> 2) ^ (x2 >>> 1) ^ x2) & 1) << 30);
  }
  return bits;
}

/** The reference signals' r(m), from two bits of the sequence. */
export function qpskValue(bits: Uint8Array, m: number): Complex {
  return { re: (1 - 2 * bits[2 * m]) * Math.SQRT1_2, im: (1 - 2 * bits[2 * m + 1]) * Math.SQRT1_2 };
}
