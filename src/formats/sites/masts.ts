import type { PointM } from "../../common/units";
import { neighbourSearch } from "../../network/neighbours";

/** Things at one place, or at several that are near. */
export interface Mast<Member> extends PointM {
  members: Member[];
  /** How many places it joins. Its own is their mean. */
  places: number;
  /** How far its places reach along each of `BEARINGS`, and against it, which bounds its width within 2%. */
  reachM: number[];
}

/** Coordinates of one antenna can differ in their last digit from row to row. */
export const SAME_PLACE_M = 0.5;
const BEARINGS = Array.from({ length: 16 }, (_, index) => [
  Math.sin((Math.PI * index) / 8),
  Math.cos((Math.PI * index) / 8),
]);
const NEIGHBOURS = 8;

/** One mast for each place, in the order in which they come. */
export function mastsAtPlaces<Member extends PointM>(members: Member[]): Mast<Member>[] {
  const masts: Mast<Member>[] = [];
  const bySquare = new Map<string, Mast<Member>[]>();
  const squareOf = (xM: number, yM: number): string =>
    `${Math.floor(xM / (2 * SAME_PLACE_M))},${Math.floor(yM / (2 * SAME_PLACE_M))}`;
  const corners = [-SAME_PLACE_M, SAME_PLACE_M];
  for (const member of members) {
    const { xM, yM } = member;
    const near = corners
      .flatMap((eastM) => corners.flatMap((northM) => bySquare.get(squareOf(xM + eastM, yM + northM)) ?? []))
      .find((mast) => Math.hypot(mast.xM - xM, mast.yM - yM) < SAME_PLACE_M);
    if (near?.members.push(member)) continue;
    const mast = {
      xM,
      yM,
      members: [member],
      places: 1,
      reachM: BEARINGS.map(([east, north]) => east * xM + north * yM),
    };
    bySquare.set(squareOf(xM, yM), [...(bySquare.get(squareOf(xM, yM)) ?? []), mast]);
    masts.push(mast);
  }
  return masts;
}

/** Joins the nearest masts first, as long as none grows wider than `widestM`. So a row of them never chains. */
export function joinWithin<Member>(masts: Mast<Member>[], widestM: number): Mast<Member>[] {
  if (masts.length < 2) return masts;
  const nearest = neighbourSearch(masts);
  const pairs = masts.flatMap(({ xM, yM }, first) =>
    nearest(first, NEIGHBOURS)
      .map((second) => ({
        first,
        second,
        distanceM: Math.hypot(masts[second].xM - xM, masts[second].yM - yM),
      }))
      .filter(({ distanceM }) => distanceM <= widestM),
  );
  const joinedTo = masts.map((_, index) => index);
  const rootOf = (index: number): number => {
    while (joinedTo[index] !== index) index = joinedTo[index] = joinedTo[joinedTo[index]];
    return index;
  };
  for (const pair of pairs.sort((one, other) => one.distanceM - other.distanceM)) {
    const [larger, smaller] = [rootOf(pair.first), rootOf(pair.second)].sort(
      (one, other) => masts[other].places - masts[one].places,
    );
    if (larger !== smaller && absorb(masts[larger], masts[smaller], widestM)) joinedTo[smaller] = larger;
  }
  const left = masts.filter((_, index) => joinedTo[index] === index);
  // A crowded mast's nearest neighbours were all its own, so it looks again.
  return left.length < masts.length ? joinWithin(left, widestM) : left;
}

function absorb<Member>(mast: Mast<Member>, other: Mast<Member>, widestM: number): boolean {
  const reachM = mast.reachM.map((own, bearing) => Math.max(own, other.reachM[bearing]));
  const allowedM = Math.max(widestM, widthM(mast.reachM), widthM(other.reachM));
  if (widthM(reachM) > allowedM) return false;
  const places = mast.places + other.places;
  const mean = (axis: keyof PointM): number =>
    (mast[axis] * mast.places + other[axis] * other.places) / places;
  Object.assign(mast, { xM: mean("xM"), yM: mean("yM"), places, reachM });
  for (const member of other.members) mast.members.push(member);
  return true;
}

function widthM(reachM: number[]): number {
  const half = BEARINGS.length / 2;
  return Math.max(...reachM.slice(half).map((backM, bearing) => backM + reachM[bearing]));
}
