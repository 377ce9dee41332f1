import * as portable from "../../common/portable-math";
import { Matrix } from "../matrix";
import { type RangingModel, type TappedModel, tapDelaysM } from "../model";

/** Over one segment R is a polynomial with this many terms. */
export const TERMS = 12;
/** Lags that a kernel evaluates at once. */
export const LAGS_PER_GROUP = 4;
const LAGS_PER_RESOLUTION = 8;

// Lengths in units of 1/B. The head is as long as 8 Gaussians allow, a later segment as long as 4 new ones do.
const HEAD_LENGTH = 3;
const STAGE_LENGTH = 3.5;
/** Neighbours overlap, so that a peak on their border cannot slip between two approximations. */
export const OVERLAP = 1 / 16;

/** A piece of the search window. Its polynomial's variable x runs from −1 to 1. */
export interface Segment {
  centreM: number;
  halfLengthM: number;
  /** The part that is searched, and in how many groups of lags. The lags include both ends. */
  startX: number;
  endX: number;
  groups: number;
}

/** The window's segments in the order of the search. The first one holds the direct path. */
export function planSegments(model: TappedModel): Segment[] {
  const [startM, endM] = model.windowM;
  const headEndM = Math.min(endM, startM + HEAD_LENGTH * model.resolutionM);
  const head = segmentOver(model, startM, headEndM);
  // A lone direct path is timed to micrometres at high SINR. Centred on it, the polynomial's error is even, and adds no bias.
  if (tapDelaysM(model.channel).every((delayM) => delayM === 0)) {
    Object.assign(head, { centreM: 0, halfLengthM: headEndM, startX: startM / headEndM });
  }
  return [head, ...cover(model, headEndM, endM)];
}

function cover(model: RangingModel, startM: number, endM: number): Segment[] {
  const count = Math.ceil((endM - startM) / ((STAGE_LENGTH - OVERLAP) * model.resolutionM));
  const edgeM = (index: number): number => startM + ((endM - startM) * index) / count;
  return Array.from({ length: count }, (_, index) =>
    segmentOver(model, edgeM(index) - OVERLAP * model.resolutionM, edgeM(index + 1)),
  );
}

function segmentOver({ resolutionM }: RangingModel, startM: number, endM: number): Segment {
  const lags = ((endM - startM) / resolutionM) * LAGS_PER_RESOLUTION;
  return {
    centreM: (startM + endM) / 2,
    halfLengthM: (endM - startM) / 2,
    startX: -1,
    endX: 1,
    groups: Math.max(1, Math.ceil(lags / LAGS_PER_GROUP - 1e-9)),
  };
}

/** Chebyshev nodes, through which a polynomial's largest error is nearly the least possible. */
export function chebyshevNodes(count: number): number[] {
  return Array.from({ length: count }, (_, node) => -portable.cos((Math.PI * (node + 0.5)) / count));
}

export function nodesM({ centreM, halfLengthM }: Segment): number[] {
  return chebyshevNodes(TERMS).map((x) => centreM + x * halfLengthM);
}

/** Turns values at the nodes into the coefficients of 1, x, x², … Its columns are Lagrange's polynomials. */
export function coefficientsFromNodes(count: number): Matrix {
  const columns = chebyshevNodes(count).map((_, node, nodesX) => lagrange(nodesX, node));
  return Matrix.real(count, count, (term, node) => columns[node][term]);
}

function lagrange(nodesX: number[], node: number): number[] {
  let terms = [1];
  for (const root of nodesX.filter((_, other) => other !== node)) {
    const timesX = [0, ...terms];
    terms = timesX.map((term, power) => (term - root * (timesX[power + 1] ?? 0)) / (nodesX[node] - root));
  }
  return terms;
}
