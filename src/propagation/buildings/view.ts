import { NO_WALL, type Walls } from "./walls";

/** The directions for which an antenna remembers a wall. */
const DIRECTIONS = 256;

interface Footprints {
  at: (xM: number, yM: number) => readonly number[];
}

/**
 * Exact line of sight from one antenna. Most points are hidden by the wall that last hid a point in their direction,
 * so that wall is tried first. Answers do not depend on the order of the questions.
 */
export class View {
  readonly #footprints: Footprints;
  readonly #walls: Walls;
  /** The antenna's x, y and height, then the way from it to the phone along each. */
  readonly #path = new Float64Array(6);
  readonly #ownBuildings: readonly number[];
  readonly #lastWalls = new Int32Array(DIRECTIONS).fill(NO_WALL);

  constructor(footprints: Footprints, walls: Walls, xM: number, yM: number, heightM: number) {
    this.#footprints = footprints;
    this.#walls = walls;
    this.#path.set([xM, yM, heightM]);
    this.#ownBuildings = footprints.at(xM, yM);
  }

  /** Whether the straight line to a phone meets no building but those whose footprints hold its ends. */
  sees(xM: number, yM: number, heightM: number): boolean {
    const walls = this.#walls;
    const path = this.#path;
    const eastM = xM - path[0];
    const northM = yM - path[1];
    path[3] = eastM;
    path[4] = northM;
    path[5] = heightM - path[2];
    // Round a diamond in place of a circle, which needs no arc tangent.
    const eastward = eastM / (Math.abs(eastM) + Math.abs(northM));
    const direction = ((northM < 0 ? 3 + eastward : 1 - eastward) * (DIRECTIONS / 4)) & (DIRECTIONS - 1);
    const around = this.#footprints.at(xM, yM);
    const last = this.#lastWalls[direction];
    if (last !== NO_WALL && walls.isHit(last, path) && !walls.isOf(last, around)) return false;
    const wall = walls.findHit(path, around, this.#ownBuildings);
    if (wall !== NO_WALL) this.#lastWalls[direction] = wall;
    return wall === NO_WALL;
  }
}
