import { RecentCache } from "../../common/recent-cache";
import { isClusters, type RangingModel } from "../../ranging/model";
import { type ReducedModel, reducedModel, suitsHead } from "../../ranging/reduced/reduced-model";
import { drawnBlocks, scanModel, scanWork } from "../../ranging/scan/scan-model";
import type { LinkRun } from "../engine";
import { type FlatModel, flatModel } from "./flat-model";
import { flatScan } from "./flat-scan";
import { headSource } from "./head-source";
import { scanSource } from "./scan-source";

/** A step costs as much again for this many blocks of gains. */
const GAIN_BLOCKS_PER_STEP = 8;

/** A kernel and its arguments, for those trials of some links that earlier programs left undecided. */
export interface Program {
  /** Equal for equal sources. */
  name: string;
  source(inWebGl: boolean): string;
  /** Indices into the block's links. */
  links: number[];
  values: Float32Array;
  stepCount: number;
  stepLength: number;
  gainBlocks: number;
  /** The cost of a trial, against one that ends in the head. */
  stepsPerTrial: number;
}

const flatModels = new RecentCache<FlatModel>(8);

/** Each link runs on the kernel that `webgpu` would choose. */
export function programsFor(model: RangingModel, runs: LinkRun[]): Program[] {
  const reduced = reducedModel(model);
  const isStrong = runs.map(({ sinrDb }) => reduced !== undefined && suitsHead(model, reduced, sinrDb));
  const [strong, others] = [true, false].map((kind) =>
    [...runs.keys()].filter((link) => isStrong[link] === kind),
  );
  return [
    ...(reduced && strong.length > 0 ? headPrograms(model, reduced, strong) : []),
    ...(others.length > 0 ? [scanProgram(model, others)] : []),
  ];
}

/** The head decides most trials. The others then start again, side by side, and take every step. */
function headPrograms(model: RangingModel, reduced: ReducedModel, links: number[]): Program[] {
  const flat = flatModels.obtain(model.id, () => flatModel(model, reduced));
  return [...new Set([1, flat.stepCount])].map((stepCount) => ({
    ...flat,
    name: `head ${flat.isComplex}`,
    source: (inWebGl) => headSource({ isComplex: flat.isComplex, inWebGl }),
    links,
    stepCount,
    stepsPerTrial: 1 + (stepCount - 1) * (1 + flat.gainBlocks / GAIN_BLOCKS_PER_STEP),
  }));
}

function scanProgram(model: RangingModel, links: number[]): Program {
  const scan = scanModel(model);
  const variant = {
    estimator: model.estimator,
    isPeriodic: scan.periodBlocks > 0,
    isShort: scan.isShort,
    tapCount: scan.tapCount,
    hasClusters: isClusters(model.channel),
  };
  return {
    name: JSON.stringify(variant),
    source: (inWebGl) => scanSource({ ...variant, inWebGl }),
    links,
    values: flatScan(scan),
    stepCount: drawnBlocks(scan.window),
    stepLength: scan.periodBlocks,
    gainBlocks: 0,
    stepsPerTrial: scanWork(scan),
  };
}
