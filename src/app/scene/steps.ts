// Where the set of links changes, the error jumps. Between the points of a grid such a step would run in saw teeth,
// so its course is smoothed, and the points on both sides are drawn up to it, which makes a clean upright wall.

/** A step is this many times the rise before and after it, and this share of the colour scale more. */
const STEP = { timesSlope: 1.5, least: 0.01 };
const SMOOTHING_ROUNDS = 12;

export interface Steps {
  /** Whether a step lies between a vertex and the next to the east (axis 0) or the north (axis 1). */
  isStep: (vertex: number, axis: number) => boolean;
  /** East and north for each vertex, in grid steps. */
  shifts: Float32Array;
}

/** An edge of the grid is numbered 2 × its first vertex + its axis. */
export function findSteps(levels: Float32Array, columns: number): Steps {
  const counts = [columns, levels.length / columns];
  const strides = [1, columns];
  const placeOf = (vertex: number, axis: number): number =>
    axis ? Math.floor(vertex / columns) : vertex % columns;
  const riseAt = (vertex: number, axis: number, offset: number): number => {
    const place = placeOf(vertex, axis) + offset;
    const from = vertex + offset * strides[axis];
    return place >= 0 && place < counts[axis] - 1 ? levels[from + strides[axis]] - levels[from] : 0;
  };
  /** How far along its edge each step crosses it. */
  const crossings = new Map<number, number>();
  for (let edge = 0; edge < 2 * levels.length; edge++) {
    const [vertex, axis] = [edge >> 1, edge & 1];
    const rise = riseAt(vertex, axis, 0);
    if (Math.abs(rise) < STEP.least) continue;
    const slope = Math.max(
      Math.sign(rise) * riseAt(vertex, axis, -1),
      Math.sign(rise) * riseAt(vertex, axis, 1),
      0,
    );
    if (Math.abs(rise) > STEP.timesSlope * slope + STEP.least) crossings.set(edge, 0.5);
  }

  /** The one other crossing around the square that has this vertex at its south-west. */
  const nextIn = (corner: number, edge: number): number | undefined => {
    const sides = [2 * corner, 2 * corner + 1, 2 * (corner + columns), 2 * (corner + 1) + 1];
    const others = sides.filter((side) => side !== edge && crossings.has(side));
    return others.length === 1 ? others[0] : undefined;
  };
  const chains = [...crossings.keys()].flatMap((edge) => {
    const [vertex, aside] = [edge >> 1, 1 - (edge & 1)];
    const place = placeOf(vertex, aside);
    if (place === 0 || place === counts[aside] - 1) return [];
    const [before, after] = [nextIn(vertex - strides[aside], edge), nextIn(vertex, edge)];
    return before === undefined || after === undefined ? [] : [{ edge, before, after }];
  });
  const at = (edge: number, axis: number): number =>
    placeOf(edge >> 1, axis) + ((edge & 1) === axis ? (crossings.get(edge) as number) : 0);
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    for (const { edge, before, after } of chains) {
      const [axis, aside] = [edge & 1, 1 - (edge & 1)];
      const share = (at(edge, aside) - at(before, aside)) / (at(after, aside) - at(before, aside));
      const onLine =
        at(before, axis) + share * (at(after, axis) - at(before, axis)) - placeOf(edge >> 1, axis);
      if (Number.isFinite(onLine)) crossings.set(edge, Math.min(Math.max(onLine, 0.02), 0.98));
    }
  }

  const shifts = new Float32Array(2 * levels.length);
  const pulls = new Uint8Array(levels.length);
  for (const [edge, share] of crossings) {
    const [vertex, axis] = [edge >> 1, edge & 1];
    shifts[edge] += share;
    shifts[edge + 2 * strides[axis]] += share - 1;
    pulls[vertex]++;
    pulls[vertex + strides[axis]]++;
  }
  for (let index = 0; index < shifts.length; index++) {
    const place = placeOf(index >> 1, index & 1);
    const isOnBorder = place === 0 || place === counts[index & 1] - 1;
    shifts[index] = isOnBorder ? 0 : shifts[index] / (pulls[index >> 1] || 1);
  }
  return { isStep: (vertex, axis) => crossings.has(2 * vertex + axis), shifts };
}
