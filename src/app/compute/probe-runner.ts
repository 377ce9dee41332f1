import { messageOf } from "../../common/errors";
import type { PointM } from "../../common/units";
import type { EngineChoice } from "../../engines/engine";
import type { Scenario } from "../../scenario/schema";
import type { PointResult } from "../../study/results";
import { Store } from "../state/store";
import type { Compute } from "./client";
import { Newest } from "./newest";
import { probeScenario } from "./passes";

interface Probe {
  /** While `running`, this is the result before the last change. */
  result: PointResult | null;
  running: boolean;
  fraction: number;
  failure: string;
}

const NO_PROBE: Probe = { result: null, running: false, fraction: 0, failure: "" };

/** Computes the probed point of the newest request. */
export class ProbeRunner extends Store<Probe> {
  readonly #compute: Compute;
  readonly #newest = new Newest();
  /** Runs the last request again. */
  resume = (): void => {};

  constructor(compute: Compute) {
    super(NO_PROBE);
    this.#compute = compute;
  }

  run(scenario: Scenario, engine: EngineChoice, atM: PointM): void {
    this.resume = () => this.run(scenario, engine, atM);
    this.update({ running: true, fraction: 0, failure: "" });
    this.#newest.run(
      async (signal) => {
        const result = await this.#compute.call(
          "point",
          { scenario: probeScenario(scenario), engine, atM },
          { signal, onProgress: ({ fraction }) => this.update({ fraction }) },
        );
        signal.throwIfAborted();
        this.update({ result, running: false });
      },
      (error) => this.clear(messageOf(error)),
    );
  }

  cancel(): void {
    if (this.state.running) this.clear("The probe was cancelled.");
  }

  clear(failure = ""): void {
    this.#newest.abort();
    this.update({ ...NO_PROBE, failure });
  }
}
