import { jakesCorrelation } from "../../src/channel/jakes";
import { Matrix } from "../../src/ranging/matrix";
import { meanOverPilots, phaseRad, tapDelaysM } from "../../src/ranging/model";
import { BLOCK, HEAD_RANK, STATE_RANK } from "../../src/ranging/reduced/reduced-model";
import { TERMS } from "../../src/ranging/reduced/segments";

const SAMPLES_X = [-0.97, -0.4, 0.13, 0.7, 1];

/** R at some delays of every segment (rows) per unit of each gain and each noise coordinate, by the kernels' recipe. */
export function reducedResponses(reduced) {
  const { gainCount, stages, signalPowers, fixedAmplitude } = reduced;
  const columns = gainCount + HEAD_RANK + BLOCK * stages.length;
  const amplitude = (row) => Math.sqrt(signalPowers[row]) + (row === 0 ? fixedAmplitude : 0);
  const head = Matrix.real(HEAD_RANK, columns, (row, column) =>
    column === row ? amplitude(row) : +(column === gainCount + row),
  );
  const gains = Matrix.real(gainCount, columns, (row, column) => +(row === column));
  const powersOfX = Matrix.real(SAMPLES_X.length, TERMS, (sample, term) => SAMPLES_X[sample] ** term);
  const delaysM = [];
  const rows = [];
  const sample = ({ segment, polynomial }, inputs) => {
    if (segment.groups === 0) return;
    delaysM.push(...SAMPLES_X.map((x) => segment.centreM + x * segment.halfLengthM));
    rows.push(powersOfX.times(polynomial).times(inputs));
  };
  sample(reduced.head, head);
  let state = new Matrix(STATE_RANK, columns);
  stages.forEach((stage, index) => {
    const noise = Matrix.real(
      BLOCK,
      columns,
      (row, column) => +(column === gainCount + HEAD_RANK + BLOCK * index + row),
    );
    const known = Matrix.stack([state, noise.addProduct(stage.signal, gains, 1)]);
    sample(stage, Matrix.stack([head, known]));
    state = stage.transition.times(known);
  });
  const byInput = Matrix.stack(rows).adjoint();
  return {
    delaysM,
    signal: byInput.rowRange(0, gainCount).adjoint(),
    noise: byInput.rowRange(gainCount, columns - gainCount).adjoint(),
  };
}

/** The covariances of R's signal and noise between those delays, straight from the pilots and J0. */
export function exactCovariances(model, delaysM) {
  const { tones, pilotCount, symbolTimesS, channel: profile, dopplerHz } = model;
  const meanHz = meanOverPilots(model, (frequencyHz) => frequencyHz);
  const phasors = (fromM, weight) => {
    const matrix = new Matrix(delaysM.length, tones.length);
    for (let at = 0; at < matrix.re.length; at++) {
      const tone = tones[at % tones.length];
      const angleRad = phaseRad(tone.frequencyHz - meanHz, delaysM[Math.floor(at / tones.length)] - fromM);
      matrix.re[at] = weight(tone) * Math.cos(angleRad);
      matrix.im[at] = weight(tone) * Math.sin(angleRad);
    }
    return matrix;
  };
  const white = phasors(0, (tone) => Math.sqrt(tone.symbols.length / pilotCount));
  const symbols = symbolTimesS.length;
  const sent = Matrix.real(tones.length, symbols, (tone, symbol) => +tones[tone].symbols.includes(symbol));
  const jakes = Matrix.real(symbols, symbols, (a, b) =>
    jakesCorrelation(dopplerHz, Math.abs(symbolTimesS[a] - symbolTimesS[b])),
  );
  const signal = new Matrix(delaysM.length, delaysM.length);
  tapDelaysM(profile).forEach((delayM, tap) => {
    const bySymbol = phasors(delayM, () => 1 / pilotCount).times(sent);
    signal.addProduct(bySymbol.times(jakes), bySymbol.adjoint(), profile.powers[tap]);
  });
  return { signal, noise: white.timesAdjoint(white) };
}

export function largestDifference(a, b) {
  return a.re.reduce(
    (largest, re, at) => Math.max(largest, Math.hypot(re - b.re[at], a.im[at] - b.im[at])),
    0,
  );
}
