import { GPU } from "gpu.js";
import { EngineError } from "../../common/errors";
import { ARGUMENT_TYPES, ROW_LENGTH, SPREAD } from "./kernel-source";
import { FOLD_GLSL } from "./random-source";

/** Takes the arguments of `ARGUMENT_TYPES`, and gives the rows of errors. */
export type TrialKernel = (...values: (Float32Array | number)[]) => Promise<Float32Array[]>;

/** Where gpu.js runs its kernels. */
export interface Backend {
  device: string;
  hardware: boolean;
  /** How many steps of trials it takes in about a tenth of a second. */
  stepsPerDispatch: number;
  createKernel(source: (inWebGl: boolean) => string): TrialKernel;
  close(): Promise<void>;
}

const SOFTWARE_RENDERER = /swiftshader|llvmpipe|softpipe|software|basic render/i;

const KERNEL_SETTINGS = {
  output: [ROW_LENGTH, SPREAD * SPREAD],
  argumentTypes: ARGUMENT_TYPES,
  returnType: "Number",
  dynamicArguments: true,
  precision: "single",
  // The blocks of the longest window.
  loopMaxIterations: 10_000,
} as const;

function createKernel(gpu: GPU, source: string, settings: object): TrialKernel {
  // The library's types know neither kernels given as text nor the asynchronous mode.
  const create = gpu.createKernel.bind(gpu) as unknown as (source: string, settings: object) => TrialKernel;
  return create(source, { ...KERNEL_SETTINGS, ...settings });
}

export function openWebAssembly(): Backend {
  if (!GPU.isWebAssemblySupported)
    throw new EngineError("The gpujs engine needs WebAssembly, which is off here.");
  const gpu = new GPU({ mode: "webasm" });
  const canShare = typeof SharedArrayBuffer === "function";
  const threads = canShare ? Math.min(coreCount(), SPREAD) : 1;
  return {
    device: `WebAssembly, ${threads} ${threads === 1 ? "thread" : "threads"}`,
    hardware: false,
    stepsPerDispatch: 2 ** 17 * threads,
    createKernel: (source) => createKernel(gpu, source(false), { asyncMode: true, poolSize: threads }),
    close: () => gpu.destroy(),
  };
}

function coreCount(): number {
  // Node 20 has no navigator.
  return (
    globalThis.navigator?.hardwareConcurrency ??
    globalThis.process.getBuiltinModule("os").availableParallelism()
  );
}

/** Undefined unless WebGL2 can compute here. Software that stands in for a GPU is slower than WebAssembly. */
export function openWebGl(acceptsSoftware: boolean): Backend | undefined {
  if (typeof OffscreenCanvas === "undefined") return undefined;
  const canvas = new OffscreenCanvas(2, 2);
  const context = canvas.getContext("webgl2", { antialias: false, powerPreference: "high-performance" });
  if (!context?.getExtension("EXT_color_buffer_float")) return undefined;
  const unmasked = context.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL;
  const renderer = String(context.getParameter(unmasked ?? context.RENDERER));
  const hardware = !SOFTWARE_RENDERER.test(renderer);
  if (!hardware && !acceptsSoftware) return undefined;

  const gpu = new GPU({ mode: "webgl2", canvas, context });
  gpu.addNativeFunction("foldWord", FOLD_GLSL);
  return {
    device: `WebGL2 on ${renderer}`,
    hardware,
    stepsPerDispatch: 2 ** 20,
    createKernel(source) {
      const settings = { tactic: "precision", fixIntegerDivisionAccuracy: false };
      const kernel = createKernel(gpu, source(true), settings);
      return async (...values) => {
        const rows = await kernel(...values);
        // A failed draw reads back as zeros, often before the context knows that it is lost.
        if (rows[0].every((errorM) => errorM === 0)) throw new EngineError("its draw gave nothing");
        const error = context.getError();
        if (error !== context.NO_ERROR || context.isContextLost())
          throw new EngineError(`WebGL error ${error}`);
        return rows;
      };
    },
    close: () => gpu.destroy(),
  };
}
