import { BLOCK, HEAD_RANK, STATE_RANK } from "../../ranging/reduced/reduced-model";
import { GAIN_MATRIX_LENGTH, MODEL_AT, STEP_AT } from "./flat-model";
import { kernelSource } from "./kernel-source";
import { findPeak, POLYNOMIAL, type SegmentSource } from "./peak-source";
import { DRAW, gaussians } from "./random-source";
import { addProduct, clear, declare, eachPart, lines, reals, vector } from "./source-text";

// The twin of shaders/head.wgsl and stage.wgsl.

export interface Variant {
  isComplex: boolean;
  inWebGl: boolean;
}

const SEGMENT: SegmentSource = {
  startX: `model[at + ${STEP_AT.startX}]`,
  endX: `model[at + ${STEP_AT.endX}]`,
  lags: `model[at + ${STEP_AT.lags}]`,
  centreM: `model[at + ${STEP_AT.centreM}]`,
  halfLengthM: `model[at + ${STEP_AT.halfLengthM}]`,
};

const UNITS = vector("unit", HEAD_RANK);
const COORDINATES = vector("coordinate", HEAD_RANK);
const STATE = vector("state", STATE_RANK);
const NEXT_STATE = vector("nextState", STATE_RANK);
const GAINS = vector("gain", BLOCK);
const INNOVATION = vector("innovation", BLOCK);

export function headSource(variant: Variant): string {
  const { isComplex } = variant;
  return kernelSource(`
    const needed = model[${MODEL_AT.threshold}] * noiseFloor;
    ${declare([...UNITS, ...COORDINATES, ...STATE, ...NEXT_STATE, ...GAINS, ...INNOVATION, "sum"])}
    ${reals(vector("entry", STATE_RANK + BLOCK))}
    ${drawHead(variant)}

    for (let step = 0; step < stepCount; step++) {
      const at = ${MODEL_AT.steps} + step * stepLength;
      ${clear(POLYNOMIAL)}
      ${addProduct(POLYNOMIAL, `at + ${STEP_AT.fromHead}`, COORDINATES, isComplex)}
      if (step > 0) {
        ${drawStage(variant)}
      }
      ${findPeak(SEGMENT)}
      isOpen = isOpen && !isFound;
    }`);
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
function drawStage({ isComplex, inWebGl }: Variant): string {
  const known = [...STATE, ...INNOVATION];
  return `
    if (isOpen) {
      draw = ${DRAW.innovation - 1} + step;
      ${gaussians(INNOVATION, inWebGl)}
      ${eachPart(INNOVATION, (name) => `${name} *= Math.sqrt(noiseFloor);`)}
      ${clear(NEXT_STATE)}
    }
    for (let block = 0; block < gainBlocks; block++) {
      const blockAt = at + ${STEP_AT.gainBlocks} + ${GAIN_MATRIX_LENGTH} * block;
      if (isOpen) {
        draw = ${DRAW.headSplit} + block;
        if (block > 1) {
          draw = ${DRAW.moreGains - 2} + block;
        }
        ${gaussians(GAINS, inWebGl)}
        ${lines([0, 1], (block) => `if (block === ${block}) { ${gainsBehind(block)} }`)}
      }
      ${addProduct(INNOVATION, "blockAt", GAINS, isComplex)}
    }
    ${addProduct(POLYNOMIAL, `at + ${STEP_AT.fromState}`, known, isComplex)}
    ${addProduct(NEXT_STATE, `at + ${STEP_AT.transition}`, known, isComplex)}
    if (isOpen) {
      ${eachPart(STATE, (name, at, part) => `${name} = ${NEXT_STATE[at]}${part};`)}
    }`;
}
