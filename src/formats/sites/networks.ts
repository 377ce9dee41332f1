import type { Column } from "./columns";
import { comparable, type Filter } from "./filters";
import { counted, listed, printable, type Reporter } from "./report";
import { isBlank } from "./values";

const LTE = /lte|(?<![\d.])4(?:\.5)?g|e-?utra|^l\d{2,4}$/;

/** The rows that agree in radio, operator and carrier. */
export interface Kind {
  radio: string;
  network: string[];
  rows: number;
}

export function rowCount(kinds: Kind[]): number {
  return kinds.reduce((sum, kind) => sum + kind.rows, 0);
}

/** Largest first. Ties go by name, so that the order of the rows does not matter. */
function grouped(kinds: Kind[], keyOf: (kind: Kind) => string): Kind[][] {
  const groups = new Map<string, Kind[]>();
  for (const kind of kinds) {
    const key = keyOf(kind);
    if (!groups.get(key)?.push(kind)) groups.set(key, [kind]);
  }
  return [...groups]
    .sort(
      ([firstKey, first], [secondKey, second]) =>
        rowCount(second) - rowCount(first) || (firstKey < secondKey ? -1 : 1),
    )
    .map(([, group]) => group);
}

export function lteKinds(kinds: Kind[], [column]: Column[], filters: Filter[], reporter: Reporter): Kind[] {
  if (kinds.every(({ radio }) => isBlank(radio))) {
    reporter.note("assumed", "Every cell is LTE, since the file names no radio technology.");
    return kinds;
  }
  const [lte, others] = [
    kinds.filter(({ radio }) => LTE.test(comparable(radio))),
    kinds.filter(({ radio }) => !LTE.test(comparable(radio))),
  ];
  const radios = listed(
    grouped(others, ({ radio }) => comparable(radio)).map(
      (group) => `${group[0].radio || "empty"} (${rowCount(group).toLocaleString("en-US")})`,
    ),
  );
  if (lte.length === 0) {
    const among = filters.length > 0 ? ` with ${filters.join(" and ")}` : "";
    const found = `column ${printable(column.header)} has only ${radios}`;
    throw reporter.fileError(
      `no ${reporter.noun}${among} is LTE: ${found}. Mark LTE cells as LTE or 4G, or remove the column.`,
    );
  }
  if (others.length > 0)
    reporter.note("leftOut", `${counted(rowCount(others), reporter.noun)} not LTE: ${radios}.`);
  return lte;
}

export function largestNetwork(kinds: Kind[], columns: Column[], reporter: Reporter): Kind[] {
  const networks = grouped(kinds, ({ network }) => network.map(comparable).join("\n"));
  const [largest, ...others] = networks;
  if (others.length === 0) return largest;
  const differs = columns.map(
    (_, index) => new Set(networks.map(([kind]) => comparable(kind.network[index]))).size > 1,
  );
  const label = ([{ network }]: Kind[]): string =>
    columns.flatMap(({ header }, index) => (differs[index] ? [`${header}=${network[index]}`] : [])).join(" ");
  reporter.note(
    "assumed",
    `${printable(label(largest))}, the largest of ${networks.length} networks. A filter chooses another.`,
  );
  const sizes = listed(
    others.map((network) => `${label(network)} (${rowCount(network).toLocaleString("en-US")})`),
    12,
  );
  reporter.note(
    "leftOut",
    `${counted(rowCount(others.flat()), reporter.noun)} of other operators or carriers: ${sizes}.`,
  );
  return largest;
}
