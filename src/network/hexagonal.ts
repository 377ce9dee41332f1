import type { Cell, Site } from "./sites";

export interface HexagonalLayout {
  isdM: number;
  rings: number;
  /** Empty for one omnidirectional cell per site. */
  sectorBearingsDeg: readonly number[];
}

/** The largest multiple of 6 among the 4,096 PRS IDs, so that an ID keeps its shift when it wraps. */
const ID_COUNT = 4092;

/** The six neighbours clockwise from north, in columns of √3/2 and rows of 1/2 site distances. */
const NEIGHBOURS = [
  [0, 2],
  [1, 1],
  [1, -1],
  [0, -2],
  [-1, -1],
  [-1, 1],
] as const;

/** Site 1 at the origin, then ring by ring, clockwise from north. Cell IDs count up in that order. */
export function hexagonalSites({ isdM, rings, sectorBearingsDeg }: HexagonalLayout): Site[] {
  const cells: Cell[] = sectorBearingsDeg.length
    ? sectorBearingsDeg.map((azimuthDeg) => ({ azimuthDeg }))
    : [{}];
  return latticePlaces(rings).map(([column, row], site) => ({
    xM: (column * isdM * Math.sqrt(3)) / 2,
    yM: (row * isdM) / 2,
    cells: cells.map((cell, sector) => ({ ...cell, pci: (site * cells.length + sector) % ID_COUNT })),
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
