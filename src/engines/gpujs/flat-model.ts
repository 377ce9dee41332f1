import { Matrix } from "../../ranging/matrix";
import type { RangingModel } from "../../ranging/model";
import { BLOCK, HEAD_RANK, reducedModel, STATE_RANK, type Stage } from "../../ranging/reduced/reduced-model";
import { LAGS_PER_GROUP, TERMS } from "../../ranging/reduced/segments";

/** Where each number of the whole model is. The steps follow: the head, then every stage. */
export const MODEL_AT = { signalPowers: 0, fixedAmplitude: 8, threshold: 9, steps: 10 } as const;

const NUMBERS = 6;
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
  outlookRest: 5,
  fromHead: NUMBERS,
  fromState: FROM_STATE,
  transition: TRANSITION,
  gainBlocks: TRANSITION + 2 * STATE_RANK * (STATE_RANK + BLOCK),
} as const;

/** A block of gains has a matrix for the innovation's signal, then one for the outlook. */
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

export function flatModel(model: RangingModel): FlatModel {
  const { head, stages, signalPowers, fixedAmplitude, gainCount, isComplex } = reducedModel(model);
  const gainBlocks = gainCount / BLOCK;
  const stepLength = STEP_AT.gainBlocks + 2 * GAIN_MATRIX_LENGTH * gainBlocks;
  const nothing = new Matrix(0, 0);
  const steps: Stage[] = [
    { ...head, signal: nothing, transition: nothing, outlook: { strongest: nothing, rest: 0 } },
    ...stages,
  ];
  let length = LEAST_LENGTH;
  while (length < MODEL_AT.steps + steps.length * stepLength) length *= 4;
  const values = new Float32Array(length);
  values.set([...signalPowers, fixedAmplitude, model.threshold]);
  steps.forEach((step, index) => {
    values.set(stepValues(step, gainBlocks), MODEL_AT.steps + index * stepLength);
  });
  return { values, isComplex, stepCount: steps.length, stepLength, gainBlocks };
}

/** The head has no matrix but the first. */
function stepValues(
  { segment, polynomial, transition, signal, outlook }: Stage,
  gainBlocks: number,
): number[] {
  const { centreM, halfLengthM, startX, endX, groups } = segment;
  const gains = Array.from({ length: gainBlocks }, (_, block) =>
    [signal, outlook.strongest].flatMap((matrix) => entries(matrix, BLOCK * block, BLOCK * (block + 1))),
  );
  return [
    ...[centreM, halfLengthM, startX, endX, LAGS_PER_GROUP * groups, outlook.rest],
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
