import { Matrix } from "../../ranging/matrix";
import type { RangingModel } from "../../ranging/model";
import {
  BLOCK,
  HEAD_RANK,
  type ReducedModel,
  STATE_RANK,
  type Stage,
} from "../../ranging/reduced/reduced-model";
import { LAGS_PER_GROUP, TERMS } from "../../ranging/reduced/segments";

/** Where each number of the whole model is. The steps follow: the head, then every stage. */
export const MODEL_AT = { signalPowers: 0, fixedAmplitude: 8, threshold: 9, steps: 10 } as const;

const NUMBERS = 5;
const POLYNOMIAL_COLUMNS = HEAD_RANK + STATE_RANK + BLOCK;
const FROM_STATE = NUMBERS + 2 * TERMS * HEAD_RANK;
const TRANSITION = NUMBERS + 2 * TERMS * POLYNOMIAL_COLUMNS;

/** Where each number and matrix of a step is. Matrices go row after row, each entry as real and imaginary part. */
export const STEP_AT = {
  centreM: 0,
  halfLengthM: 1,
  startX: 2,
  endX: 3,
  lags: 4,
  fromHead: NUMBERS,
  fromState: FROM_STATE,
  transition: TRANSITION,
  gainBlocks: TRANSITION + 2 * STATE_RANK * (STATE_RANK + BLOCK),
} as const;

/** A block of gains has a matrix for the innovation's signal. */
export const GAIN_MATRIX_LENGTH = 2 * BLOCK * BLOCK;

/** gpu.js compiles again for every length of array, so lengths are this times a power of 4. */
const LEAST_LENGTH = 2 ** 15;

/** A reduced model as the one array that the kernel reads. */
export interface FlatModel {
  values: Float32Array;
  isComplex: boolean;
  stepCount: number;
  stepLength: number;
  gainBlocks: number;
}

/** An array of at least this length. */
export function modelArray(leastLength: number): Float32Array {
  let length = LEAST_LENGTH;
  while (length < leastLength) length *= 4;
  return new Float32Array(length);
}

export function flatModel(model: RangingModel, reduced: ReducedModel): FlatModel {
  const { head, stages, signalPowers, fixedAmplitude, gainCount, isComplex } = reduced;
  const gainBlocks = gainCount / BLOCK;
  const stepLength = STEP_AT.gainBlocks + GAIN_MATRIX_LENGTH * gainBlocks;
  const nothing = new Matrix(0, 0);
  const steps: Stage[] = [{ ...head, signal: nothing, transition: nothing }, ...stages];
  const values = modelArray(MODEL_AT.steps + steps.length * stepLength);
  values.set([...signalPowers, fixedAmplitude, model.threshold]);
  steps.forEach((step, index) => {
    values.set(stepValues(step, gainBlocks), MODEL_AT.steps + index * stepLength);
  });
  return { values, isComplex, stepCount: steps.length, stepLength, gainBlocks };
}

/** The head has no matrix but the first. */
function stepValues({ segment, polynomial, transition, signal }: Stage, gainBlocks: number): number[] {
  const { centreM, halfLengthM, startX, endX, groups } = segment;
  const gains = Array.from({ length: gainBlocks }, (_, block) =>
    entries(signal, BLOCK * block, BLOCK * (block + 1)),
  );
  return [
    ...[centreM, halfLengthM, startX, endX, LAGS_PER_GROUP * groups],
    ...entries(polynomial, 0, HEAD_RANK),
    ...entries(polynomial, HEAD_RANK),
    ...entries(transition, 0),
    ...gains.flat(),
  ];
}

function entries({ rows, columns, re, im }: Matrix, firstColumn: number, endColumn = columns): number[] {
  const values: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let at = row * columns + firstColumn; at < row * columns + endColumn; at++)
      values.push(re[at], im[at]);
  }
  return values;
}
