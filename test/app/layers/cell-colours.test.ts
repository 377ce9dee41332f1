import { expect, it } from "vitest";
import { cellColours } from "../../../src/app/layers/cell-colours";

it("gives touching cells different colours, and a point without a cell none", () => {
  const map = {
    grid: { columns: 3, rows: 2 },
    sites: [{ cells: [{}, {}, {}] }, { cells: [{}, {}] }],
    servingSite: Int32Array.of(0, 0, 1, 1, 1, -1),
    servingCell: Int32Array.of(0, 0, 0, 1, 1, -1),
  };
  // By their numbers alone, cells 0 and 3 would share a colour.
  expect([...cellColours(map, 3)]).toEqual([0, 0, 1, 1, 1, Number.NaN]);
});
