import { describe, expect, it } from "vitest";
import { scenarioKey } from "../../src/scenario/key";
import { resolveScenario } from "../../src/scenario/layout";
import { parseScenario } from "../../src/scenario/parse";
import { inTitles } from "../../src/scenario/titles";
import { assumptions } from "../../src/study/assumptions";
import { diagnose } from "../../src/study/diagnosis";
import { ruleById, ruleShare, suitableRules } from "../../src/study/map/rules";
import { summariseMap } from "../../src/study/map/summary";
import { resultNotes, scenarioNotes } from "../../src/study/notes";
import { verdictOf } from "../../src/study/verdict";

const sitesWith = (cell = {}, more = {}) =>
  [0, 1, 2, 3].map((corner) => ({ xM: 400 * (corner % 2), yM: 300 * (corner >> 1), cells: [cell], ...more }));
const sites = sitesWith();

/** A map whose mapped points take these errors in turn, at every percentile. */
function mapOf(input, errorsM, verticalM?) {
  const { scenario, grid, mapped, sites } = resolveScenario(parseScenario(input));
  const layer = (valuesM) => {
    let turn = 0;
    return Float32Array.from({ length: grid.columns * grid.rows }, (_, point) =>
      mapped?.[point] === 0 ? Number.NaN : valuesM[turn++ % valuesM.length],
    );
  };
  const byPercentile = (valuesM) => new Map([67, 80, 90].map((percentile) => [percentile, layer(valuesM)]));
  const map = {
    ...{ scenario, grid, mapped, sites, errorM: layer(errorsM), errorMByPercentile: byPercentile(errorsM) },
    ...(verticalM && {
      verticalErrorM: layer(verticalM),
      verticalErrorMByPercentile: byPercentile(verticalM),
    }),
  };
  return { ...map, summary: summariseMap(map) };
}

describe("a verdict", () => {
  it("says how much of what area meets the goal, and that a median covers part of it", () => {
    const verdict = verdictOf(
      mapOf({ preset: "uma-lte", conditions: "field", sites }, [20, 30, 80, Number.NaN]),
    );
    expect(verdict.headline).toMatch(/^50% of the service area \(1.6 km²\) meets E911 handset-based/);
    expect(verdict.median).toMatch(/is 30 m, counting only the part that has a fix: 75%/);
    expect(verdict.basis).toMatch(/20 MHz of LTE, the model uma at 2 GHz and field conditions/);
  });

  it("is about the user's target in the user's hall", () => {
    const { headline, basis } = verdictOf(mapOf({ preset: "inf-dh", hallM: [80, 40, 10], targetM: 1 }, [2]));
    expect(headline).toBe("None of the hall (80 × 40 m) meets your target: 1 m at 90%.");
    expect(basis).toMatch(/ideal baseline and one random drop/);
  });
});

it.each([
  [{}, "e911-handset e911-network e911-indoor"],
  [{ preset: "uma-lte" }, "e911-handset e911-network"],
  [{ preset: "uma", indoor: "low-loss" }, "e911-indoor rel16-indoor rel17-commercial"],
  [{ preset: "inf-dh" }, "rel16-indoor rel17-commercial rel17-factory"],
  [{ preset: "inh", radio: "lte" }, "e911-indoor"],
])("shows people the rules that suit %j", (input, ids) => {
  expect(suitableRules(parseScenario(input)).map(({ id }) => id)).toEqual(ids.split(" "));
});

it("judges a rule on both errors where height is solved for, and otherwise calls it horizontal", () => {
  const map = mapOf({ preset: "inf-dh", solveHeight: true }, [0.1], [0.5, 2]);
  const [both, flat] = [ruleById("rel17-factory", map.scenario), ruleById("rel17-factory")];
  expect([both.label, flat.label]).toEqual([
    "Release 17 factory: 0.2 m horizontal and 1 m vertical at 90%",
    "Release 17 factory: 0.2 m horizontal at 90%",
  ]);
  expect([ruleShare(map, both), ruleShare(map, flat)]).toEqual([0.5, 1]);
  expect(map.summary.rules.at(-1).share).toBe(0.5);
  expect(resultNotes(map)[0]).toMatch(/all at one height, 8 m/);
  const mixed = map.sites.map((site, index) => ({ ...site, heightM: index % 2 ? 4 : 8 }));
  expect(resultNotes({ ...map, sites: mixed })).toEqual([]);
});

it("says where a vertical error shows only the solver's limits, and where fixes leave the hall", () => {
  const notesOf = (horizontalM, verticalM, more) =>
    resultNotes(mapOf({ preset: "inf-dh", solveHeight: true, ...more }, [horizontalM], [verticalM])).join();
  for (const verticalM of [1.5, 6.5, 8.5]) expect(notesOf(2, verticalM)).toContain("measures nothing");
  expect(notesOf(2, 4)).not.toContain("measures nothing");
  expect(notesOf(2, 6.5, { metric: "percentile-bound" })).not.toContain("measures nothing");
  expect(notesOf(240, 3)).toMatch(/larger than the hall.*measures nothing/);
  expect(notesOf(240, 3)).toContain("In 100% of the area");
  expect(notesOf(20, 30)).not.toContain("larger than the hall");
});

