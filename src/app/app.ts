import { sampledScenario } from "../study/map/sampled";
import { type Compute, startCompute } from "./compute/client";
import { LimitsRunner } from "./compute/limits-runner";
import { MapRunner } from "./compute/map-runner";
import { ProbeRunner } from "./compute/probe-runner";
import { Improver } from "./improve/improver";
import { followHistory } from "./state/history";
import { Model } from "./state/model";
import { panelsOf } from "./state/panels";
import { watch } from "./state/store";

/** Everything but the views, which read these stores and call the model. */
export interface App {
  model: Model;
  compute: Compute;
  maps: MapRunner;
  probe: ProbeRunner;
  limits: LimitsRunner;
  improve: Improver;
}

export function startApp(): App {
  const compute = startCompute();
  const model = new Model();
  const runners = {
    maps: new MapRunner(compute),
    probe: new ProbeRunner(compute),
    limits: new LimitsRunner(compute),
  };
  const app = { model, compute, ...runners, improve: new Improver(model, compute) };
  followHistory(app.model);
  computeMaps(app);
  computeProbe(app);
  computeLimits(app);
  yieldToPlans(app);
  return app;
}

function computeMaps({ model: { workspace }, maps }: App): void {
  // The Paper and Performance tabs leave the maps as they are, so that a look at them costs no work.
  let asked: unknown[] = [];
  const inputs = (): unknown[] => {
    const { scenario, view, pins } = workspace.state;
    if (view.tab === "map") asked = [scenario, view.engine];
    if (view.tab === "compare")
      asked = [scenario, view.engine, view.compare, view.compare === "pinned" && pins];
    return asked;
  };
  watch([workspace], inputs, () => {
    if (asked.length === 0) return;
    const { tab, compare, engine } = workspace.state.view;
    const bandwidthCurves = tab === "compare" && compare !== "bandwidths";
    maps.run({ panels: panelsOf(workspace.state), engine, bandwidthCurves });
  });
}

/** A plan makes maps of its own, so the scenario's stops at its preview until the plan is applied or discarded. */
function yieldToPlans({ maps, improve }: App): void {
  const isPlanning = (): boolean => improve.state.progress !== null || improve.state.plan?.improved === true;
  watch(
    [improve, maps],
    () => [isPlanning(), maps.state.panels[0]?.quality],
    () => {
      if (isPlanning() && maps.state.panels[0]?.quality === "preview") maps.pause();
      else if (!isPlanning() && maps.state.status === "idle") maps.resume();
    },
  );
}

function computeProbe({ model: { workspace, session }, probe }: App): void {
  const inputs = (): unknown[] => {
    const { scenario, view } = workspace.state;
    const wanted = view.probe && view.tab === "map" && !session.state.draggedSite;
    return wanted ? [scenario, view.engine, String(view.probe)] : [];
  };
  watch([workspace, session], inputs, () => {
    const { scenario, view } = workspace.state;
    if (!view.probe || inputs().length === 0) probe.clear();
    else probe.run(scenario, view.engine, { xM: view.probe[0], yM: view.probe[1] });
  });
}

function computeLimits({ model: { workspace, session }, maps, probe, limits }: App): void {
  const isWanted = (): boolean => limits.state.isWanted && workspace.state.view.tab === "map";
  const isProbed = (): boolean => workspace.state.view.probe !== null;
  const isBusy = (): boolean =>
    session.state.draggedSite !== null ||
    (isProbed() ? probe.state.running : maps.state.status === "running");
  const subject = (): unknown => (isProbed() ? probe.state.result : maps.state.status === "done");
  // The bars of the area must never stand for a point's, or the other way round.
  watch(
    [workspace],
    () => [isProbed()],
    () => limits.clear(),
  );
  watch(
    [workspace, session, maps, probe, limits],
    () => (isWanted() ? [workspace.state.scenario, isProbed(), isBusy() || subject(), isBusy()] : []),
    () => {
      const { scenario, view } = workspace.state;
      const { result: point } = probe.state;
      if (isWanted() && isBusy()) limits.wait();
      else if (!isWanted() || !subject()) limits.clear();
      else limits.run(isProbed() && point ? { point } : { scenario: sampledScenario(scenario) }, view.engine);
    },
  );
}
