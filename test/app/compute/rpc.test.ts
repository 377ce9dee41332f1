import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { WorkerClient } from "../../../src/app/compute/rpc";
import { EngineError, InputError } from "../../../src/common/errors";

function clientWithSilentWorkers() {
  const workers = [];
  const client = new WorkerClient(() => {
    const sent = [];
    workers.push({ sent, postMessage: (message) => sent.push(message), terminate: vi.fn() });
    return workers.at(-1);
  });
  return { client, workers };
}

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

describe("a worker client", () => {
  it("keeps wrong input apart from other failures", async () => {
    const { client, workers } = clientWithSilentWorkers();
    const calls = [client.call("a", 1), client.call("b", 2)];
    workers[0].onmessage({ data: { kind: "failure", id: 0, wrongInput: true, message: "rb" } });
    workers[0].onerror({ message: "crashed" });
    await expect(calls[0]).rejects.toBeInstanceOf(InputError);
    await expect(calls[1]).rejects.toBeInstanceOf(EngineError);
  });

  it.each([
    ["keeps a worker that hears an abort", true, 1],
    ["replaces a worker that does not, and asks the new one for what is still wanted", false, 2],
  ])("%s", async (_, hears, workerCount) => {
    const { client, workers } = clientWithSilentWorkers();
    const controller = new AbortController();
    const aborted = client.call("old", 1, { signal: controller.signal });
    controller.abort();
    await expect(aborted).rejects.toMatchObject({ name: "AbortError" });
    const wanted = client.call("new", 2);
    if (hears) workers[0].onmessage({ data: { kind: "aborted", id: 0 } });
    vi.runAllTimers();
    expect(workers).toHaveLength(workerCount);
    expect(workers[0].terminate).toHaveBeenCalledTimes(workerCount - 1);
    const { id, name } = workers.at(-1).sent.at(-1);
    workers.at(-1).onmessage({ data: { kind: "result", id, result: name } });
    expect(await wanted).toBe("new");
  });
});
