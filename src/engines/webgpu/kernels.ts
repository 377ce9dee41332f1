import blocks from "../../../shaders/blocks.wgsl?raw";
import channel from "../../../shaders/channel.wgsl?raw";
import fix from "../../../shaders/fix.wgsl?raw";
import head from "../../../shaders/head.wgsl?raw";
import histogram from "../../../shaders/histogram.wgsl?raw";
import lanes from "../../../shaders/lanes.wgsl?raw";
import layout from "../../../shaders/layout.wgsl?raw";
import noise from "../../../shaders/noise.wgsl?raw";
import peak from "../../../shaders/peak.wgsl?raw";
import pulses from "../../../shaders/pulses.wgsl?raw";
import quantiles from "../../../shaders/quantiles.wgsl?raw";
import random from "../../../shaders/random.wgsl?raw";
import reduced from "../../../shaders/reduced.wgsl?raw";
import robust from "../../../shaders/robust.wgsl?raw";
import samples from "../../../shaders/samples.wgsl?raw";
import scan from "../../../shaders/scan.wgsl?raw";
import solver from "../../../shaders/solver.wgsl?raw";
import stage from "../../../shaders/stage.wgsl?raw";
import trial from "../../../shaders/trial.wgsl?raw";
import { SOLVER_TOLERANCES } from "../../positioning/solver";
import { BIN_COUNT, BIN_SHIFT, FIRST_BIN } from "../../ranging/histogram";

/** The bins and the count of failures, padded to whole vec4u. */
export const HISTOGRAM_LENGTH = BIN_COUNT + 4;

export type Constants = Record<string, number | boolean>;

export interface Kernel {
  name: string;
  code: string;
  /** Values of the overrides that every use shares. */
  constants: Constants;
}

function kernel(name: string, ...sources: string[]): Kernel {
  return {
    name,
    code: [layout, histogram, ...sources].join("\n"),
    constants: { BIN_SHIFT, FIRST_BIN, BIN_COUNT, HISTOGRAM_LENGTH, ...SOLVER_TOLERANCES },
  };
}

export const HEAD_KERNEL = kernel("head", random, blocks, peak, trial, reduced, head);
export const STAGE_KERNEL = kernel("stage", random, blocks, peak, trial, reduced, stage);
export const SCAN_KERNEL = kernel("scan", random, peak, trial, pulses, channel, noise, samples, scan);
export const QUANTILES_KERNEL = kernel("quantiles", quantiles);
export const FIX_KERNEL = kernel("fix", random, lanes, solver, robust, fix);

/**
 * Makes each `override` a `const`, so that no pipeline is given constants. Safari refuses one that the entry point
 * does not use (WebKit bug 317110), and only a `const` can size a thread's array.
 */
export function withConstants(code: string, constants: Constants): string {
  return code.replace(/^override (\w+): (\w+);/gm, (_, name: string, type: string) => {
    if (!(name in constants)) throw new RangeError(`The override ${name} has no value.`);
    return `const ${name}: ${type} = ${constants[name]};`;
  });
}
