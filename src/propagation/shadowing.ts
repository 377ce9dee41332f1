import Fft from "fft.js";
import { Random, STREAM } from "../common/random";
import { powerFromDb } from "../common/units";

export interface ShadowingSettings {
  shadowingDb: number;
  shadowingDistanceM: number;
  shadowingSiteCorrelation: number;
  seed: number;
}

/** The texture's rows follow on from each other, so that adding to an index moves a place in both directions. */
const SIDE = 512;
const TEXELS = SIDE * SIDE;
const TEXELS_PER_DECORRELATION = 8;
/** A texel is one byte, so that the texture stays in the processor's cache. It reaches to 4 σ. */
const STEPS_PER_SIGMA = 32;
const TOP_STEP = 127;
/** The two layers lie askew to each other and to the map, so that their periods never coincide. */
const LAYER_ANGLES_RAD = [0.3, 1.1];

/**
 * Log-normal shadowing: for each site, a field that all sites share times one of its own.
 * Each field is two layers of one Gaussian texture, read at offsets of its own. Texels are not interpolated,
 * which keeps the variance the same everywhere.
 */
export class Shadowing {
  readonly #texelM: number;
  readonly #texture: Int8Array;
  /** Power gains by the sum of a field's two layers. */
  readonly #sharedGains: Float64Array;
  readonly #ownGains: Float64Array;
  readonly #greatestOwnGain: number;
  /** Two per field: the shared one first, then site by site. */
  readonly #offsets: Int32Array;
  readonly #gains: Float64Array;
  #firstTexel = 0;
  #secondTexel = 0;
  #sharedGain = 1;

  constructor(settings: ShadowingSettings, sites: number) {
    const { shadowingDb, shadowingDistanceM, shadowingSiteCorrelation, seed } = settings;
    const random = new Random(seed, STREAM.shadowing);
    this.#texelM = shadowingDistanceM / TEXELS_PER_DECORRELATION;
    this.#texture = gaussianTexture(random);
    this.#sharedGains = gainTable(shadowingDb * Math.sqrt(shadowingSiteCorrelation));
    this.#ownGains = gainTable(shadowingDb * Math.sqrt(1 - shadowingSiteCorrelation));
    this.#greatestOwnGain = Math.max(...this.#ownGains);
    this.#offsets = Int32Array.from({ length: 2 * (sites + 1) }, () => random.uniform() * TEXELS);
    this.#gains = new Float64Array(sites);
  }

  /** Sets the point that the gains speak of. */
  moveTo(xM: number, yM: number): void {
    this.#firstTexel = texelAt(xM / this.#texelM, yM / this.#texelM, LAYER_ANGLES_RAD[0]);
    this.#secondTexel = texelAt(xM / this.#texelM, yM / this.#texelM, LAYER_ANGLES_RAD[1]);
    this.#sharedGain =
      this.#sharedGains[level(this.#texture, this.#offsets, 0, this.#firstTexel, this.#secondTexel)];
  }

  /** The factor on the power of all of a site's cells. */
  gain(site: number): number {
    const own = level(this.#texture, this.#offsets, site + 1, this.#firstTexel, this.#secondTexel);
    return this.#ownGains[own] * this.#sharedGain;
  }

  /** The gains of many sites, in an array that the next call overwrites. */
  gains(sites: readonly number[]): Float64Array {
    const gains = this.#gains;
    const texture = this.#texture;
    const offsets = this.#offsets;
    const ownGains = this.#ownGains;
    const sharedGain = this.#sharedGain;
    const first = this.#firstTexel;
    const second = this.#secondTexel;
    for (let index = 0; index < sites.length; index++) {
      gains[index] = ownGains[level(texture, offsets, sites[index] + 1, first, second)] * sharedGain;
    }
    return gains;
  }

  /** No site's gain is above this. */
  greatestGain(): number {
    return this.#greatestOwnGain * this.#sharedGain;
  }
}

/** The sum of a field's two layers, as an index into a gain table. */
function level(
  texture: Int8Array,
  offsets: Int32Array,
  field: number,
  first: number,
  second: number,
): number {
  return (
    texture[wrap(first + offsets[2 * field])] + texture[wrap(second + offsets[2 * field + 1])] + 2 * TOP_STEP
  );
}

function gainTable(sigmaDb: number): Float64Array {
  const stepDb = sigmaDb / (Math.SQRT2 * STEPS_PER_SIGMA);
  return Float64Array.from({ length: 4 * TOP_STEP + 1 }, (_, index) =>
    powerFromDb((index - 2 * TOP_STEP) * stepDb),
  );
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
 * Zero mean and exponential correlation (Gudmundson), in steps. Only the spectrum's phases are random,
 * so every seed's texture has these statistics, and not just the average over seeds.
 */
function gaussianTexture(random: Random): Int8Array {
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
  return new Int8Array(TEXELS).map((_, texel) =>
    Math.max(-TOP_STEP, Math.min(Math.round(STEPS_PER_SIGMA * samples[2 * texel]), TOP_STEP)),
  );
}
