import { WorkerClient } from "./rpc";
import type { Services } from "./worker";

export type Compute = Pick<WorkerClient<Services>, "call">;

export function startCompute(): Compute {
  return new WorkerClient<Services>(
    () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
  );
}
