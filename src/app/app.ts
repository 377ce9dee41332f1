import { type Compute, startCompute } from "./compute/client";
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
  improve: Improver;
}

export function startApp(): App {
  const compute = startCompute();
  const model = new Model();
  const runners = { maps: new MapRunner(compute), probe: new ProbeRunner(compute) };
  const app = { model, compute, ...runners, improve: new Improver(model, compute) };
  followHistory(app.model);
  computeMaps(app);
  computeProbe(app);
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
