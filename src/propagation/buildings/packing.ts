import { LIMITS } from "../../common/limits";
import { boundsOf, type Polygon, type Polygons } from "./polygons";

// A scenario holds its polygons as one text, which is small and quick to copy, compare and store.
// docs/places.md has the format.

export const PLACE_LIMITS = { polygons: 500_000, corners: 6_000_000, heightM: 1000 } as const;

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const DIGIT_VALUES = Int8Array.from({ length: 128 }, (_, code) => DIGITS.indexOf(String.fromCharCode(code)));
/** A digit holds five bits. The sixth says that more digits follow. */
const BASE = 32;
const CM_PER_M = 100;
const FORMAT = 1;

/** Packs polygons one at a time, to the centimetre. */
export class PolygonPacker {
  polygons = 0;
  corners = 0;
  #codes = new Uint8Array(1024);
  #length = 0;
  #xCm = 0;
  #yCm = 0;

  constructor() {
    this.#write(FORMAT);
  }

  add({ ringsM, heightM = 0 }: Polygon): void {
    this.polygons++;
    this.#write(Math.round(heightM * CM_PER_M));
    this.#write(ringsM.length);
    for (const ringM of ringsM) {
      this.corners += ringM.length / 2;
      this.#write(ringM.length / 2);
      for (let index = 0; index < ringM.length; index += 2) {
        const [xCm, yCm] = [Math.round(ringM[index] * CM_PER_M), Math.round(ringM[index + 1] * CM_PER_M)];
        this.#write(xCm - this.#xCm);
        this.#write(yCm - this.#yCm);
        [this.#xCm, this.#yCm] = [xCm, yCm];
      }
    }
  }

  text(): string {
    return new TextDecoder().decode(this.#codes.subarray(0, this.#length));
  }

  #write(value: number): void {
    if (!Number.isSafeInteger(value)) throw new RangeError(`A polygon cannot hold ${value}.`);
    if (this.#length + 16 > this.#codes.length) {
      const larger = new Uint8Array(2 * this.#codes.length);
      larger.set(this.#codes);
      this.#codes = larger;
    }
    let rest = value < 0 ? -2 * value - 1 : 2 * value;
    for (; rest >= BASE; rest = Math.floor(rest / BASE)) {
      this.#codes[this.#length++] = DIGITS.charCodeAt(BASE + (rest % BASE));
    }
    this.#codes[this.#length++] = DIGITS.charCodeAt(rest);
  }
}

export function packPolygons(polygons: Iterable<Polygon>): string {
  const packer = new PolygonPacker();
  for (const polygon of polygons) packer.add(polygon);
  return packer.text();
}

/** Undefined for a text that is damaged, empty or beyond the limits. */
export function unpackPolygons(text: string): Polygons | undefined {
  const sizes = readPolygons(text);
  if (!sizes) return undefined;
  const [count, rings, corners] = sizes;
  const polygons: Polygons = {
    count,
    boundsM: [0, 0, 0, 0],
    heightM: new Float64Array(count),
    firstRing: new Int32Array(count + 1),
    firstCorner: new Int32Array(rings + 1),
    xM: new Float64Array(corners),
    yM: new Float64Array(corners),
  };
  readPolygons(text, polygons);
  return { ...polygons, boundsM: boundsOf(polygons, 0, count) };
}

/** Checks and counts, and with `into` also fills. */
function readPolygons(
  text: string,
  into?: Polygons,
): [polygons: number, rings: number, corners: number] | undefined {
  let position = 0;
  const read = (): number => {
    for (let value = 0, weight = 1; position < text.length; weight *= BASE) {
      const digit = DIGIT_VALUES[text.charCodeAt(position++)];
      if (!(digit >= 0)) break;
      value += (digit % BASE) * weight;
      if (digit < BASE) return value % 2 ? -(value + 1) / 2 : value / 2;
    }
    return Number.NaN;
  };
  if (read() !== FORMAT) return undefined;
  const farthestCm = LIMITS.coordinateM * CM_PER_M;
  let [polygons, rings, corners, xCm, yCm] = [0, 0, 0, 0, 0];
  while (position < text.length) {
    const heightM = read() / CM_PER_M;
    const endRing = rings + read();
    if (!(heightM >= 0 && heightM <= PLACE_LIMITS.heightM && endRing > rings)) return undefined;
    while (rings < endRing) {
      const [first, end] = [corners, corners + read()];
      if (!(end >= first + 3 && end - rings <= PLACE_LIMITS.corners)) return undefined;
      for (; corners < end; corners++) {
        xCm += read();
        yCm += read();
        if (!(Math.abs(xCm) <= farthestCm && Math.abs(yCm) <= farthestCm)) return undefined;
        if (!into) continue;
        into.xM[corners] = xCm / CM_PER_M;
        into.yM[corners] = yCm / CM_PER_M;
      }
      corners++;
      rings++;
      if (!into) continue;
      into.xM[end] = into.xM[first];
      into.yM[end] = into.yM[first];
      into.firstCorner[rings] = corners;
    }
    polygons++;
    if (!into) continue;
    into.heightM[polygons - 1] = heightM;
    into.firstRing[polygons] = rings;
  }
  return polygons > 0 && polygons <= PLACE_LIMITS.polygons ? [polygons, rings, corners] : undefined;
}

/** A scenario's buildings and region, and those of one that it is compared with. */
const KEPT_TEXTS = 4;
let recent: { text: string; polygons: Polygons }[] = [];

/** As `unpackPolygons`, but a recent text gives the same object again, at once. */
export function polygonsIn(text: string): Polygons | undefined {
  const known = recent.find((entry) => entry.text === text);
  const polygons = known?.polygons ?? unpackPolygons(text);
  if (!polygons) return undefined;
  recent = [{ text, polygons }, ...recent.filter((entry) => entry !== known)].slice(0, KEPT_TEXTS);
  return polygons;
}