it("lists as assumed only what the sites do not give", () => {
  const listed = (own) => assumptions(parseScenario({ preset: "uma", conditions: "field", sites: own }));
  const subjects = (own) => listed(own).map(({ subject }) => subject);
  expect(subjects(sites).join()).toBe(
    "height,tilt,antenna,antenna,power,bandwidth,clocks,interference,interference,muting",
  );
  const full = sitesWith(
    { azimuthDeg: 0, pci: 1, tiltDeg: 2, powerDbm: 40, gainDbi: 18, beamwidthDeg: 60, muting: "10" },
    { heightM: 9 },
  );
  expect(subjects(full)).toEqual(["bandwidth", "clocks", "interference"]);
  expect(listed(full.with(0, sites[0]))[0].text).toBe("25 m, for 1 of 4 sites");
});

it.each([
  [/is ideal.*--conditions field/, { preset: "uma", sites }, { conditions: "field" }],
  [/one random drop.*--drops each/, { preset: "uma" }, { drops: "each" }],
  [/takes 8 occasions: 1.28 s/, { preset: "uma-lte" }, { technique: "ul-tdoa" }],
  [/16 bits fits only 160 ms/, { preset: "uma-lte", mutingLength: 16 }, { radio: "nr" }],
  [
    /32 bits does not fit/,
    { preset: "uma-lte", sites: sitesWith({ muting: "10".repeat(16) }) },
    { prsPlan: "auto" },
  ],
  [/own gains.* are not used/, { preset: "uma", sites: sitesWith({ gainDbi: 21 }) }, { antenna: "panel" }],
  [/rma for .*low-loss walls/, { propagation: "rma", indoor: "high-loss" }, { indoor: "low-loss" }],
  [
    /clusters at carriers of 0.5 to 7 GHz/,
    { preset: "uma", propagation: "rma", carrierMHz: 7100 },
    { channel: "ETU" },
  ],
])("notes %s, and only where it holds", (note, input, cure) => {
  expect(scenarioNotes(parseScenario(input)).join("\n")).toMatch(note);
  expect(scenarioNotes(parseScenario({ ...input, ...cure })).join("\n")).not.toMatch(note);
});

it("tells a collision from noise at a point, and the uplink from the downlink", () => {
  const lost = { sigmaM: Infinity, missRate: 0.9, sinrDb: -30, interferer: { name: "Ash", pci: 6 } };
  const links = [
    ...["Ash", "Elm", "Oak"].map((name) => ({
      name,
      sigmaM: 5,
      missRate: 0,
      sinrDb: 9,
      los: name === "Ash",
    })),
    { ...lost, name: "Fir", pci: 12, snrDb: 5 },
    { ...lost, name: "Yew", snrDb: -29 },
    { ...lost, name: "Box", snrDb: 5, missRates: { downlink: 0.2, uplink: 0.9 } },
  ];
  const point = {
    scenario: parseScenario({ preset: "uma" }),
    links,
    errorM: 4,
    boundM: 6,
    gdop: 1,
    fixes: {},
  };
  expect(diagnose(point)).toEqual([
    "3 of 6 sites are heard well, 1 of them by line of sight.",
    expect.stringMatching(/^Drowned .*: "Fir" \(PCI 12\) by "Ash" \(PCI 6\)\.$/),
    'Too weak in the uplink: "Box".',
    'Too weak against the noise: "Yew".',
    expect.stringMatching(/^The bound of 6 m is no limit on the fixes/),
  ]);
});

it("words a message for a reader who has controls, and leaves the user's own words alone", () => {
  expect(inTitles('drops: "--metric isdM" needs --metric fix, a larger --hall or stepM.')).toBe(
    'Drops: "--metric isdM" needs Metric: fix, a larger Hall or Step.',
  );
  expect(inTitles("Use --filter or --unknown 3.", { filter: "Rows" })).toBe("Use Rows or --unknown 3.");
});

it("keys a scenario by every setting, and by a hash of its long lists", () => {
  const many = Array.from({ length: 500 }, (_, site) => ({ xM: site, yM: site % 7 }));
  const key = (input, ignored?) => scenarioKey(parseScenario({ sites: many, ...input }), ignored);
  expect(key({})).toBe(key({}));
  expect(key({}).length).toBeLessThan(2500);
  expect(key({ sites: many.with(250, { xM: 250, yM: 6 }) })).not.toBe(key({}));
  expect(key({ seed: 2 })).not.toBe(key({}));
  expect(key({ seed: 2 }, ["seed"])).toBe(key({}, ["seed"]));
});
