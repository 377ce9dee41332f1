import { eigen, spanningRows } from "../decompositions";
import { Matrix } from "../matrix";
import { TERMS } from "./segments";

/** The amplitude of R, against 1, that may lie in a direction which is drawn too late, or never. */
const TOLERANCE = 1e-2;
/** A steering row joins the local basis if this much of it is new. Such rows lie about 1/B apart. */
const DISTINCT = 0.6;

export interface Step {
  segmentIndex: number;
  /** False where the segment needs more new directions than one step draws, and waits for the next. */
  completes: boolean;
  /** The new directions of tone space. */
  innovation: Matrix;
  /** R at the segment's nodes from (state, innovation). */
  atNodes: Matrix;
  /** The next state from (state, innovation). */
  transition: Matrix;
}

/** Orthonormal rows of tone space, and the conjugate of R at every node (columns) per unit of each. */
interface Directions {
  rows: Matrix;
  responses: Matrix;
}

/**
 * Turns the steering rows of the segments after the first into steps of bounded size. That is possible because
 * past and future of a band-limited process are tied by only a few directions, however long they are.
 */
export function walkSegments(nodeRows: Matrix[], innovationRank: number, stateRank: number): Step[] {
  const steps: Step[] = [];
  let stateResponses = new Matrix(stateRank, nodeRows.length * TERMS);
  for (const { segmentIndex, directions } of latestDraws(nodeRows, innovationRank)) {
    const count = Math.max(1, Math.ceil(directions.rows.rows / innovationRank));
    for (let part = 0; part < count; part++) {
      const innovation = someOf(directions, part * innovationRank, innovationRank);
      const completes = part === count - 1;
      const responses = Matrix.stack([stateResponses, innovation.responses]);
      const firstAhead = completes ? segmentIndex + 1 : segmentIndex;
      const transition = rankByPower(responses, firstAhead, nodeRows.length).vectors.rowRange(0, stateRank);
      const atNodes = responses.adjoint().rowRange(segmentIndex * TERMS, TERMS);
      steps.push({ segmentIndex, completes, innovation: innovation.rows, atNodes, transition });
      stateResponses = transition.times(responses);
    }
  }
  return steps;
}

/**
 * What each segment draws. Going backwards, a segment takes the directions that no earlier one needs.
 * Gram-Schmidt going forwards would normalise tiny remainders, whose power lies anywhere, and the state would grow.
 */
function latestDraws(
  nodeRows: Matrix[],
  usualCount: number,
): { segmentIndex: number; directions: Directions }[] {
  const { local, outside } = localBasis(nodeRows);
  const draws = [];
  let undecided = outside;
  for (let segmentIndex = nodeRows.length - 1; segmentIndex > 0; segmentIndex--) {
    const rows = Matrix.stack([undecided.rows, local[segmentIndex].rows]);
    const responses = Matrix.stack([undecided.responses, local[segmentIndex].responses]);
    const { values, vectors } = rankByPower(responses, 1, segmentIndex);
    const ranked = { rows: vectors.times(rows), responses: vectors.times(responses) };
    const unneeded = values.filter((power) => power <= TOLERANCE * TOLERANCE).length;
    // One or two too many are cheaper to draw a little early than in a step of their own.
    const count = segmentIndex > 1 && unneeded <= usualCount + 2 ? Math.min(unneeded, usualCount) : unneeded;
    undecided = someOf(ranked, 0, values.length - count);
    draws.unshift({ segmentIndex, directions: someOf(ranked, values.length - count, count) });
  }
  return draws;
}

/** Well-conditioned directions that each lie in one segment, and the few more that reach in from outside the window. */
function localBasis(nodeRows: Matrix[]): { local: Directions[]; outside: Directions } {
  const rest = Matrix.stack(nodeRows);
  const take = (rows: Matrix): Directions => ({ rows, responses: rest.removeSpanOf(rows).adjoint() });
  const local = nodeRows.map((_, index) => take(spanningRows(rest.rowRange(index * TERMS, TERMS), DISTINCT)));
  return { local, outside: take(spanningRows(rest, TOLERANCE / 4)) };
}

/** Combinations of the directions, by their power over some segments. */
function rankByPower(responses: Matrix, firstSegment: number, endSegment: number): ReturnType<typeof eigen> {
  const within = responses
    .adjoint()
    .rowRange(firstSegment * TERMS, (endSegment - firstSegment) * TERMS)
    .adjoint();
  return eigen(within.timesAdjoint(within));
}

function someOf({ rows, responses }: Directions, first: number, count: number): Directions {
  return { rows: rows.rowRange(first, count), responses: responses.rowRange(first, count) };
}
