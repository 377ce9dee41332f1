import { InputError, listChoices, quote } from "../common/errors";
import { openAutoEngine } from "./auto-engine";
import { ENGINE_NAMES, type Engine, type EngineChoice, type EngineName } from "./engine";

/** Each is loaded only when it is used. */
const OPENERS: Record<EngineName, () => Promise<Engine>> = {
  webgpu: async () => (await import("./webgpu/webgpu-engine")).openWebGpuEngine(),
  gpujs: async () => (await import("./gpujs/gpujs-engine")).openGpuJsEngine(),
  reference: async () => (await import("./reference/reference-engine")).openReferenceEngine(),
};

/**
 * Opens an engine, to be closed after use. One that is asked for by name and is not there is an `EngineError`.
 * `auto` takes the first that is there and whose kernels compile, and its `info.notice` says why it is not a faster one.
 */
export async function openEngine(choice: EngineChoice = "auto"): Promise<Engine> {
  if (choice === "auto") return openAutoEngine(ENGINE_NAMES.map((name) => OPENERS[name]));
  if (ENGINE_NAMES.includes(choice)) return OPENERS[choice]();
  throw new InputError(
    `engine: ${quote(choice)} is not valid. Use ${listChoices(["auto", ...ENGINE_NAMES])}.`,
  );
}
