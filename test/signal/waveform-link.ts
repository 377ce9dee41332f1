import { jakesFading } from "../../src/channel/jakes";
import { channelProfile } from "../../src/channel/profiles";
import { Random } from "../../src/common/random";
import { LIGHT_M_PER_S } from "../../src/common/units";
import { lteBand } from "../../src/signal/lte/numerology";
import { prsElements } from "../../src/signal/lte/prs";
import { prefixShares, usefulPartStartS } from "../../src/signal/lte/symbols";
import { modulate, sampleRateHz } from "../../src/signal/ofdm";
import { subcarrierHz } from "../../src/signal/pilots";
import { cellOf } from "./cells";

// A link simulated sample by sample. It shares nothing with src/ranging or the engines.
// Complex arrays hold I and Q in turn.

const FILTER_HALF_LENGTH = 12;
const LAGS_PER_RESOLUTION = 16;

/** A fractional delay: a sinc filter under a Blackman window. */
function delayed(samples, delaySamples) {
  const output = new Float64Array(samples.length);
  for (let n = Math.ceil(delaySamples - FILTER_HALF_LENGTH); n < delaySamples + FILTER_HALF_LENGTH; n++) {
    const x = Math.PI * (n - delaySamples);
    const window =
      0.42 + 0.5 * Math.cos(x / FILTER_HALF_LENGTH) + 0.08 * Math.cos((2 * x) / FILTER_HALF_LENGTH);
    const weight = window * (x === 0 ? 1 : Math.sin(x) / x);
    for (let index = 0; index < output.length; index++)
      output[index] += weight * (samples[index - 2 * n] ?? 0);
  }
  return output;
}

/** Eq. 13, shifted circularly by a delay that need not be a whole sample. */
function replica(elements, rb, size, delayS) {
  const samples = new Float64Array(2 * size);
  for (const { subcarrier, re, im } of elements) {
    for (let n = 0; n < size; n++) {
      const angle =
        2 * Math.PI * subcarrierHz(lteBand(rb), subcarrier) * (n / sampleRateHz(lteBand(rb)) - delayS);
      samples[2 * n] += (re * Math.cos(angle) - im * Math.sin(angle)) / Math.sqrt(size);
      samples[2 * n + 1] += (re * Math.sin(angle) + im * Math.cos(angle)) / Math.sqrt(size);
    }
  }
  return samples;
}

/** Eq. 11 and 14 over one symbol. Each tap's gain moves in a straight line from its first sample to its last. */
function receive({ startS, paths }, gains, noiseSigma, random) {
  const size = paths[0].length / 2;
  const received = paths[0].map(() => noiseSigma * random.gaussian());
  paths.forEach((path, tap) => {
    const [first, last] = [gains[tap](startS), gains[tap](startS + 1 / 15e3)];
    for (let n = 0; n < size; n++) {
      const re = first.re + ((last.re - first.re) * n) / size;
      const im = first.im + ((last.im - first.im) * n) / size;
      received[2 * n] += re * path[2 * n] - im * path[2 * n + 1];
      received[2 * n + 1] += re * path[2 * n + 1] + im * path[2 * n];
    }
  });
  return received;
}

/** |R|² of eq. 15 at one lag, added up coherently over the symbols. */
function correlationPower(received, replicas) {
  let [re, im] = [0, 0];
  for (let symbol = 0; symbol < received.length; symbol++) {
    const r = received[symbol];
    const x = replicas[symbol];
    for (let n = 0; n < r.length; n += 2) {
      re += r[n] * x[n] + r[n + 1] * x[n + 1];
      im += r[n + 1] * x[n] - r[n] * x[n + 1];
    }
  }
  return re * re + im * im;
}

/** Eq. 16 or the first peak, in lags, refined by a parabola. The outer two lags only serve as neighbours. */
function findPeak(powers, estimator, threshold, [firstLag, lastLag]) {
  const peaks = powers.flatMap((power, lag) => {
    const [before, after] = [powers[lag - 1], powers[lag + 1]];
    if (!(power > before && power >= after)) return [];
    const offset = (0.5 * (before - after)) / (before - 2 * power + after);
    return [{ lag: lag + offset, power: power - 0.25 * (before - after) * offset }];
  });
  const inWindow = peaks.filter(({ lag }) => lag >= firstLag && lag <= lastLag);
  if (estimator === "max-peak")
    return inWindow.reduce((best, peak) => (peak.power > best.power ? peak : best)).lag;
  return inWindow.find(({ power }) => power >= threshold)?.lag ?? Infinity;
}

/** Signed timing errors; Infinity is a miss. */
export function waveformErrorsM({ channel, rb, subframes, dopplerHz, estimator, trials, seed }, sinrDb) {
  const { delaysNs, powers } = channelProfile({ channel });
  const [rateHz, bandHz] = [sampleRateHz(lteBand(rb)), rb * 180e3];
  const size = rateHz / 15e3;
  const elements = prsElements(cellOf({ rb }), 1);
  const sent = modulate(lteBand(rb), prefixShares("normal"), elements);
  const paths = delaysNs.map((delayNs, tap) =>
    delayed(sent, delayNs * 1e-9 * rateHz).map((sample) => sample * Math.sqrt(powers[tap])),
  );

  const windowS =
    estimator === "max-peak" ? [-1 / 180e3, 1 / 180e3] : [-0.5 / bandHz, delaysNs.at(-1) * 1e-9 + 1 / bandHz];
  const lagS = 1 / bandHz / LAGS_PER_RESOLUTION;
  const windowLags = [1, 1 + (windowS[1] - windowS[0]) / lagS];
  const delayOfLagS = (lag) => windowS[0] + (lag - 1) * lagS;

  // Symbol 6 has its pilots on subcarriers 0, 6, 12, …
  const symbols = (subframes === 0 ? [6] : [...new Set(elements.map(({ symbol }) => symbol))]).map(
    (symbol) => {
      const startS = usefulPartStartS(symbol, "normal");
      const start = 2 * Math.round(startS * rateHz);
      const own = elements.filter((element) => element.symbol === symbol);
      return { startS, own, paths: paths.map((path) => path.subarray(start, start + 2 * size)) };
    },
  );
  const replicas = Array.from({ length: Math.ceil(windowLags[1]) + 2 }, (_, lag) =>
    symbols.map(({ own }) => replica(own, rb, size, delayOfLagS(lag))),
  );

  // The SINR counts the noise within the occupied band, but the samples hold that of the whole sampled band.
  const energy = replicas[0].reduce((sum, samples) => sum + Math.hypot(...samples) ** 2, 0);
  const noisePower = (energy / (symbols.length * size) / 10 ** (sinrDb / 10)) * (rateHz / bandHz);
  const threshold = 10 * noisePower * energy;

  return Float64Array.from({ length: trials }, (_, trial) => {
    const random = new Random(seed, trial);
    const gains = powers.map(() => jakesFading(dopplerHz, random));
    const received = symbols.map((symbol) => receive(symbol, gains, Math.sqrt(noisePower / 2), random));
    const correlation = replicas.map((shifted) => correlationPower(received, shifted));
    return delayOfLagS(findPeak(correlation, estimator, threshold, windowLags)) * LIGHT_M_PER_S;
  });
}
