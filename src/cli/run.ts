import type { Engine, EngineChoice } from "../engines/engine";
import type { RunOptions } from "../study/results";
import { notify } from "./output";
import { withProgress } from "./progress";

/** Opens the engine, prints its notice, and closes it after the work. */
export async function withEngine<Result>(
  choice: EngineChoice,
  work: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  const { openEngine } = await import("../engines/open-engine");
  const engine = await openEngine(choice);
  const { notice } = engine.info;
  try {
    if (notice) notify(notice);
    return await work(engine);
  } finally {
    // `auto` may have gone on with another engine.
    if (engine.info.notice && engine.info.notice !== notice) notify(engine.info.notice);
    await engine.close();
  }
}

/**
 * One long call with an engine and progress. It needs no abort signal: outside `writeFiles` nothing handles Ctrl-C,
 * so the system ends the process at once, even in synchronous code.
 */
export function runStudy<Result>(
  label: string,
  choice: EngineChoice,
  work: (options: RunOptions & { engine: Engine }) => Promise<Result>,
): Promise<Result> {
  return withEngine(choice, (engine) => withProgress(label, (onProgress) => work({ engine, onProgress })));
}
