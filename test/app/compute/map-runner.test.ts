import { setImmediate } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { MapRunner } from "../../../src/app/compute/map-runner";
import { coarseScenario, passesOf } from "../../../src/app/compute/passes";
import { ProgressMeter } from "../../../src/app/compute/progress-meter";
import { panelsOf } from "../../../src/app/state/panels";
import { EngineError } from "../../../src/common/errors";
import { readShareUrl } from "../../../src/formats/share-url";
import { packPolygons } from "../../../src/propagation/buildings/packing";
import { scenarioGrid } from "../../../src/scenario/layout";
import { parseScenario } from "../../../src/scenario/parse";

/** A runner whose worker answers only when the test says so, and takes no notice of aborts. */
function scriptedRunner() {
  const calls = [];
  const call = (name, args) =>
    name === "engineInfo"
      ? Promise.resolve({ name: args })
      : new Promise((resolve, reject) => {
          const { scenario } = args;
          const map = {
            scenario,
            grid: scenarioGrid(scenario),
            errorMByPercentile: new Map([
              [67, []],
              [90, []],
            ]),
          };
          calls.push({
            label: `${name} ${scenario.rb} RB ${map.grid.stepM} m`,
            answer: () => resolve(map),
            reject,
          });
        });
  const runner = new MapRunner({ call });
  const ask = (hash: string) => {
    const workspace = readShareUrl(hash);
    runner.run({ panels: panelsOf(workspace), engine: workspace.view.engine, bandwidthCurves: false });
    return setImmediate();
  };
  const answer = (index: number) => setImmediate(calls[index].answer());
  const finish = async () => {
    while (runner.state.status === "running") await answer(calls.length - 1);
  };
  const shown = () => runner.state.panels.map(({ quality, map }) => `${quality} ${map?.scenario.rb}`).join();
  return { runner, calls, ask, answer, finish, shown };
}

describe("the map runner", () => {
  it("shows every panel coarsely before any finely", async () => {
    const { calls, ask, finish } = scriptedRunner();
    await ask("#v=1&tab=compare");
    await finish();
    const expected = [40, 10].flatMap((stepM) =>
      [6, 15, 25, 50, 75, 100].map((rb) => `map ${rb} RB ${stepM} m`),
    );
    expect(calls.map(({ label }) => label)).toEqual(expected);
  });

  it("never lets an older answer replace a newer one", async () => {
    const { runner, calls, ask, answer, finish, shown } = scriptedRunner();
    await ask("#v=1&rb=15");
    await ask("#v=1&rb=25");
    await ask("#v=1&rb=50");
    await finish();
    await answer(0);
    await setImmediate(calls[1].reject(new EngineError("too late")));
    expect(shown()).toBe("final 50");
    expect(runner.state.status).toBe("done");
  });

  it("computes nothing for a map that it has, and only rereads it for another percentile", async () => {
    const { calls, ask, finish, shown } = scriptedRunner();
    for (const hash of ["", "#v=1&rb=25", "", "#v=1&percentile=90"]) {
      await ask(hash);
      await finish();
    }
    expect(calls.slice(4).map(({ label }) => label)).toEqual(["reread 6 RB 10 m"]);
    await ask("#v=1&engine=reference");
    expect(shown()).toBe("stale 6");
  });

  it("keeps the preview when cancelled, and resumes from it", async () => {
    const { runner, calls, ask, answer, finish, shown } = scriptedRunner();
    await ask("");
    await answer(0);
    runner.cancel();
    expect([runner.state.status, shown()]).toEqual(["cancelled", "preview 6"]);
    await setImmediate(runner.resume());
    await finish();
    expect(calls.slice(2).map(({ label }) => label)).toEqual(["map 6 RB 10 m"]);
  });

  it("shows a failure in place of the map of an earlier scenario", async () => {
    const { runner, calls, ask, finish, shown } = scriptedRunner();
    await ask("");
    await finish();
    await ask("#v=1&rb=25");
    await setImmediate(calls.at(-1).reject(new EngineError("Out of memory.")));
    expect(runner.state).toMatchObject({ status: "failed", failure: "Out of memory." });
    expect(shown()).toBe("none undefined");
  });
});

describe("passes", () => {
  it.each([
    [{}, ["40 null", "10 null"]],
    [{ trials: 1e7 }, ["40 20000", "10 20000", "10 10000000"]],
    [{ metric: "fix", method: "per-point" }, ["160 null", "40 null", "10 null"]],
    [{ preset: "umi", trials: 500 }, ["16 10", "4 50", "4 500"]],
    [{ estimator: "leading-peak" }, ["40 2000", "10 2000", "10 null"]],
    [{ stepM: 100 }, ["100 null"]],
    [{ stepM: 1000, trials: 1e7 }, ["1000 20000", "1000 10000000"]],
  ])("of %j have the steps and trials %j", (input, expected) => {
    const passes = passesOf(parseScenario(input));
    expect(passes.map((pass) => `${scenarioGrid(pass).stepM} ${pass.trials}`)).toEqual(expected);
  });

  it("stop short of a grid that misses the region", () => {
    const region = packPolygons([{ ringsM: [[5, 5, 25, 5, 25, 25, 5, 25]], heightM: 0 }]);
    expect(passesOf(parseScenario({ region, areaM: [-1000, -800, 1000, 800], stepM: 10 }))).toHaveLength(1);
  });

  it("give a curve's points the trials that their percentile needs", () => {
    expect(coarseScenario(parseScenario({ preset: "umi" }))).toMatchObject({ stepM: 16, trials: 160 });
  });
});

describe("the progress meter", () => {
  it("tells the time left from the pace of the present round alone", () => {
    let nowMs = 0;
    const meter = new ProgressMeter(1100, () => nowMs);
    nowMs = 9000;
    meter.finishJob(100, 7);
    meter.restartPace();
    expect(meter.read().leftS).toBeNull();
    nowMs = 11_000;
    expect(meter.read(1000, { fraction: 0.25, trials: 3 })).toEqual({
      fraction: 350 / 1100,
      trials: 10,
      elapsedS: 11,
      leftS: 6,
    });
  });
});
