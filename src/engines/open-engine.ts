import { EngineError, InputError, listChoices, quote } from "../common/errors";
import { ENGINE_NAMES, type Engine, type EngineChoice, type EngineName } from "./engine";

/** Each is loaded only when it is used. */
const OPENERS: Record<EngineName, () => Promise<Engine>> = {
  webgpu: async () => (await import("./webgpu/webgpu-engine")).openWebGpuEngine(),
  gpujs: async () => (await import("./gpujs/gpujs-engine")).openGpuJsEngine(),
  reference: async () => (await import("./reference/reference-engine")).openReferenceEngine(),
};

/**
 * Opens an engine, to be closed after use. One that is asked for by name and is not there is an `EngineError`.
 * `auto` takes the first that is there, and its `info.notice` says why it is not a faster one.
 */
export async function openEngine(choice: EngineChoice = "auto"): Promise<Engine> {
  if (choice === "auto") return openFirstAvailable();
  if (ENGINE_NAMES.includes(choice)) return OPENERS[choice]();
  throw new InputError(
    `engine: ${quote(choice)} is not valid. Use ${listChoices(["auto", ...ENGINE_NAMES])}.`,
  );
}

async function openFirstAvailable(): Promise<Engine> {
  const reasons: string[] = [];
  for (const name of ENGINE_NAMES) {
    try {
      const engine = await OPENERS[name]();
      if (reasons.length > 0) engine.info.notice = [...reasons, engine.info.notice ?? ""].join(" ").trim();
      return engine;
    } catch (error) {
      if (!(error instanceof EngineError)) throw error;
      reasons.push(error.message);
    }
  }
  throw new EngineError(reasons.join(" "));
}
