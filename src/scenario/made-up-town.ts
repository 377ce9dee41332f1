import type { Site } from "../network/sites";
import { packPolygons } from "../propagation/buildings/packing";
import { randomTown } from "../propagation/buildings/random-town";
import type { ScenarioInput } from "./schema";

const ROOFS: [name: string, xM: number, yM: number][] = [
  ["Town Hall", -29, 29],
  ["Brewery", -329, 271],
  ["Hospital", 39, 271],
  ["College", 322, 150],
  ["Station", 281, -274],
  ["Mill", 18, -228],
  ["Library", -272, -272],
];
const LAMP_POSTS: [name: string, xM: number, yM: number][] = [
  ["West Cross", -200, -100],
  ["Park Gate", -100, -200],
  ["Market", 100, 100],
  ["East Cross", 200, 0],
];

/** A 5G network in an invented town. The files in `examples/town` hold the same sites and buildings. */
export function madeUpTown(): ScenarioInput {
  const sectors = [30, 150, 270].map((azimuthDeg) => ({ azimuthDeg }));
  const sites: Site[] = [
    ...ROOFS.map(([name, xM, yM]) => ({ name, xM, yM, cells: sectors })),
    ...LAMP_POSTS.map(([name, xM, yM]) => ({ name, xM, yM, heightM: 10, cells: [{}] })),
  ];
  return {
    preset: "uma",
    stepM: 5,
    sites,
    origin: { latDeg: 52.65, lonDeg: -0.75 },
    buildings: packPolygons(randomTown({ seed: 1, columns: 8, rows: 6 })),
  };
}
