import { NOISE_REACH } from "../../ranging/reduced/outlook";
import { BLOCK, HEAD_RANK, STATE_RANK } from "../../ranging/reduced/reduced-model";
import { GAIN_MATRIX_LENGTH, MODEL_AT, STEP_AT } from "./flat-model";
import { findPeak, PEAK_VARIABLES, POLYNOMIAL } from "./peak-source";
import { DRAW, gaussians, INTEGER_VARIABLES, RANDOM_VARIABLES } from "./random-source";
import { addProduct, declare, eachPart, lines, totalPower, vector } from "./source-text";

// The twin of shaders/head.wgsl and stage.wgsl, as text, which no minifier changes.
// gpu.js runs four trials at once in WebAssembly. It keeps a loop's counter common to them, and so reads
// the matrices once for all four, only if the loop is outside every `if` that they may disagree on.

export interface Variant {
  isComplex: boolean;
  isFirstPeak: boolean;
  inWebGl: boolean;
}

/** The kernel's output has SPREAD² rows of this many trials. */
export const ROW_LENGTH = 64;
/** Threads take neighbouring rows of the output, so consecutive rows of trials lie this far apart there. */
export const SPREAD = 32;
/** A trial is its noise floor, the two halves of its link's key, and its number from `firstTrial`. */
export const NUMBERS_PER_TRIAL = 4;
/** The error of a trial that is undecided after its steps. */
export const UNDECIDED_M = 2 ** 60;

export const ARGUMENT_TYPES = {
  model: "Array",
  trials: "Array",
  trialCount: "Integer",
  seed: "Integer",
  firstTrial: "Integer",
  stepCount: "Integer",
  stepLength: "Integer",
  gainBlocks: "Integer",
  ...Object.fromEntries(INTEGER_VARIABLES.map((name) => [name, "Integer"])),
};

const UNITS = vector("unit", HEAD_RANK);
const COORDINATES = vector("coordinate", HEAD_RANK);
const STATE = vector("state", STATE_RANK);
const NEXT_STATE = vector("nextState", STATE_RANK);
const GAINS = vector("gain", BLOCK);
const INNOVATION = vector("innovation", BLOCK);
const OUTLOOK = vector("outlook", BLOCK);

export function trialSource(variant: Variant): string {
  const { isComplex, isFirstPeak } = variant;
  return `function (${Object.keys(ARGUMENT_TYPES).join(", ")}) {
    const band = Math.floor(this.thread.y / ${SPREAD});
    const place = ${ROW_LENGTH} * (band + ${SPREAD} * (this.thread.y - ${SPREAD} * band));
    if (place >= trialCount) {
      return 0;
    }
    const cell = place + this.thread.x;
    let isOpen = cell < trialCount;
    const noiseFloor = trials[${NUMBERS_PER_TRIAL} * cell];
    key = trials[${NUMBERS_PER_TRIAL} * cell + 1] | 0;
    trial = trials[${NUMBERS_PER_TRIAL} * cell + 2] | 0;
    key = 65536 * key + trial;
    trial = trials[${NUMBERS_PER_TRIAL} * cell + 3] | 0;
    trial = trial + firstTrial;

    const needed = model[${MODEL_AT.threshold}] * noiseFloor;
    let bestPower = 0;
    let bestM = 0;
    let gainPower = 0;
    ${declare([...UNITS, ...COORDINATES, ...STATE, ...NEXT_STATE, ...GAINS, ...INNOVATION, ...OUTLOOK, ...POLYNOMIAL, "sum"])}
    ${lines(vector("entry", STATE_RANK + BLOCK), (name) => `let ${name} = 0;`)}
    ${RANDOM_VARIABLES}
    ${PEAK_VARIABLES}
    ${drawHead(variant)}

    for (let step = 0; step < stepCount; step++) {
      const at = ${MODEL_AT.steps} + step * stepLength;
      ${clear(POLYNOMIAL)}
      ${addProduct(POLYNOMIAL, `at + ${STEP_AT.fromHead}`, COORDINATES, isComplex)}
      if (step > 0) {
        ${drawStage(variant)}
      }
      ${findPeak(isFirstPeak)}
      ${isFirstPeak ? "isOpen = isOpen && bestPower === 0;" : closeIfNothingAhead()}
    }
    return bestPower > 0 ? bestM : ${UNDECIDED_M};
  }`;
}

