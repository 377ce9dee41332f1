import type { Matrix } from "../../ranging/matrix";
import type { RangingModel } from "../../ranging/model";
import { NOISE_REACH } from "../../ranging/reduced/outlook";
import {
  BLOCK,
  HEAD_RANK,
  type ReducedModel,
  reducedModel,
  type Stage,
} from "../../ranging/reduced/reduced-model";
import { packStructs, structBytes } from "./structs";

/** Every device can bind a uniform at a multiple of this. */
const UNIFORM_ALIGNMENT_BYTES = 256;
const HEAD_BLOCKS = HEAD_RANK / BLOCK;

/** A reduced model in the shaders' layout. */
export interface PackedModel {
  model: ArrayBuffer;
  stages: ArrayBuffer;
  stageStrideBytes: number;
  moreGains: ArrayBuffer;
}

const packedModels = new WeakMap<ReducedModel, PackedModel>();

export function packedModel(model: RangingModel): PackedModel {
  const reduced = reducedModel(model);
  const packed = packedModels.get(reduced) ?? pack(model, reduced);
  packedModels.set(reduced, packed);
  return packed;
}

function pack({ threshold }: RangingModel, reduced: ReducedModel): PackedModel {
  const { head, stages, signalPowers, fixedAmplitude } = reduced;
  const stageStrideBytes =
    UNIFORM_ALIGNMENT_BYTES * Math.ceil(structBytes("Stage") / UNIFORM_ALIGNMENT_BYTES);
  const model = {
    signalPowers,
    polynomial: blocksOf(head.polynomial),
    segment: { ...head.segment, stagesBefore: 0, stagesAfter: stages.length },
    fixedAmplitude,
    threshold,
    noiseReach: NOISE_REACH,
    moreGainBlocks: reduced.gainCount / BLOCK - HEAD_BLOCKS,
  };
  const stageValues = stages.map((stage, index) => ({
    polynomialFromHead: blocksOf(stage.polynomial).map((row) => row.slice(0, HEAD_BLOCKS)),
    polynomial: blocksOf(stage.polynomial).map((row) => row.slice(HEAD_BLOCKS)),
    transition: blocksOf(stage.transition),
    gains: gainBlocks(stage).slice(0, HEAD_BLOCKS),
    segment: { ...stage.segment, stagesBefore: index, stagesAfter: stages.length - 1 - index },
    outlookRest: stage.outlook.rest,
  }));
  return {
    model: packStructs("Model", [model]),
    stages: packStructs("Stage", stageValues, stageStrideBytes),
    stageStrideBytes,
    moreGains: packStructs(
      "GainBlock",
      stages.flatMap((stage) => gainBlocks(stage).slice(HEAD_BLOCKS)),
    ),
  };
}

function gainBlocks({ signal, outlook }: Stage): object[] {
  const [outlooks] = blocksOf(outlook.strongest);
  return blocksOf(signal)[0].map((block, index) => ({ signal: block, outlook: outlooks[index] }));
}

/** Rows of 4 × 4 blocks, each column by column as WGSL stores a matrix. */
function blocksOf({ rows, columns, re, im }: Matrix): object[][] {
  const block = (entries: Float64Array, row: number, column: number): number[] =>
    Array.from(
      { length: BLOCK * BLOCK },
      (_, at) => entries[(row + (at % BLOCK)) * columns + column + Math.floor(at / BLOCK)],
    );
  const starts = (length: number): number[] =>
    Array.from({ length: length / BLOCK }, (_, index) => index * BLOCK);
  return starts(rows).map((row) =>
    starts(columns).map((column) => ({ re: block(re, row, column), im: block(im, row, column) })),
  );
}
