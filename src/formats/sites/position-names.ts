import { type ColumnName, hasPart, listOf, NAMES, RANKS, rankFor } from "./column-names";
import type { Column } from "./columns";

export type Axes = readonly ["latitude", "longitude"] | readonly ["x", "y"];
export const IN_DEGREES = ["latitude", "longitude"] as const;
export const IN_METRES = ["x", "y"] as const;

const PARTS = {
  degrees: listOf("deg degrees degree dg d grad grados graus град 度"),
  minutes: listOf("min minutes minute minuten minutos mn m мин 分"),
  seconds: listOf("sec seconds second sek sekunden segundos seg sc s сек 秒"),
  side: listOf("dir direction hem hemisphere ns ew"),
};
const MOST_TWINS = 50;

/** What is left of a name without its word for the axis, such as "itm" of "X_ITM". A name may be read in several ways. */
function remainders(axis: Axes[number], name: ColumnName): string[] {
  const { words, plain, unit, sector } = name;
  const { stems, unless } = NAMES[axis];
  if (axis !== "x" && axis !== "y" && unit && unit !== "deg") return [];
  const found = stems
    .filter((stem) => plain.includes(stem))
    .flatMap((stem) => {
      const isLetter = stem.length === 1;
      // E and N also stand for much else, so they need a word that tells of a grid.
      if (isLetter && stem !== axis && !/utm|coord|lv\d|^[en]$/.test(plain)) return [];
      if (words.includes(stem)) return [words.filter((word) => word !== stem && word !== unit).join("")];
      // "max" and "may" are no pair, nor is any word with "dl" in it.
      if (/^[a-z]{1,2}$/.test(stem) && (stem !== axis || plain.length < 4)) return [];
      if (plain.endsWith(stem)) return [plain.slice(0, -stem.length)];
      return (isLetter ? plain.startsWith(stem) : plain.includes(stem)) ? [plain.replace(stem, "")] : [];
    });
  const isPart = sector !== undefined && sector > 1 && sector < 10;
  return found.length === 0 || isPart || hasPart(name, unless) ? [] : found;
}

/** Pairs whose names differ only in the word for the axis, such as `Sitelat` and `Sitelng`, or `X_ITM` and `Y_ITM`. */
export function twinsOf(all: Column[], axes: Axes): Column[][] {
  const [firsts, seconds] = axes.map((axis) =>
    all
      .map((column) => ({ column, rests: remainders(axis, column) }))
      .filter(({ rests }) => rests.length > 0)
      .slice(0, MOST_TWINS),
  );
  return firsts.flatMap((first) =>
    seconds
      .filter(
        (second) => second.column !== first.column && second.rests.some((rest) => first.rests.includes(rest)),
      )
      .map((second) => [first.column, second.column]),
  );
}

/** The columns with a usual name for one axis. */
export function namedFor(axis: Axes[number], all: Column[]): Column[] {
  return all.filter((column) => rankFor(axis, column) < RANKS.likely);
}

/** The columns of an angle that is split into degrees, minutes, and maybe seconds and a side, in that order. */
export function angleParts(axis: Axes[number], all: Column[]): Column[] | undefined {
  const own = all.filter((column) => hasPart(column, NAMES[axis].stems));
  const [degrees, minutes, ...rest] = Object.values(PARTS).map((words) =>
    own.find((column) => column.words.some((word) => words.includes(word))),
  );
  return degrees && minutes && degrees !== minutes
    ? [degrees, minutes, ...rest.flatMap((part) => part ?? [])]
    : undefined;
}

export function namesPosition(all: Column[]): boolean {
  return (
    [IN_DEGREES, IN_METRES].some(
      (axes) => axes.every((axis) => namedFor(axis, all).length > 0) || twinsOf(all, axes).length > 0,
    ) || IN_DEGREES.every((axis) => angleParts(axis, all))
  );
}
