// Bundled and run by parts/places.js, since it times a part of the product that the library does not export.
//   sight BLOCKS    line of sight from 125 sites to 250,000 points, in a town of BLOCKS × BLOCKS
//   write FILE      over 200,000 buildings as GeoJSON in degrees
//   load FILE       reads and indexes them
import { readFileSync, writeFileSync } from "node:fs";
import { Random } from "../src/common/random";
import { readBuildings } from "../src/formats/places/read-places";
import { buildingsIn } from "../src/propagation/buildings/buildings";
import { packPolygons } from "../src/propagation/buildings/packing";
import { randomTown } from "../src/propagation/buildings/random-town";

const SIDE_M = 2000;
const SITES = 125;
const POINTS_PER_SIDE = 500;
const CITY_BLOCKS = 270;
const METRES_PER_DEGREE = 111_000;

function sight(blocks) {
  const plan = { seed: 1, columns: Number(blocks), rows: Number(blocks), blockM: SIDE_M / Number(blocks) };
  const packed = packPolygons(randomTown(plan));
  const random = new Random(1);
  const along = (share) => (share - 0.5) * SIDE_M;
  const startMs = performance.now();
  const buildings = buildingsIn(packed);
  const views = Array.from({ length: SITES }, () => {
    const [xM, yM] = [along(random.uniform()), along(random.uniform())];
    return buildings.viewFrom(xM, yM, buildings.rooftopAntennaM(xM, yM) ?? 25);
  });
  let seen = 0;
  for (let point = 0; point < POINTS_PER_SIDE ** 2; point++) {
    const xM = along((point % POINTS_PER_SIDE) / POINTS_PER_SIDE);
    const yM = along(Math.floor(point / POINTS_PER_SIDE) / POINTS_PER_SIDE);
    for (const view of views) if (view.sees(xM, yM, 1.5)) seen++;
  }
  const seconds = (performance.now() - startMs) / 1000;
  return { seconds, buildings: buildings.polygons.count, share: seen / SITES / POINTS_PER_SIDE ** 2 };
}

function write(path) {
  const degrees = (valueM) => Number((valueM / METRES_PER_DEGREE).toFixed(7));
  const closed = (ringM) =>
    Array.from({ length: ringM.length / 2 + 1 }, (_, corner) =>
      [0, 1].map((axis) => degrees(ringM[(2 * corner + axis) % ringM.length])),
    );
  const features = randomTown({ seed: 1, columns: CITY_BLOCKS, rows: CITY_BLOCKS }).map((building, id) => ({
    type: "Feature",
    properties: { "@id": `way/${id}`, building: "yes", height: `${building.heightM} m` },
    geometry: { type: "Polygon", coordinates: building.ringsM.map(closed) },
  }));
  writeFileSync(path, JSON.stringify({ type: "FeatureCollection", features }));
  return {};
}

function load(path) {
  const buildings = buildingsIn(readBuildings(readFileSync(path)).buildings);
  buildings.viewFrom(0, 0, 25);
  return { buildings: buildings.polygons.count, bytes: 1024 * process.resourceUsage().maxRSS };
}

const [job, argument] = process.argv.slice(2);
process.stdout.write(JSON.stringify({ sight, write, load }[job](argument)));
