import { Random } from "../../common/random";
import type { Polygon } from "./polygons";

export interface TownPlan {
  seed: number;
  /** City blocks from west to east, and from south to north. */
  columns: number;
  rows: number;
  /** From the middle of one street to the next. */
  blockM?: number;
  /** Turns the street grid anticlockwise. */
  turnDeg?: number;
}

/** Outlines on a plot of 1 × 1. */
const BOX = [0, 0, 1, 0, 1, 1, 0, 1];
const L_SHAPE = [0, 0, 1, 0, 1, 0.45, 0.45, 0.45, 0.45, 1, 0, 1];
const U_SHAPE = [0, 0, 1, 0, 1, 1, 0.7, 1, 0.7, 0.4, 0.3, 0.4, 0.3, 1, 0, 1];
const COURTYARD = [0.25, 0.25, 0.25, 0.75, 0.75, 0.75, 0.75, 0.25];
const HOUSES = [BOX, BOX, L_SHAPE, U_SHAPE];

const STREET_SHARE = 0.24;
const PARK_SHARE = 0.1;
const COURTYARD_SHARE = 0.25;
const TOWER_SHARE = 0.12;
const FLOOR_M = 3;

/**
 * A made-up town around (0, 0), with about three buildings to a block: parks, courtyards, concave houses, and
 * towers towards the middle. Unless it is turned, streets cross at (i − columns/2, j − rows/2) × `blockM`.
 */
export function randomTown({ seed, columns, rows, blockM = 100, turnDeg = 0 }: TownPlan): Polygon[] {
  const [cos, sin] = [Math.cos((turnDeg * Math.PI) / 180), Math.sin((turnDeg * Math.PI) / 180)];
  const town: Polygon[] = [];
  for (let block = 0; block < columns * rows; block++) {
    const random = new Random(seed, block);
    const west = (block % columns) - columns / 2 + STREET_SHARE / 2;
    const south = Math.floor(block / columns) - rows / 2 + STREET_SHARE / 2;
    const side = 1 - STREET_SHARE;
    const centrality = Math.exp(
      -12 * (((west + side / 2) / columns) ** 2 + ((south + side / 2) / rows) ** 2),
    );
    const build = (rings: number[][], x: number, y: number, size: number, floors: number): void => {
      const quarterTurns = Math.floor(4 * random.uniform());
      const place = (ring: number[]): number[] =>
        ring.flatMap((_, index) => {
          if (index % 2) return [];
          let [u, v] = [ring[index], ring[index + 1]];
          for (let turn = 0; turn < quarterTurns; turn++) [u, v] = [1 - v, u];
          const [xM, yM] = [(x + u * size) * blockM, (y + v * size) * blockM];
          return [xM * cos - yM * sin, xM * sin + yM * cos];
        });
      town.push({ ringsM: rings.map(place), heightM: FLOOR_M * Math.round(floors) });
    };
    const usualFloors = (): number => 2 + (2 + 4 * centrality) * random.uniform();
    const kind = random.uniform();
    if (kind < PARK_SHARE) continue;
    if (kind < PARK_SHARE + COURTYARD_SHARE) {
      build([BOX, COURTYARD], west, south, side, usualFloors());
      continue;
    }
    for (let plot = 0; plot < 4; plot++) {
      const size = side * (0.38 + 0.08 * random.uniform());
      const isTower = random.uniform() < 2 * TOWER_SHARE * centrality;
      const outline = isTower ? BOX : HOUSES[Math.floor(HOUSES.length * random.uniform())];
      const floors = isTower ? 12 + 14 * random.uniform() : usualFloors();
      build([outline], west + (plot % 2) * (side - size), south + (plot >> 1) * (side - size), size, floors);
    }
  }
  return town;
}
