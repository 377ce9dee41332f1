import * as portable from "../../common/portable-math";
import { spanningRows } from "../decompositions";
import { Matrix } from "../matrix";
import {
  fadingModes,
  meanOverPilots,
  phaseRad,
  type RangingModel,
  type TappedModel,
  tapDelaysM,
} from "../model";

/** Fading modes weaker than this, against a tap's whole amplitude, are left out. */
const MODE_TOLERANCE = 1e-5;

/**
 * The received pilots as a vector y with one entry per tone, scaled so that their noise is white with the
 * floor's power: y = signal × gains + noise, and R(τ) = steering(τ) × y.
 */
export class ToneSpace {
  /** False where the pilots are symmetric and the channel is the same in all of them. */
  readonly isComplex: boolean;
  /** One row per independent unit Gaussian of the channel. It is the adjoint of `signal` above. */
  readonly paths: Matrix;
  readonly #offsetsHz: number[];
  readonly #amplitudes: number[];

  constructor(model: TappedModel) {
    const { tones, pilotCount, channel: profile } = model;
    // Moving the mean frequency to zero only turns the phase of R.
    const meanHz = meanOverPilots(model, (frequencyHz) => frequencyHz);
    this.#offsetsHz = tones.map((tone) => tone.frequencyHz - meanHz);
    this.#amplitudes = tones.map((tone) => Math.sqrt(tone.symbols.length / pilotCount));
    this.isComplex = tones.some(
      (tone, index) =>
        Math.abs(this.#offsetsHz[index] + this.#offsetsHz[tones.length - 1 - index]) > 1e-3 ||
        String(tone.symbols) !== String(tones[0].symbols),
    );
    const modes = toneModes(model);
    const taps = this.steering(tapDelaysM(profile));
    this.paths = new Matrix(taps.rows * modes.rows, tones.length);
    for (let path = 0, at = 0; path < this.paths.rows; path++) {
      const [tap, mode] = [Math.floor(path / modes.rows), path % modes.rows];
      // The rounding drops the last bits of Math.exp, which differ between JavaScript engines.
      const amplitude = Math.sqrt(Math.fround(profile.powers[tap]));
      for (let tone = 0; tone < tones.length; tone++, at++) {
        const factor = amplitude * modes.re[mode * tones.length + tone];
        this.paths.re[at] = factor * taps.re[tap * tones.length + tone];
        this.paths.im[at] = factor * taps.im[tap * tones.length + tone];
      }
    }
  }

  /**
   * One row of unit length per delay. For symmetric pilots the real Hartley kernel, cos + sin, has the same
   * inner products as the complex exponential, and so gives the same R.
   */
  steering(delaysM: number[]): Matrix {
    const rows = new Matrix(delaysM.length, this.#offsetsHz.length);
    for (let row = 0, at = 0; row < rows.rows; row++) {
      for (let tone = 0; tone < rows.columns; tone++, at++) {
        const angleRad = phaseRad(this.#offsetsHz[tone], delaysM[row]);
        const sine = this.#amplitudes[tone] * portable.sin(angleRad);
        rows.re[at] = this.#amplitudes[tone] * portable.cos(angleRad) + (this.isComplex ? 0 : sine);
        rows.im[at] = this.isComplex ? sine : 0;
      }
    }
    return rows;
  }
}

/** A tap's fading as each tone sees it, averaged over that tone's symbols. Each PRS shift adds at most one row. */
function toneModes(model: RangingModel): Matrix {
  const modes = fadingModes(model);
  const byTone = Matrix.real(model.tones.length, modes.length, (tone, mode) => {
    const { symbols } = model.tones[tone];
    return symbols.reduce((sum, symbol) => sum + modes[mode][symbol], 0) / symbols.length;
  });
  return spanningRows(byTone, MODE_TOLERANCE).timesAdjoint(byTone);
}
