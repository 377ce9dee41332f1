import { RecentCache } from "../../common/recent-cache";
import { principalRows, spanningRows } from "../decompositions";
import { Matrix } from "../matrix";
import { isClusters, noiseFloor, type RangingModel, type TappedModel } from "../model";
import { coefficientsFromNodes, nodesM, planSegments, type Segment, TERMS } from "./segments";
import { walkSegments } from "./state-space";
import { ToneSpace } from "./tone-space";

/** Kernels work on blocks of four complex numbers. */
export const BLOCK = 4;
export const HEAD_RANK = 2 * BLOCK;
export const STATE_RANK = 3 * BLOCK;

const COEFFICIENTS_FROM_NODES = coefficientsFromNodes(TERMS);
const GAIN_TOLERANCE = 1e-4;
/** LTE's widest band, and the window of its longest channel in units of 1/B. */
const MOST_TONES = 1200;
const LONGEST_WINDOW = 101;
/** The head is the quicker kernel up to this share of undecided trials, or this many stages for the average trial. */
const MOST_UNDECIDED_SHARE = 0.04;
const MOST_MEAN_STAGES = 0.5;

/**
 * For `first-peak`: R as a few Gaussians times small matrices, the same for every SINR.
 *
 * Over the first segment R has 8 independent coordinates, each `signalPowers` + floor strong: the `head`.
 * Most first peaks lie there. Each later stage adds 4 coordinates, the `innovation`: fresh noise, plus
 * the signal of the channel's `gains`. These are unit Gaussians; the first 8 are what the head's signal was made of.
 * What later segments need of earlier innovations is carried in a `state`.
 */
export interface ReducedModel {
  isComplex: boolean;
  /** For a tap that does not fade: its part of the first coordinate. The first gain is then 1. Otherwise 0. */
  fixedAmplitude: number;
  signalPowers: number[];
  head: { segment: Segment; polynomial: Matrix };
  stages: Stage[];
  /** A whole number of blocks. */
  gainCount: number;
}

export interface Stage {
  segment: Segment;
  /** The innovation's signal from the gains. */
  signal: Matrix;
  /** The segment's coefficients from (head, state, innovation). */
  polynomial: Matrix;
  /** The next state from (state, innovation). */
  transition: Matrix;
}

const reducedModels = new RecentCache<ReducedModel>(32);

/** Undefined for a model that has no reduced form, or one that would take seconds to find. */
export function reducedModel(model: RangingModel): ReducedModel | undefined {
  const { estimator, channel, tones, windowM, resolutionM } = model;
  if (estimator !== "first-peak" || isClusters(channel)) return undefined;
  const isRician = channel.fixedPower > 0 && channel.fixedPower < 1;
  const isTooLarge = tones.length > MOST_TONES || windowM[1] > LONGEST_WINDOW * resolutionM;
  if (isRician || isTooLarge) return undefined;
  return reducedModels.obtain(model.id, () => reduce({ ...model, channel }));
}

/** Whether the head decides nearly all trials at this SINR. Otherwise the scan is quicker than the stages. */
export function suitsHead(model: RangingModel, reduced: ReducedModel, sinrDb: number): boolean {
  return (
    undecidedShare(model, reduced, sinrDb) <=
    Math.max(MOST_UNDECIDED_SHARE, MOST_MEAN_STAGES / reduced.stages.length)
  );
}

/** Roughly, the share of trials that go on to the stages: those with no head coordinate above the threshold. */
export function undecidedShare(model: RangingModel, reduced: ReducedModel, sinrDb: number): number {
  if (reduced.stages.length === 0) return 0;
  const floor = noiseFloor(model, sinrDb);
  let share = 1;
  for (const power of reduced.signalPowers) {
    const exponent = (model.threshold * floor) / (power + Number.MIN_VALUE);
    share *= 1 - Math.exp(-exponent);
  }
  return share;
}

function reduce(model: TappedModel): ReducedModel {
  const space = new ToneSpace(model);
  const segments = planSegments(model);
  const nodeRows = segments.map((segment) => space.steering(nodesM(segment)));

  // In these directions the signal is uncorrelated, and the noise is white in any.
  const span = principalRows(nodeRows[0]).directions.rowRange(0, HEAD_RANK);
  const { powers, rotation, directions: headGains } = principalRows(span.timesAdjoint(space.paths));
  const headDirections = rotation.times(span);
  // What the head explains leaves the rows here; the stages draw the rest.
  const headResponses = nodeRows.map((rows) => rows.removeSpanOf(headDirections));

  const steps = walkSegments(nodeRows, BLOCK, STATE_RANK);
  const signals = steps.map(({ innovation }) => innovation.timesAdjoint(space.paths));
  const gains = extendGains(headGains, signals);
  const stages = steps.map(
    ({ segmentIndex, completes, atNodes, transition }, index): Stage => ({
      segment: completes ? segments[segmentIndex] : { ...segments[segmentIndex], groups: 0 },
      signal: signals[index].timesAdjoint(gains),
      polynomial: COEFFICIENTS_FROM_NODES.times(sideBySide(headResponses[segmentIndex], atNodes)),
      transition,
    }),
  );

  const fades = model.channel.fixedPower < 1;
  return {
    isComplex: space.isComplex,
    fixedAmplitude: fades ? 0 : Math.sqrt(powers[0]),
    signalPowers: fades ? powers : powers.map(() => 0),
    head: { segment: segments[0], polynomial: COEFFICIENTS_FROM_NODES.times(headResponses[0]) },
    stages,
    gainCount: gains.rows,
  };
}

/** The head's gains, and as many more as the later signals need. */
function extendGains(headGains: Matrix, signals: Matrix[]): Matrix {
  const beyondHead = Matrix.stack([new Matrix(1, headGains.columns), ...signals]);
  beyondHead.removeSpanOf(headGains);
  const gains = Matrix.stack([headGains, spanningRows(beyondHead, GAIN_TOLERANCE)]);
  return gains.rowRange(0, BLOCK * Math.ceil(gains.rows / BLOCK));
}

function sideBySide(left: Matrix, right: Matrix): Matrix {
  return Matrix.stack([left.adjoint(), right.adjoint()]).adjoint();
}
