import { messageOf } from "../../common/errors";
import { type Grid, pointCount } from "../../common/grid";
import type { EngineChoice, EngineInfo } from "../../engines/engine";
import { propagationOf } from "../../propagation/settings";
import { scenarioGrid } from "../../scenario/layout";
import type { Scenario } from "../../scenario/schema";
import type { MapResult } from "../../study/results";
import { comparedBandwidths, type Panel } from "../state/comparisons";
import { Store } from "../state/store";
import type { Compute } from "./client";
import { MapCache } from "./map-cache";
import { Newest } from "./newest";
import { coarseScenario, passesOf } from "./passes";
import { ProgressMeter, type RunProgress } from "./progress-meter";

interface MapRequest {
  panels: Panel[];
  engine: EngineChoice;
  /** Whether to find, after the maps, each panel's median error at every bandwidth. */
  bandwidthCurves: boolean;
}

export interface PanelMap extends Panel {
  /** Of the finished map, which a preview is stretched to. */
  grid: Grid;
  map?: MapResult;
  /** A `stale` map is the one before the last change, kept until the first pass so that the stage does not blink. */
  quality: "none" | "stale" | "preview" | "final";
  /** From coarse maps, in the order of `comparedBandwidths`. */
  mediansByBandwidthM: (number | null)[];
}

interface Maps {
  panels: PanelMap[];
  status: "idle" | "running" | "done" | "cancelled" | "failed";
  failure: string;
  engine: EngineInfo | null;
  progress: RunProgress;
}

interface Job {
  scenario: Scenario;
  /** Jobs of one round cost about the same per point. */
  round: number;
  deliver: (map: MapResult) => void;
}

/** Computes the maps of the newest request, all panels coarsely before any finely. */
export class MapRunner extends Store<Maps> {
  readonly #compute: Compute;
  readonly #cache = new MapCache();
  readonly #newest = new Newest();
  #request: MapRequest | undefined;

  constructor(compute: Compute) {
    super({ panels: [], status: "idle", failure: "", engine: null, progress: new ProgressMeter(1).read() });
    this.#compute = compute;
  }

  run(request: MapRequest): void {
    const engine = request.engine === this.#request?.engine ? this.state.engine : null;
    this.#request = request;
    this.#newest.abort();
    const panels = request.panels.map((panel, index) => this.#startingPoint(panel, index, request));
    this.update({ panels, engine, status: "running", failure: "", progress: new ProgressMeter(1).read() });
    this.#newest.run(
      (signal) => this.#work(request, signal),
      (error) => this.#stop("failed", messageOf(error)),
    );
  }

  /** Runs the last request again, but for the maps that it finished. */
  resume(): void {
    if (this.#request) this.run(this.#request);
  }

  cancel(): void {
    this.#newest.abort();
    if (this.state.status === "running") this.#stop("cancelled");
  }

  /** Leaves the engine to other work until `resume`. */
  pause(): void {
    this.#newest.abort();
    if (this.state.status === "running") this.#stop("idle");
  }

  #stop(status: Maps["status"], failure = ""): void {
    const panels = this.state.panels.map((panel) => (panel.quality === "stale" ? emptyPanel(panel) : panel));
    this.update({ panels, status, failure });
  }

  #startingPoint(panel: Panel, index: number, { panels, engine }: MapRequest): PanelMap {
    const map = this.#cache.get(panel.scenario, engine);
    if (map && readsAlike(map.scenario, panel.scenario))
      return { ...emptyPanel(panel), map, quality: "final" };
    const before = this.state.panels.length === panels.length ? this.state.panels[index] : undefined;
    if (!before?.map || before.label !== panel.label || isElsewhere(before.map.scenario, panel.scenario))
      return emptyPanel(panel);
    return { ...emptyPanel(panel), map: before.map, grid: before.grid, quality: "stale" };
  }

  async #work(request: MapRequest, signal: AbortSignal): Promise<void> {
    const jobs = [...this.#mapJobs(request), ...(request.bandwidthCurves ? this.#curveJobs(request) : [])];
    const works = jobs.map(({ scenario }) => pointCount(scenarioGrid(scenario)));
    const meter = new ProgressMeter(works.reduce((sum, work) => sum + work, 0));
    if (!this.state.engine) {
      const engine = await this.#compute.call("engineInfo", request.engine, { signal });
      signal.throwIfAborted();
      this.update({ engine });
    }
    for (const [index, { scenario, round, deliver }] of jobs.entries()) {
      if (round !== jobs[index - 1]?.round) meter.restartPace();
      let trials = 0;
      const map = await this.#obtain(scenario, request.engine, signal, (progress) => {
        trials = progress.trials;
        this.update({ progress: meter.read(works[index], progress) });
      });
      signal.throwIfAborted();
      meter.finishJob(works[index], trials);
      deliver(map);
      // A follower may have answered with a newer request.
      signal.throwIfAborted();
    }
    this.update({ status: "done", progress: meter.read() });
  }

  #mapJobs({ panels, engine }: MapRequest): Job[] {
    const jobs = panels.flatMap(({ scenario }, index) => {
      if (this.state.panels[index].quality === "final") return [];
      const known = this.#cache.get(scenario, engine)?.errorMByPercentile.has(scenario.percentile);
      const grid = scenarioGrid(scenario);
      return (known ? [scenario] : passesOf(scenario)).map((pass, round): Job => {
        const quality = pass === scenario ? "final" : "preview";
        return { scenario: pass, round, deliver: (map) => this.#change(index, { map, grid, quality }) };
      });
    });
    return jobs.sort((a, b) => a.round - b.round);
  }

  #curveJobs({ panels }: MapRequest): Job[] {
    return panels.flatMap(({ scenario }, index) =>
      comparedBandwidths(scenario).map(({ rb }): Job => {
        const deliver = ({ summary }: MapResult): void => {
          const earlier = this.state.panels[index].mediansByBandwidthM;
          this.#change(index, { mediansByBandwidthM: [...earlier, summary.errorM.median] });
        };
        return { scenario: coarseScenario({ ...scenario, rb }), round: -1, deliver };
      }),
    );
  }

  async #obtain(
    scenario: Scenario,
    engine: EngineChoice,
    signal: AbortSignal,
    onProgress: (progress: { fraction: number; trials: number }) => void,
  ): Promise<MapResult> {
    const known = this.#cache.get(scenario, engine);
    if (known && readsAlike(known.scenario, scenario)) return known;
    const reread =
      known?.errorMByPercentile.has(scenario.percentile) &&
      (await this.#compute.call("reread", { map: known, scenario }, { signal }));
    const map = reread || (await this.#compute.call("map", { scenario, engine }, { signal, onProgress }));
    this.#cache.put(
      map,
      engine,
      this.state.panels.map((panel) => panel.map),
    );
    return map;
  }

  #change(index: number, changes: Partial<PanelMap>): void {
    this.update({ panels: this.state.panels.with(index, { ...this.state.panels[index], ...changes }) });
  }
}

function emptyPanel({ label, scenario }: Panel): PanelMap {
  return { label, scenario, grid: scenarioGrid(scenario), quality: "none", mediansByBandwidthM: [] };
}

/** The map of another place must not stand in for the one that is awaited. */
function isElsewhere(a: Scenario, b: Scenario): boolean {
  const place = (some: Scenario): string => JSON.stringify([some.origin, propagationOf(some)?.hallM]);
  return place(a) !== place(b);
}

function readsAlike(a: Scenario, b: Scenario): boolean {
  return a.percentile === b.percentile && a.targetM === b.targetM;
}
