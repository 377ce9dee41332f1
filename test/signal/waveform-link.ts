import Fft from "fft.js";
import { Random } from "../../src/common/random";
import { LIGHT_M_PER_S } from "../../src/common/units";
import { generateSignal } from "../../src/signal/generate";
import { modulate, sampleRateHz } from "../../src/signal/ofdm";
import { subcarrierHz } from "../../src/signal/pilots";
import { timeDomainChannel } from "./waveform-channel";

// A link simulated sample by sample. It shares nothing with src/ranging or the engines.
// Complex arrays hold I and Q in turn.

const LEAST_LAGS_PER_RESOLUTION = 14;

/** The samples of one subframe or slot, and where in them the receiver finds each PRS symbol. */
function transmit({ radio, rb, subframes, scsKHz, comb, symbols }) {
  const own = radio === "nr" ? { scsKHz, comb, symbols, firstSymbol: 1, combOffset: 1 } : {};
  const signal = generateSignal({ signal: "prs", radio, rb, subframe: 1, ...own });
  const { band } = signal;
  const [subframe] = signal.subframes;
  const prefixShares = signal.prefixShares(subframe);
  const size = sampleRateHz(band) / band.spacingHz;
  // LTE's symbol 6 has its pilots on subcarriers 0, 6, 12, …
  const numbers = radio !== "nr" && !subframes ? [6] : new Set(subframe.elements.map(({ symbol }) => symbol));
  return {
    band,
    size,
    samples: modulate(band, prefixShares, subframe.elements),
    symbols: [...numbers].map((symbol) => ({
      start: size * prefixShares.slice(0, symbol + 1).reduce((sum, share) => sum + share, symbol),
      pilots: subframe.elements
        .filter((element) => element.symbol === symbol)
        .map(({ subcarrier, re, im }) => ({ tone: subcarrierHz(band, subcarrier) / band.spacingHz, re, im })),
    })),
  };
}

/** |R|² of eq. 15 at `lagCount` lags over one symbol's length, added up coherently over the symbols. */
function correlator({ size, symbols }, lagCount) {
  const [symbolFft, lagFft] = [new Fft(size), new Fft(lagCount)];
  const spectrum = new Float64Array(2 * size);
  const [products, correlation] = [0, 1].map(() => new Float64Array(2 * lagCount));
  return (received) => {
    products.fill(0);
    symbols.forEach(({ pilots }, symbol) => {
      symbolFft.transform(spectrum, received[symbol]);
      for (const { tone, re, im } of pilots) {
        const [from, to] = [2 * ((tone + size) % size), 2 * ((tone + lagCount) % lagCount)];
        products[to] += spectrum[from] * re + spectrum[from + 1] * im;
        products[to + 1] += spectrum[from + 1] * re - spectrum[from] * im;
      }
    });
    lagFft.inverseTransform(correlation, products);
    return (lag) => {
      const at = 2 * ((lag + lagCount) % lagCount);
      return ((correlation[at] ** 2 + correlation[at + 1] ** 2) * lagCount ** 2) / size;
    };
  };
}

function searchWindowS({ radio, estimator, searchNs, comb, symbols }, band, lastTapS) {
  const bandHz = band.subcarrierCount * band.spacingHz;
  if (estimator === "first-peak") return [-0.5 / bandHz, lastTapS + 1 / bandHz];
  if (estimator === "max-peak" && radio !== "nr") return [-1 / 180e3, 1 / 180e3];
  const toneSpacingHz = band.spacingHz * (radio === "nr" && symbols === 1 ? comb : 1);
  const reachS = searchNs ? searchNs * 1e-9 : Math.min(100 / bandHz, 5e-6, 0.5 / toneSpacingHz);
  return [-reachS, reachS];
}

/** The chosen peak's lag, refined by a parabola. */
function findPeak(powerAt, [firstLag, lastLag], threshold, { estimator, peakRangeDb = 10 }) {
  const peaks = [];
  for (let lag = Math.floor(firstLag); lag <= Math.ceil(lastLag); lag++) {
    const power = powerAt(lag);
    const before = powerAt(lag - 1);
    const after = powerAt(lag + 1);
    if (power <= before || power < after) continue;
    const offset = (0.5 * (before - after)) / (before - 2 * power + after);
    if (lag + offset < firstLag || lag + offset > lastLag) continue;
    peaks.push({ lag: lag + offset, power: power - 0.25 * (before - after) * offset });
  }
  const highest = Math.max(...peaks.map(({ power }) => power));
  const largest = Math.max(highest, powerAt(Math.round(firstLag)), powerAt(Math.round(lastLag)));
  const needed = {
    "max-peak": highest,
    "first-peak": threshold,
    "leading-peak": Math.max(threshold, largest / 10 ** (peakRangeDb / 10)),
  }[estimator];
  return peaks.find(({ power }) => power >= needed)?.lag ?? Infinity;
}

/** Signed timing errors; Infinity is a miss. */
export function waveformErrorsM(link) {
  const { sinrDb, thresholdDb = 10, trials, seed } = link;
  const sent = transmit(link);
  const { band, size, symbols } = sent;
  const channel = timeDomainChannel(link, sent, sampleRateHz(band));
  const lagCount = 2 ** Math.ceil(Math.log2(LEAST_LAGS_PER_RESOLUTION * band.subcarrierCount));
  const lagS = 1 / (band.spacingHz * lagCount);
  const windowLags = searchWindowS(link, band, channel.lastTapS).map((edgeS) => edgeS / lagS);
  const correlate = correlator(sent, lagCount);

  // The SINR counts the noise within the occupied band, but the samples hold that of the whole sampled band.
  const energy = symbols.reduce((sum, { pilots }) => sum + pilots.length, 0);
  const noisePower = (energy / (symbols.length * size) / 10 ** (sinrDb / 10)) * (size / band.subcarrierCount);
  const noiseSigma = Math.sqrt(noisePower / 2);
  const threshold = 10 ** (thresholdDb / 10) * noisePower * energy;

  return Float64Array.from({ length: trials }, (_, trial) => {
    const random = new Random(seed, trial);
    const received = channel.pass(random);
    for (const samples of received) {
      for (let index = 0; index < samples.length; index++) samples[index] += noiseSigma * random.gaussian();
    }
    return findPeak(correlate(received), windowLags, threshold, link) * lagS * LIGHT_M_PER_S;
  });
}
