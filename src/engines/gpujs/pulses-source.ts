import { K_SCALING } from "../../channel/clusters";
import { BLOCK } from "../../ranging/reduced/reduced-model";
import { SAMPLE_OFFSETS } from "../../ranging/scan/interpolation";
import { TAPS_AT } from "./flat-scan";
import { DRAW, gaussians, hash, radiusOf, turn, WORDS } from "./random-source";
import { declare, eachPart, horner, lines, magnitude, reals, type Vector, vector } from "./source-text";

// The twin of shaders/pulses.wgsl and channel.wgsl.

export interface ChannelVariant {
  tapCount: number;
  hasClusters: boolean;
  inWebGl: boolean;
}

const LATE_CLUSTERS = 2;
const LEAST_CLEARANCE = 0.002;

const DRAWN = vector("drawn", BLOCK);
const DELAYS = vector("delay", BLOCK);
const AMPLITUDES = vector("amplitude", BLOCK);

/** A tap's variables: its numerator at each sample of a block, its tangent and its gain. */
function pulse(tap: number): string[] {
  return [...vector(`numerator${tap}At`, BLOCK), `tapTangent${tap}`, `tapGain${tap}Re`, `tapGain${tap}Im`];
}

/** Sets `cosine` and `sine` of π times this. */
function phasor(halfTurns: string): string {
  return turn(`${Math.PI} * (0.5 * (${halfTurns}) - Math.floor(0.5 * (${halfTurns}) + 0.5))`);
}

function exp2(exponent: string): string {
  return `Math.exp(${Math.LN2} * (${exponent}))`;
}

/** Sets the taps' variables, `gain`, and those of the shader's Channel. */
export function drawChannel(variant: ChannelVariant): string {
  const { tapCount, hasClusters, inWebGl } = variant;
  const groups = Math.ceil(tapCount / BLOCK);
  const lastGroup = BLOCK * (groups - 1);
  const variables = Array.from({ length: BLOCK * groups }, (_, tap) => pulse(tap)).flat();
  const perGroup = variables.length / groups;
  // Each group is drawn into the last four taps, and moves up as the next one comes.
  return `
    ${reals([...variables, ...DELAYS, ...AMPLITUDES, "reach", "lateReach", "isLate", "fromSample", "clusterPower"])}
    ${declare(DRAWN)}
    let lastDelay = lastProfileDelay;
    ${hasClusters ? drawSpread(inWebGl) : ""}
    const lateFrom = ${hasClusters ? `${LATE_CLUSTERS} * meanDelay` : "profileLateFrom"};
    for (let group = 0; group < ${groups}; group++) {
      ${lines(variables.slice(perGroup), (name, at) => `${variables[at]} = ${name};`)}
      ${hasClusters ? drawClusters(variant) : readProfile()}
      draw = ${DRAW.tapGains} + group;
      ${gaussians(DRAWN, inWebGl)}
      ${lines(DRAWN, (_, lane) => placePulse(lastGroup + lane, lane))}
    }
    const gain = ${hasClusters ? "fadingScale / Math.sqrt((k + 1) * clusterPower)" : "1"};
    const fixedAmplitude = ${hasClusters ? "fixedScale * Math.sqrt(k / (k + 1))" : "profileFixed"};
    tapGain0Re += fixedAmplitude / gain;
    lateReach *= gain;
    reach = gain * reach + fixedAmplitude;`;
}

function readProfile(): string {
  return lines(
    DELAYS,
    (delay, lane) => `
      ${delay} = model[${TAPS_AT + 2 * lane} + ${2 * BLOCK} * group];
      ${AMPLITUDES[lane]} = model[${TAPS_AT + 2 * lane + 1} + ${2 * BLOCK} * group];`,
  );
}

