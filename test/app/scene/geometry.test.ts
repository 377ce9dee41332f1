import { describe, expect, it } from "vitest";
import { carried, turned } from "../../../src/app/scene/camera-moves";
import { layOutStage, onSurface, pickPoint } from "../../../src/app/scene/layout";
import { ellipseOutline, hyperbola, magnification } from "../../../src/app/scene/probe-curves";
import { Projection } from "../../../src/app/scene/projection";
import { levelTexels, sheetVertices } from "../../../src/app/scene/surface-data";
import { gridOver, gridPoint, pointCount } from "../../../src/common/grid";
import { DEFAULT_VIEW, viewSchema } from "../../../src/formats/view";
import { fitColourScale } from "../../../src/plots/colours";

const areaM = [-1000, -800, 1000, 800];
const frame = { leftPx: 10, topPx: 20, widthPx: 500, heightPx: 500 };
const sight = { areaM, camera: [-30, 40, 1, 0, 0], flat: false, relief: 0.2 };
const distanceM = (a, b) => Math.hypot(a.xM - b.xM, a.yM - b.yM);

describe("the projection", () => {
  it("shows a flat map with north up and one scale on both axes", () => {
    const flat = new Projection({ ...sight, flat: true }, frame);
    expect(flat.toScreen({ xM: -1000, yM: 800 }, 1)).toEqual([10, 70]);
    expect(flat.toScreen({ xM: 1000, yM: -800 })).toEqual([510, 470]);
  });

  it("finds the point that a pixel shows", () => {
    const projection = new Projection({ ...sight, camera: [130, 25, 3, 0.2, -0.1] }, frame);
    const point = { xM: 321, yM: -45 };
    expect(distanceM(projection.toGround(projection.toScreen(point, 0.7), 0.7), point)).toBeLessThan(1e-6);
  });

  it("zooms about the pointer", () => {
    const before = new Projection(sight, frame);
    const after = new Projection({ ...sight, camera: carried(before, [100, 300], [100, 300], 4) }, frame);
    expect(after.pxPerM / before.pxPerM).toBeCloseTo(4);
    expect(distanceM(before.toGround([100, 300], 0.5), after.toGround([100, 300], 0.5))).toBeLessThan(0.05);
  });

  it("never moves the camera to where a link could not follow", () => {
    const projection = new Projection(sight, frame);
    for (const camera of [turned(projection, [1e5, -1e5]), carried(projection, [0, 0], [1e9, 1e9], 1e9)]) {
      expect(viewSchema.parse({ camera }).camera).toEqual(camera);
    }
  });
});

describe("the stage's layout", () => {
  const grid = gridOver(areaM, 10);
  const values = Float32Array.from({ length: pointCount(grid) }, (_, index) => {
    const { xM, yM } = gridPoint(grid, index);
    return xM > 800 ? Number.NaN : yM;
  });
  const panel = { label: "", grid, map: { grid }, values };
  const pictureOf = (count) => ({
    areaM,
    panels: Array(count).fill(panel),
    colouring: { scale: fitColourScale([values]) },
  });

  it("puts six panels in two rows on a wide stage, and in three on an upright one", () => {
    const rows = (widthPx, heightPx) =>
      new Set(
        layOutStage(pictureOf(6), DEFAULT_VIEW, widthPx, heightPx).viewports.map(({ cell }) => cell.topPx),
      ).size;
    expect([rows(1000, 400), rows(560, 800)]).toEqual([2, 3]);
  });

  it("picks the surface, the floor under a hole, and nothing beside the map", () => {
    const [viewport] = layOutStage(pictureOf(1), DEFAULT_VIEW, 700, 600).viewports;
    for (const point of [
      { xM: -200, yM: 500 },
      { xM: 950, yM: -700 },
    ]) {
      expect(distanceM(pickPoint(viewport, onSurface(viewport, point)), point)).toBeLessThan(grid.stepM);
    }
    expect(pickPoint(viewport, [1, 1])).toBeUndefined();
  });
});

describe("a surface's data", () => {
  it("marks holes, and keeps their rims level", () => {
    const grid = gridOver([0, 0, 2, 1], 1);
    const values = Float32Array.of(0, 10, Number.NaN, 0, 10, Number.NaN);
    const texels = levelTexels(grid, values, fitColourScale([values]));
    expect([...texels.levels]).toEqual([0, 1, -1, 0, 1, -1]);
    const { positions, indices } = sheetVertices([0, 0, 2, 1], texels, 10);
    expect([...positions.slice(0, 9)]).toEqual([0, 0, 0, 0.5, 0, 1, 1, 0, 1]);
    expect([...indices]).toEqual([0, 1, 3, 1, 4, 3, 1, 2, 4, 2, 5, 4]);
  });

  it("stays within a texture and a modest mesh for a very long map", () => {
    const grid = gridOver([0, 0, 99_999, 0], 1);
    const values = new Float32Array(100_000);
    const texels = levelTexels(grid, values, fitColourScale([values]));
    expect(texels.grid.columns).toBeLessThanOrEqual(2048);
    expect(sheetVertices([0, -0.5, 99_999, 0.5], texels, 256).positions.length / 3).toBeLessThanOrEqual(
      2 * 257,
    );
  });
});

describe("the probe's curves", () => {
  it("trace the range difference of the probed point, through that point", () => {
    const [reference, other, probe] = [
      { xM: 0, yM: 0 },
      { xM: 650, yM: 375 },
      { xM: 100, yM: 300 },
    ];
    const differenceM = (point) => distanceM(point, reference) - distanceM(point, other);
    const curve = hyperbola(reference, other, probe, 3000);
    for (const point of curve) expect(differenceM(point)).toBeCloseTo(differenceM(probe), 6);
    expect(Math.min(...curve.map((point) => distanceM(point, probe)))).toBeLessThan(3);
    expect(hyperbola(reference, reference, probe, 3000)).toEqual([]);
  });

  it("point the ellipse's major axis along its bearing, clockwise from north", () => {
    const [tip] = ellipseOutline({ semiMajorM: 10, semiMinorM: 2, bearingDeg: 30 });
    expect([tip.xM, tip.yM]).toEqual([expect.closeTo(5), expect.closeTo(8.66)]);
  });

  it("magnify by round factors and never shrink", () => {
    expect([0.7, 5, 19, 400].map((sizePx) => magnification(sizePx, 40))).toEqual([50, 5, 2, 1]);
  });
});
