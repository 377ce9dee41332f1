import { InputError, quote } from "../../common/errors";
import { type Site, siteLabel } from "../../network/sites";

/**
 * The cells that these names stand for, numbered in one run over all sites. A name is a site's, or `SITE/N` for
 * its Nth cell, or `id=N` for every cell with that ID. A number that names no site is an ID too.
 */
export function keptCells(sites: readonly Site[], names: readonly string[]): Set<number> {
  const plain = (name: unknown): string => String(name).trim().toLowerCase();
  const byName = new Map<string, number[]>();
  let index = 0;
  for (const [site, { cells }] of sites.entries()) {
    const label = plain(siteLabel(sites, site));
    for (const [cell, { pci }] of cells.entries()) {
      for (const name of [label, `${label}/${cell + 1}`, `id=${pci}`]) {
        if (!byName.get(name)?.push(index)) byName.set(name, [index]);
      }
      index++;
    }
  }
  const cellsOf = (name: string): number[] | undefined =>
    byName.get(plain(name)) ?? byName.get(`id=${plain(name)}`);
  // A site's name may hold commas, so a list is tried last.
  const parts = names.flatMap((name) => (cellsOf(name) ? [name] : String(name).split(",")));
  return new Set(
    parts.flatMap((name) => {
      const cells = cellsOf(name);
      if (cells) return cells;
      const example = siteLabel(sites, 0);
      throw new InputError(
        `keep: ${quote(name)} names no site or cell. Use a site's name, such as ${quote(example)}, or ${quote(`${example}/1`)} for its first cell, or id=${sites[0].cells[0].pci} for the cells with that ID.`,
      );
    }),
  );
}
