import type { Engine, EngineChoice } from "./engine";
import { openReferenceEngine } from "./reference/reference-engine";

export async function openEngine(_choice: EngineChoice = "auto"): Promise<Engine> {
  return openReferenceEngine();
}
