/** Sites count as one line when they spread less than a thousandth as far across it as along it. */
export const SITES_FLATNESS = 1e-3;

/**
 * Whether the points with a weight above 0 lie on one line, as fewer than three always do.
 * The weights' sizes, the origin and the scale play no part.
 */
export function areCollinear(xs: Float64Array, ys: Float64Array, weights: Float64Array): boolean {
  let count = 0;
  let meanX = 0;
  let meanY = 0;
  let xx = 0;
  let xy = 0;
  let yy = 0;
  for (let index = 0; index < weights.length; index++) {
    if (weights[index] === 0) continue;
    const dx = xs[index] - meanX;
    const dy = ys[index] - meanY;
    count++;
    meanX += dx / count;
    meanY += dy / count;
    const share = (count - 1) / count;
    xx += share * dx * dx;
    xy += share * dx * dy;
    yy += share * dy * dy;
  }
  return count < 3 || xx * yy - xy * xy <= (SITES_FLATNESS * (xx + yy)) ** 2;
}
