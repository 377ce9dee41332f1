import type { MapResult } from "../../study/results";

/** A colour number for each point's serving cell, such that cells that touch differ while the colours last. */
export function cellColours(
  {
    grid,
    sites,
    servingSite,
    servingCell,
  }: Pick<MapResult, "grid" | "sites" | "servingSite" | "servingCell">,
  colourCount: number,
): Float32Array {
  const firstCells = [0];
  for (const [site, { cells }] of sites.entries()) firstCells.push(firstCells[site] + cells.length);
  const cells = servingSite.map((site, index) => (site < 0 ? -1 : firstCells[site] + servingCell[index]));

  const earlierNeighbours = new Map<number, Set<number>>();
  const touch = (a: number, b: number): void => {
    if (a === b) return;
    const later = Math.max(a, b);
    earlierNeighbours.set(later, (earlierNeighbours.get(later) ?? new Set<number>()).add(Math.min(a, b)));
  };
  cells.forEach((cell, index) => {
    if (index % grid.columns > 0) touch(cell, cells[index - 1]);
    if (index >= grid.columns) touch(cell, cells[index - grid.columns]);
  });

  // A cell keeps the colour of its number where it can, so that a moved site recolours little.
  const colours: number[] = [];
  for (let cell = 0; cell < firstCells[sites.length]; cell++) {
    const taken = [...(earlierNeighbours.get(cell) ?? [])].map((neighbour) => colours[neighbour]);
    let shift = 0;
    while (shift < colourCount && taken.includes((cell + shift) % colourCount)) shift++;
    colours.push((cell + shift) % colourCount);
  }
  return new Float32Array(cells).map((cell) => colours[cell] ?? Number.NaN);
}
