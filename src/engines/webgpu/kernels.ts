import blocks from "../../../shaders/blocks.wgsl?raw";
import fix from "../../../shaders/fix.wgsl?raw";
import head from "../../../shaders/head.wgsl?raw";
import histogram from "../../../shaders/histogram.wgsl?raw";
import lanes from "../../../shaders/lanes.wgsl?raw";
import layout from "../../../shaders/layout.wgsl?raw";
import peak from "../../../shaders/peak.wgsl?raw";
import quantiles from "../../../shaders/quantiles.wgsl?raw";
import random from "../../../shaders/random.wgsl?raw";
import solver from "../../../shaders/solver.wgsl?raw";
import stage from "../../../shaders/stage.wgsl?raw";
import trial from "../../../shaders/trial.wgsl?raw";
import { BIN_COUNT, BIN_SHIFT, FIRST_BIN } from "../../ranging/histogram";

/** The bins and the count of failures, padded to whole vec4u. */
export const HISTOGRAM_LENGTH = BIN_COUNT + 4;

export interface Kernel {
  name: string;
  code: string;
  /** Values of the overrides that every use shares. */
  constants: Record<string, number>;
}

function kernel(name: string, ...sources: string[]): Kernel {
  return {
    name,
    code: [layout, histogram, ...sources].join("\n"),
    constants: { BIN_SHIFT, FIRST_BIN, BIN_COUNT, HISTOGRAM_LENGTH },
  };
}

export const HEAD_KERNEL = kernel("head", random, blocks, peak, trial, head);
export const STAGE_KERNEL = kernel("stage", random, blocks, peak, trial, stage);
export const QUANTILES_KERNEL = kernel("quantiles", quantiles);
export const FIX_KERNEL = kernel("fix", lanes, solver, fix);