function clear(entries: string[]): string {
  return eachPart(entries, (name) => `${name} = 0;`);
}

function signalPower(coordinate: number): string {
  return `model[${MODEL_AT.signalPowers + coordinate}]`;
}

function drawHead({ inWebGl }: Variant): string {
  return `
    ${lines([0, 1], (block) => `draw = ${DRAW.head + block}; ${gaussians(UNITS.slice(BLOCK * block, BLOCK * (block + 1)), inWebGl)}`)}
    ${eachPart(COORDINATES, (name, at, part) => `${name} = Math.sqrt(${signalPower(at)} + noiseFloor) * ${UNITS[at]}${part};`)}
    ${COORDINATES[0]}Re += model[${MODEL_AT.fixedAmplitude}];`;
}

/** The head drew only the sum of signal and noise. This makes the drawn gains the signal's, given that sum. */
function gainsBehind(block: number): string {
  const given = eachPart(GAINS, (name, at, part) => {
    const [power, unit] = [signalPower(BLOCK * block + at), UNITS[BLOCK * block + at] + part];
    return `${name} = (Math.sqrt(${power}) * ${unit} + Math.sqrt(noiseFloor) * ${name}) / Math.sqrt(${power} + noiseFloor);`;
  });
  return `
    if (model[${MODEL_AT.fixedAmplitude}] > 0) {
      ${clear(GAINS)}
      ${block === 0 ? `${GAINS[0]}Re = 1;` : ""}
    } else {
      ${given}
    }`;
}

/** Adds the stage's part of R to the polynomial, and moves the state on. */
function drawStage({ isComplex, isFirstPeak, inWebGl }: Variant): string {
  const known = [...STATE, ...INNOVATION];
  const lookAhead = `
    ${addProduct(OUTLOOK, `blockAt + ${GAIN_MATRIX_LENGTH}`, GAINS, isComplex)}
    gainPower += ${totalPower(GAINS)};`;
  return `
    if (isOpen) {
      draw = ${DRAW.innovation - 1} + step;
      ${gaussians(INNOVATION, inWebGl)}
      ${eachPart(INNOVATION, (name) => `${name} *= Math.sqrt(noiseFloor);`)}
      ${clear([...OUTLOOK, ...NEXT_STATE])}
      gainPower = 0;
    }
    for (let block = 0; block < gainBlocks; block++) {
      const blockAt = at + ${STEP_AT.gainBlocks} + ${2 * GAIN_MATRIX_LENGTH} * block;
      if (isOpen) {
        draw = ${DRAW.headSplit} + block;
        if (block > 1) {
          draw = ${DRAW.moreGains - 2} + block;
        }
        ${gaussians(GAINS, inWebGl)}
        ${lines([0, 1], (block) => `if (block === ${block}) { ${gainsBehind(block)} }`)}
      }
      ${addProduct(INNOVATION, "blockAt", GAINS, isComplex)}
      ${isFirstPeak ? "" : lookAhead}
    }
    ${addProduct(POLYNOMIAL, `at + ${STEP_AT.fromState}`, known, isComplex)}
    ${addProduct(NEXT_STATE, `at + ${STEP_AT.transition}`, known, isComplex)}
    if (isOpen) {
      ${eachPart(STATE, (name, at, part) => `${name} = ${NEXT_STATE[at]}${part};`)}
    }`;
}

function closeIfNothingAhead(): string {
  return `
    if (step > 0) {
      const signalAhead = Math.sqrt(${totalPower(OUTLOOK)}) + model[at + ${STEP_AT.outlookRest}] * Math.sqrt(gainPower);
      isOpen = isOpen && Math.sqrt(bestPower) <= signalAhead + Math.sqrt(${NOISE_REACH} * noiseFloor);
    }`;
}