function drawSpread(inWebGl: boolean): string {
  const squeeze = horner(
    K_SCALING.map((term) => `(${term})`),
    "kDb",
  );
  return `
    draw = ${DRAW.spread};
    ${gaussians(DRAWN, inWebGl)}
    const kDb = kMeanDb + kSigmaDb * ${Math.SQRT2} * ${DRAWN[1]}Re;
    const k = hasDirectPath * Math.exp(${Math.LN10 / 10} * kDb);
    const squeeze = 1 + hasDirectPath * (${squeeze} - 1);
    const meanDelay = ${exp2(`logDelayMean + logDelaySigma * ${Math.SQRT2} * ${DRAWN[0]}Re`)} / squeeze;`;
}

function drawClusters({ tapCount, inWebGl }: ChannelVariant): string {
  return `
    draw = ${DRAW.clusterShadowing} + group;
    ${gaussians(DRAWN, inWebGl)}
    draw = ${DRAW.clusterDelays} + group;
    ${hash("(2 * draw)", inWebGl)}
    ${lines(DELAYS, (delay, lane) => {
      const amplitude = AMPLITUDES[lane];
      const shadowing = `logShadowing * ${Math.SQRT2} * ${DRAWN[lane]}Re`;
      return `
        ${radiusOf(WORDS[lane])}
        ${lane === 0 ? "if (group === 0) { radius = 0; }" : ""}
        ${amplitude} = 0;
        ${delay} = 0;
        if (group < ${Math.ceil((tapCount - lane) / BLOCK)}) {
          ${amplitude} = ${exp2(`${shadowing} - ${Math.LOG2E} * decay * radius * radius`)};
          ${delay} = meanDelay * radius * radius;
        }
        clusterPower += ${amplitude};
        ${amplitude} = ${delay} <= latestTap ? Math.sqrt(${amplitude}) : 0;
        ${delay} = ${delay} <= latestTap ? ${delay} : 0;
        lastDelay = Math.max(lastDelay, ${delay});`;
    })}`;
}

function placePulse(tap: number, lane: number): string {
  const [delay, amplitude, drawn] = [DELAYS[lane], AMPLITUDES[lane], DRAWN[lane]];
  const clearOfSamples = (shift: string): string => `
    fromSample = 2 * (${delay} - ${shift}) - 0.5;
    ${delay} += Math.abs(fromSample - Math.floor(fromSample + 0.5)) < ${2 * LEAST_CLEARANCE} ? ${2 * LEAST_CLEARANCE} : 0;`;
  const numerator = (offset: number, at: number): string =>
    `${pulse(tap)[at]} = (${Math.sin(Math.PI * offset)}) * cosine - (${Math.cos(Math.PI * offset)}) * sine + gapSlope * ${delay};`;
  return `
    isLate = ${delay} > lateFrom ? 1 : 0;
    ${clearOfSamples("0")}
    ${clearOfSamples("period")}
    ${phasor(delay)}
    ${lines(SAMPLE_OFFSETS, numerator)}
    ${phasor(`${delay} / period`)}
    tapTangent${tap} = sine / cosine;
    ${eachPart([`tapGain${tap}`], (name, _, part) => `${name} = ${amplitude} / cosine * ${drawn}${part};`)}
    radius = ${amplitude} * ${magnitude(drawn)};
    reach += radius;
    lateReach += isLate * radius;`;
}

export const SIGNAL_VARIABLES = `${reals(["sampleX", "sampleTangent", "pulse"])} ${declare(["pulses"])}`;

/** Adds the signal of the block with this number to its four samples. */
export function addSignal(samples: Vector, block: string, tapCount: number): string {
  const addPulse = (tap: number, at: number): string => `
    pulse = (${pulse(tap)[at]} - gapSlope * sampleX) / (sampleTangent - tapTangent${tap});
    ${eachPart(["pulses"], (name, _, part) => `${name} ${tap > 0 ? "+" : ""}= tapGain${tap}${part} * pulse;`)}`;
  return lines(
    samples,
    (sample, at) => `
      sampleX = 2 * ${block} + (${SAMPLE_OFFSETS[at]});
      ${phasor("sampleX / period")}
      sampleTangent = sine / cosine;
      ${lines(vector("", tapCount), (_, tap) => addPulse(tap, at))}
      ${eachPart([sample], (name, _, part) => `${name} += gain / cosine * pulses${part};`)}`,
  );
}
