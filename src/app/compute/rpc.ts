import { EngineError, InputError, messageOf } from "../../common/errors";
import type { Progress } from "../../study/results";

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

type Service<Args = never> = (args: Args, options: Required<CallOptions>) => unknown;
type Services = Record<string, Service>;

type Start = { kind: "start"; id: number; name: string; args: unknown };
type Request = Start | { kind: "abort"; id: number };
type Reply =
  | { kind: "progress"; id: number; progress: Progress }
  | { kind: "result"; id: number; result: unknown }
  | { kind: "failure"; id: number; wrongInput: boolean; message: string }
  | { kind: "aborted"; id: number };

const PROGRESS_INTERVAL_MS = 80;
/** A worker that does not hear an abort for this long is stuck in one long step, and is replaced. */
const ABORT_PATIENCE_MS = 8000;

/** In a worker: answers a `WorkerClient`'s calls. They may overlap. */
export function serve(services: Services): void {
  const running = new Map<number, AbortController>();
  const reply = (message: Reply): void => postMessage(message);

  async function run({ id, name, args }: Start): Promise<void> {
    const controller = new AbortController();
    running.set(id, controller);
    let reportedAtMs = -Infinity;
    const onProgress = (progress: Progress): void => {
      if (progress.fraction < 1 && performance.now() - reportedAtMs < PROGRESS_INTERVAL_MS) return;
      reportedAtMs = performance.now();
      reply({ kind: "progress", id, progress });
    };
    try {
      const result = await (services[name] as Service<unknown>)(args, {
        signal: controller.signal,
        onProgress,
      });
      reply({ kind: "result", id, result });
    } catch (error) {
      reply({ kind: "failure", id, wrongInput: error instanceof InputError, message: messageOf(error) });
    }
    running.delete(id);
  }

  addEventListener("message", ({ data }: MessageEvent<Request>) => {
    if (data.kind === "start") return void run(data);
    running.get(data.id)?.abort();
    reply({ kind: "aborted", id: data.id });
  });
}

interface Call extends CallOptions {
  request: Start;
  resolve: (result: unknown) => void;
  reject: (reason: unknown) => void;
}

/** In the page: calls the services of a worker. An aborted call rejects at once and reports nothing more. */
export class WorkerClient<Offered extends Services> {
  readonly #spawn: () => Worker;
  readonly #calls = new Map<number, Call>();
  #worker: Worker | undefined;
  #nextId = 0;
  #watchdog: ReturnType<typeof setTimeout> | undefined;

  constructor(spawn: () => Worker) {
    this.#spawn = spawn;
  }

  call<Name extends keyof Offered & string>(
    name: Name,
    args: Parameters<Offered[Name]>[0],
    options: CallOptions = {},
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    const { signal } = options;
    const request: Start = { kind: "start", id: this.#nextId++, name, args };
    const abort = (): void => this.#abort(request.id, signal?.reason);
    return new Promise<unknown>((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener("abort", abort);
      this.#calls.set(request.id, { ...options, request, resolve, reject });
      this.#send(request);
    }).finally(() => signal?.removeEventListener("abort", abort)) as Promise<
      Awaited<ReturnType<Offered[Name]>>
    >;
  }

  /** Ends the worker. Calls under way reject with `reason`; a later call starts a new worker. */
  close(reason: unknown = new DOMException("The worker was closed.", "AbortError")): void {
    this.#terminate();
    for (const call of this.#calls.values()) call.reject(reason);
    this.#calls.clear();
  }

  #send(request: Request): void {
    if (!this.#worker) {
      this.#worker = this.#spawn();
      this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#receive(data);
      this.#worker.onerror = ({ message }) =>
        this.close(new EngineError(`The compute worker stopped: ${message ?? "its script did not load"}.`));
    }
    this.#worker.postMessage(request);
  }

  #receive(reply: Reply): void {
    this.#standDown();
    const call = this.#calls.get(reply.id);
    if (!call) return;
    if (reply.kind === "progress") call.onProgress?.(reply.progress);
    else this.#calls.delete(reply.id);
    if (reply.kind === "result") call.resolve(reply.result);
    if (reply.kind === "failure")
      call.reject(new (reply.wrongInput ? InputError : EngineError)(reply.message));
  }

  #abort(id: number, reason: unknown): void {
    this.#calls.get(id)?.reject(reason);
    if (!this.#calls.delete(id)) return;
    this.#send({ kind: "abort", id });
    this.#watchdog ??= setTimeout(() => {
      this.#terminate();
      for (const { request } of this.#calls.values()) this.#send(request);
    }, ABORT_PATIENCE_MS);
  }

  #standDown(): void {
    clearTimeout(this.#watchdog);
    this.#watchdog = undefined;
  }

  #terminate(): void {
    this.#standDown();
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
