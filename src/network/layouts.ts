import type { PointM } from "../common/units";
import type { Cell, Site } from "./sites";

interface GridLayout {
  isdM: number;
  /** Empty for one omnidirectional cell per site. */
  sectorBearingsDeg: readonly number[];
}

/** The largest multiple of every comb among the 4,096 PRS IDs, so that an ID keeps its shift when it wraps. */
export const PRS_ID_COUNT = 4092;

/** The six neighbours clockwise from north, in columns of √3/2 and rows of 1/2 site distances. */
const NEIGHBOURS = [
  [0, 2],
  [1, 1],
  [1, -1],
  [0, -2],
  [-1, -1],
  [-1, 1],
] as const;

/** Site 1 at the origin, then ring by ring, clockwise from north. */
export function hexagonalSites({ isdM, rings, sectorBearingsDeg }: GridLayout & { rings: number }): Site[] {
  const places = latticePlaces(rings).map(([column, row]) => ({
    xM: (column * isdM * Math.sqrt(3)) / 2,
    yM: (row * isdM) / 2,
  }));
  return withCells(places, sectorBearingsDeg);
}

/** Centred on the origin. Site 1 is in the south-west, and x runs fastest. */
export function rectangularSites(layout: GridLayout & { siteColumns: number; siteRows: number }): Site[] {
  const { isdM, siteColumns, siteRows } = layout;
  const places = Array.from({ length: siteColumns * siteRows }, (_, site) => ({
    xM: ((site % siteColumns) - (siteColumns - 1) / 2) * isdM,
    yM: (Math.floor(site / siteColumns) - (siteRows - 1) / 2) * isdM,
  }));
  return withCells(places, layout.sectorBearingsDeg);
}

/** Cell IDs count up in the sites' order. */
function withCells(places: PointM[], bearingsDeg: readonly number[]): Site[] {
  const cells: Cell[] = bearingsDeg.length ? bearingsDeg.map((azimuthDeg) => ({ azimuthDeg })) : [{}];
  return places.map((place, site) => ({
    ...place,
    cells: cells.map((cell, sector) => ({ ...cell, pci: (site * cells.length + sector) % PRS_ID_COUNT })),
  }));
}

function latticePlaces(rings: number): [column: number, row: number][] {
  const places: [number, number][] = [[0, 0]];
  for (let ring = 1; ring <= rings; ring++) {
    for (const [side, corner] of NEIGHBOURS.entries()) {
      const along = NEIGHBOURS[(side + 2) % NEIGHBOURS.length];
      for (let step = 0; step < ring; step++) {
        places.push([ring * corner[0] + step * along[0], ring * corner[1] + step * along[1]]);
      }
    }
  }
  return places;
}
