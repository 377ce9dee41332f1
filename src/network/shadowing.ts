import Fft from "fft.js";
import { Random, STREAM } from "../common/random";
import { powerFromDb } from "../common/units";
import type { NetworkSettings } from "./settings";

/** The texture's rows follow on from each other, so that adding to an index moves a place in both directions. */
const SIDE = 512;
const TEXELS = SIDE * SIDE;
const TEXELS_PER_DECORRELATION = 8;
/** The two layers lie askew to each other and to the map, so that their periods never coincide. */
const LAYER_ANGLES_RAD = [0.3, 1.1];

/**
 * Log-normal shadowing: for each site, a field that all sites share times one of its own.
 * Each field is two layers of one Gaussian texture, read at offsets of its own. Texels are not interpolated,
 * which keeps the variance the same everywhere.
 */
export class Shadowing {
  readonly #texelM: number;
  readonly #levels: Float32Array;
  readonly #sharedLayerDb: number;
  /** The texture as the power gain of one layer of a site's own field. */
  readonly #ownGains: Float32Array;
  readonly #greatestOwnGain: number;
  /** Two per field: the shared one first, then site by site. */
  readonly #offsets: Int32Array;
  #firstTexel = 0;
  #secondTexel = 0;
  #sharedGain = 1;

  constructor(settings: NetworkSettings, sites: number) {
    const { shadowingDb, shadowingDistanceM, shadowingSiteCorrelation, seed } = settings;
    const random = new Random(seed, STREAM.shadowing);
    const ownLayerDb = shadowingDb * Math.sqrt((1 - shadowingSiteCorrelation) / 2);
    this.#texelM = shadowingDistanceM / TEXELS_PER_DECORRELATION;
    this.#levels = gaussianTexture(random);
    this.#sharedLayerDb = shadowingDb * Math.sqrt(shadowingSiteCorrelation / 2);
    this.#ownGains = this.#levels.map((level) => powerFromDb(ownLayerDb * level));
    this.#greatestOwnGain = this.#ownGains.reduce((a, b) => Math.max(a, b)) ** 2;
    this.#offsets = Int32Array.from({ length: 2 * (sites + 1) }, () => random.uniform() * TEXELS);
  }

  /** Sets the point that `gain` and `greatestGain` speak of. */
  moveTo(xM: number, yM: number): void {
    this.#firstTexel = texelAt(xM / this.#texelM, yM / this.#texelM, LAYER_ANGLES_RAD[0]);
    this.#secondTexel = texelAt(xM / this.#texelM, yM / this.#texelM, LAYER_ANGLES_RAD[1]);
    const first = this.#levels[wrap(this.#firstTexel + this.#offsets[0])];
    const second = this.#levels[wrap(this.#secondTexel + this.#offsets[1])];
    this.#sharedGain = powerFromDb(this.#sharedLayerDb * (first + second));
  }

  /** The factor on the power of all of a site's cells. */
  gain(site: number): number {
    const first = this.#ownGains[wrap(this.#firstTexel + this.#offsets[2 * site + 2])];
    const second = this.#ownGains[wrap(this.#secondTexel + this.#offsets[2 * site + 3])];
    return first * second * this.#sharedGain;
  }

  /** No site's gain is above this. */
  greatestGain(): number {
    return this.#greatestOwnGain * this.#sharedGain;
  }
}

function wrap(texel: number): number {
  return texel & (TEXELS - 1);
}

function texelAt(x: number, y: number, angleRad: number): number {
  const cos = Math.cos(angleRad);
  const sin = Math.sin(angleRad);
  return wrap(Math.floor(x * cos + y * sin) + SIDE * Math.floor(y * cos - x * sin));
}

/**
 * Zero mean, unit variance and exponential correlation (Gudmundson). Only the spectrum's phases are random,
 * so every seed's texture has these statistics, and not just the average over seeds.
 */
function gaussianTexture(random: Random): Float32Array {
  const fft = new Fft(TEXELS);
  const samples = new Float64Array(2 * TEXELS);
  const spectrum = new Float64Array(2 * TEXELS);
  for (let row = -SIDE / 2; row < SIDE / 2; row++) {
    for (let column = -SIDE / 2; column < SIDE / 2; column++) {
      const lag = Math.sqrt(row * row + column * column) / TEXELS_PER_DECORRELATION;
      samples[2 * wrap(column + SIDE * row)] = Math.exp(-lag);
    }
  }
  fft.transform(spectrum, samples);
  for (let bin = 1; bin < TEXELS / 2; bin++) {
    const amplitude = Math.sqrt(TEXELS * spectrum[2 * bin]);
    const phaseRad = 2 * Math.PI * random.uniform();
    spectrum[2 * bin] = amplitude * Math.cos(phaseRad);
    spectrum[2 * bin + 1] = amplitude * Math.sin(phaseRad);
  }
  spectrum[0] = 0;
  fft.completeSpectrum(spectrum);
  fft.inverseTransform(samples, spectrum);
  return new Float32Array(TEXELS).map((_, texel) => samples[2 * texel]);
}
