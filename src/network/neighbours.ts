import Flatbush from "flatbush";
import type { PointM } from "../common/units";

/** Finds the `count` other points nearest to one of the points. */
export function neighbourSearch(points: readonly PointM[]): (index: number, count: number) => number[] {
  // The search is quadratic in points that coincide, so each moves east by 10 µm more than the one before.
  const eastM = (index: number): number => points[index].xM + index * 1e-5;
  const tree = new Flatbush(points.length);
  for (const [index, { yM }] of points.entries()) tree.add(eastM(index), yM);
  tree.finish();
  return (index, count) =>
    tree.neighbors(eastM(index), points[index].yM, count + 1).filter((other) => other !== index);
}
