import type { Matrix } from "../../ranging/matrix";
import type { RangingModel } from "../../ranging/model";
import { BLOCK, HEAD_RANK, type ReducedModel, type Stage } from "../../ranging/reduced/reduced-model";
import { packStructs, structBytes } from "./structs";

/** Every device can bind a uniform at a multiple of this. */
const UNIFORM_ALIGNMENT_BYTES = 256;
const HEAD_BLOCKS = HEAD_RANK / BLOCK;

/** A reduced model in the shaders' layout. */
export interface PackedModel {
  model: ArrayBuffer;
  /** The head, then every stage. */
  stages: ArrayBuffer;
  stageStrideBytes: number;
  moreGains: ArrayBuffer;
}

/** 4 × 4 entries, column by column as WGSL stores a matrix. */
interface Block {
  re: number[];
  im: number[];
}

const packedModels = new WeakMap<ReducedModel, PackedModel>();

export function packedModel(model: RangingModel, reduced: ReducedModel): PackedModel {
  const packed = packedModels.get(reduced) ?? pack(model, reduced);
  packedModels.set(reduced, packed);
  return packed;
}

function pack({ threshold }: RangingModel, reduced: ReducedModel): PackedModel {
  const { head, stages, signalPowers, fixedAmplitude } = reduced;
  const moreGainBlocks = reduced.gainCount / BLOCK - HEAD_BLOCKS;
  const stageStrideBytes =
    UNIFORM_ALIGNMENT_BYTES * Math.ceil(structBytes("Stage") / UNIFORM_ALIGNMENT_BYTES);
  const stageValues = [
    { columns: entries(blocksOf(head.polynomial)), segment: { ...head.segment, stagesAfter: stages.length } },
    ...stages.map((stage, index) => ({
      columns: entries(stageBlocks(stage)),
      segment: { ...stage.segment, stagesBefore: index, stagesAfter: stages.length - 1 - index },
    })),
  ];
  return {
    model: packStructs("Model", [{ signalPowers, fixedAmplitude, threshold, moreGainBlocks }]),
    stages: packStructs("Stage", stageValues, stageStrideBytes),
    stageStrideBytes,
    moreGains: packStructs("GainBlock", stages.flatMap(moreGains)),
  };
}

/** In the order of shaders/layout.wgsl. */
function stageBlocks({ polynomial, transition, signal }: Stage): Block[] {
  return [
    ...blocksOf(polynomial, 0, HEAD_RANK),
    ...blocksOf(polynomial, HEAD_RANK),
    ...blocksOf(transition),
    ...blocksOf(signal, 0, HEAD_RANK),
  ];
}

function moreGains({ signal }: Stage): object[] {
  return blocksOf(signal, HEAD_RANK).map(({ re, im }) => ({ signalRe: re, signalIm: im }));
}

function entries(blocks: Block[]): number[] {
  return blocks.flatMap(({ re, im }) => [...re, ...im]);
}

/** The blocks of a range of columns, row after row. */
export function blocksOf({ rows, columns, re, im }: Matrix, firstColumn = 0, endColumn = columns): Block[] {
  const blocks: Block[] = [];
  for (let row = 0; row < rows; row += BLOCK) {
    for (let column = firstColumn; column < endColumn; column += BLOCK) {
      const places = Array.from(
        { length: BLOCK * BLOCK },
        (_, at) => (row + (at % BLOCK)) * columns + column + Math.floor(at / BLOCK),
      );
      blocks.push({ re: places.map((at) => re[at]), im: places.map((at) => im[at]) });
    }
  }
  return blocks;
}
