import { expect, it } from "vitest";
import { scenarioGrid } from "../../src/scenario/layout";
import { parseScenario } from "../../src/scenario/parse";
import { gridNotes } from "../../src/study/map/grid-notes";

function notesOf(input) {
  const scenario = parseScenario(input);
  return gridNotes(scenario, scenarioGrid(scenario));
}

const town = Array.from({ length: 49 }, (_, site) => ({
  xM: 500 * (site % 7),
  yM: 500 * Math.floor(site / 7),
}));

it("has nothing to say of a grid that shows the whole network", () => {
  expect([notesOf({}), notesOf({ sites: town })]).toEqual([[], []]);
});

it("counts the sites outside the default area, or a chosen one", () => {
  expect(notesOf({ sites: [...town, { xM: 90_000, yM: 0 }] })).toEqual([
    '1 site lies outside the default area, far from the rest, and still transmits: "BS 50", 88.5 km away.',
  ]);
  expect(notesOf({ sites: town, areaM: [0, 0, 1000, 1000] })).toEqual([
    "40 sites lie outside the area and still transmit.",
  ]);
});

it("warns of a default step that is wider than the sites' spacing", () => {
  const sites = [...town, ...town.map(({ xM, yM }) => ({ xM: xM + 300_000, yM }))];
  expect(notesOf({ sites })).toEqual([expect.stringContaining("a neighbour within 500 m")]);
  expect(notesOf({ sites, stepM: 1000 })).toEqual([]);
});
