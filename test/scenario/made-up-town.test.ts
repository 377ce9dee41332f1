import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readBuildings } from "../../src/formats/places/read-places";
import { readSites } from "../../src/formats/sites/read-sites";
import { madeUpTown } from "../../src/scenario/made-up-town";

it("has the made-up town of the app among the examples", () => {
  const town = madeUpTown();
  const { sites, origin } = readSites(readFileSync("examples/town/sites.csv"), { origin: town.origin });
  const toCm = ({ xM, yM, ...site }) => ({
    ...site,
    xM: Number(xM.toFixed(2)) + 0,
    yM: Number(yM.toFixed(2)) + 0,
  });
  expect(sites.map(toCm)).toEqual(town.sites);
  const { buildings } = readBuildings(readFileSync("examples/town/buildings.geojson"), { sites, origin });
  expect(buildings).toBe(town.buildings);
});
