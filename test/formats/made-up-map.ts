import { gridOver, gridPoint, pointCount } from "../../src/common/grid";
import { parseScenario } from "../../src/scenario/parse";
import type { MapResult } from "../../src/study/results";

const SITES = [
  {
    xM: 0,
    yM: 0,
    name: "Mill Lane",
    cells: [
      { azimuthDeg: 60, pci: 3 },
      { azimuthDeg: 180, pci: 4 },
    ],
  },
  { xM: 200, yM: 100, name: '=1+1, "<b>" & Küste', cells: [{}] },
  { xM: -100, yM: 150, cells: [{}] },
];

/** A made-up result: the error rises eastward and, more slowly, northward, with a hole at (100, 0). */
export function madeUpMap({
  areaM = [-200, -100, 300, 200],
  stepM = 100,
  errorAt = (xM, yM) => (xM === 100 && yM === 0 ? Number.NaN : 40 + xM / 10 + yM / 100),
  sites = SITES,
  ...settings
} = {}): MapResult {
  const grid = gridOver(areaM, stepM);
  const points = pointCount(grid);
  const errorM = new Float32Array(points).map((_, index) => {
    const { xM, yM } = gridPoint(grid, index);
    return errorAt(xM, yM);
  });
  const limits = [{ radiusM: 50, percentile: 67 }];
  return {
    version: "9.8.7",
    scenario: parseScenario({ seed: 42, areaM, stepM, sites, ...settings }),
    engine: { name: "reference", device: "made-up device", hardware: false },
    grid,
    sites,
    errorM,
    errorMByPercentile: new Map([
      [67, errorM],
      [90, errorM.map((value) => 2 * value)],
    ]),
    servingSite: new Int32Array(points).map((_, index) => index % 3),
    servingCell: new Int32Array(points),
    linksHeard: new Uint8Array(points).fill(3),
    gdop: new Float32Array(points).fill(1.25),
    summary: {
      points,
      sites: sites.length,
      cells: sites.flatMap((site) => site.cells).length,
      availability: 23 / 24,
      errorM: { min: 19, median: 42, max: 72 },
      rules: [{ id: "own-target", label: "Own target", limits, share: 0.5 }],
    },
  };
}
