// The float32 twin of src/positioning/solver.ts, which gives the reasons. The host sets the tolerances from there.

override MOST_ITERATIONS: u32;
override SETTLED_CHI2: f32;
override RANGE_ROUNDING: f32;
override KEPT_PROMISE: f32;
override CLEARLY_BETTER_CHI2: f32;
override START_ROUNDINGS: f32;
override FARTHEST_SPREADS: f32;
override GREATEST_WEIGHT_RATIO: f32;
override LEAST_LENGTH_M: f32;
override LEAST_DETERMINANT: f32;
override SITES_FLATNESS: f32;

/// In the solver, places and pseudoranges are relative to their means over the detected links, and a miss has weight 0.
struct Measurements {
  xM: Lanes,
  yM: Lanes,
  heightM2: Lanes,
  pseudorangeM: Lanes,
  weight: Lanes,
}

struct Fit {
  atM: vec2f,
  chi2: f32,
  stepM: vec2f,
  promisedChi2: f32,
  roundingChi2: f32,
}

struct Fix {
  atM: vec2f,
  found: bool,
}

/// `detected` is 1 for a link that counts and 0 for a miss.
fn solveFix(raw: Measurements, detected: Lanes, scalesM: Lanes) -> Fix {
  let count = inner(detected, detected);
  let mean = vec3f(inner(detected, raw.xM), inner(detected, raw.yM), inner(detected, raw.pseudorangeM)) / max(count, 1.0);
  let links = Measurements(
    times(detected, raw.xM - everywhere(mean.x)),
    times(detected, raw.yM - everywhere(mean.y)),
    times(detected, raw.heightM2),
    times(detected, raw.pseudorangeM - everywhere(mean.z)),
    limitWeights(times(detected, raw.weight)),
  );
  let scatter = vec3f(inner(links.xM, links.xM), inner(links.xM, links.yM), inner(links.yM, links.yM));
  let flatness = SITES_FLATNESS * (scatter.x + scatter.z);
  if (count < 3.0 || determinantOf(scatter) <= flatness * flatness) {
    return Fix(vec2f(), false);
  }
  var fix = descend(links, closedFormStarts(links, detected, scatter, count));
  let spreadM2 = (scatter.x + scatter.z) / count;
  if (IS_ROBUST) {
    let atM = reweight(links, scalesM, robustStart(links, scalesM, fix, spreadM2));
    fix = Fix(select(fix.atM, atM, count > 3.0), fix.found | (count > 3.0));
  }
  let farthestM2 = FARTHEST_SPREADS * FARTHEST_SPREADS * spreadM2;
  return Fix(mean.xy + fix.atM, fix.found && dot(fix.atM, fix.atM) < farthestM2);
}

fn limitWeights(weight: Lanes) -> Lanes {
  // Equal weights count once for each link that has them.
  let greatest = largestOf(weight);
  let second = largestOf(times(weight, below(weight, greatest)));
  let third = largestOf(times(weight, below(weight, second)));
  let thirdGreatest = select(select(third, second, countFrom(weight, second) >= 3.0), greatest, countFrom(weight, greatest) >= 3.0);
  return -1.0 * atLeast(-1.0 * weight, -GREATEST_WEIGHT_RATIO * thirdGreatest);
}

/// The nearer and the farther place that fit the squared ranges; the same place twice if only one does.
fn closedFormStarts(links: Measurements, detected: Lanes, scatter: vec3f, count: f32) -> mat2x2f {
  let excessM2 = times(links.xM, links.xM) + times(links.yM, links.yM) + links.heightM2 - times(links.pseudorangeM, links.pseudorangeM);
  let a = solve(scatter, vec2f(inner(links.xM, excessM2), inner(links.yM, excessM2)) / 2.0);
  let b = solve(scatter, -vec2f(inner(links.xM, links.pseudorangeM), inner(links.yM, links.pseudorangeM)));
  let constantM2 = dot(a, a) + inner(detected, excessM2) / count;
  let rootM = sqrt(max(dot(a, b) * dot(a, b) - (dot(b, b) - 1.0) * constantM2, 0.0));
  let divisorsM = vec2f(rootM, -rootM) - dot(a, b);
  let fits = constantM2 * divisorsM > vec2f();
  let rangesM = constantM2 / select(vec2f(1.0), divisorsM, fits);
  let nearM = select(vec2f(), a + b * select(rangesM.y, rangesM.x, fits.x), any(fits));
  return mat2x2f(nearM, select(nearM, a + b * rangesM.y, all(fits)));
}

/// One loop tries the starts and then the steps, so that `fitAt` stands in the kernel once.
fn descend(links: Measurements, startsM: mat2x2f) -> Fix {
  let startCount = select(2u, 1u, all(startsM[0] == startsM[1]));
  var fit: Fit;
  var share = 1.0;
  var nextM = startsM[0];
  for (var tried = 0u; tried < startCount + MOST_ITERATIONS - 1u; tried++) {
    let next = fitAt(raysAt(links, nextM), links.weight, nextM);
    let isStart = tried < startCount;
    let margin = select(KEPT_PROMISE * share * fit.promisedChi2, CLEARLY_BETTER_CHI2 + START_ROUNDINGS * fit.roundingChi2, isStart);
    let isKept = tried == 0u || next.chi2 < fit.chi2 - margin;
    if (isKept) {
      fit = next;
    }
    share = select(select(share / 4.0, min(2.0 * share, 1.0), isKept), 1.0, isStart);
    let hasMoreStarts = tried + 1u < startCount;
    nextM = select(fit.atM + share * fit.stepM, startsM[1], hasMoreStarts);
    if (!hasMoreStarts && share * fit.promisedChi2 <= SETTLED_CHI2 + fit.roundingChi2) {
      return Fix(nextM, true);
    }
  }
  return Fix(vec2f(), false);
}

/// Each link as seen from one place.
struct Rays {
  /// The horizontal parts of the unit vectors, and the square of the vertical one.
  x: Lanes,
  y: Lanes,
  zSquared: Lanes,
  rangeM: Lanes,
  perRange: Lanes,
  missM: Lanes,
}

fn raysAt(links: Measurements, atM: vec2f) -> Rays {
  let eastM = everywhere(atM.x) - links.xM;
  let northM = everywhere(atM.y) - links.yM;
  let rangeM = lengths(eastM, northM, links.heightM2 + everywhere(LEAST_LENGTH_M * LEAST_LENGTH_M));
  let perRange = reciprocal(rangeM);
  let zSquared = times(times(links.heightM2, perRange), perRange);
  return Rays(times(eastM, perRange), times(northM, perRange), zSquared, rangeM, perRange, links.pseudorangeM - rangeM);
}

fn fitAt(rays: Rays, weight: Lanes, atM: vec2f) -> Fit {
  let x = rays.x;
  let y = rays.y;
  let missM = rays.missM;
  let mean = vec3f(inner(weight, x), inner(weight, y), inner(weight, missM)) / inner(weight, everywhere(1.0));
  let dx = x - everywhere(mean.x);
  let dy = y - everywhere(mean.y);
  let residualM = missM - everywhere(mean.z);
  let weightedDx = times(weight, dx);
  let weightedDy = times(weight, dy);
  let bend = times(times(weight, rays.perRange), atLeast(-1.0 * residualM, 0.0));
  let bentX = times(bend, x);
  let upright = inner(bend, rays.zSquared);
  let normal = vec3f(
    inner(weightedDx, dx) + inner(times(bend, y), y) + upright,
    inner(weightedDx, dy) - inner(bentX, y),
    inner(weightedDy, dy) + inner(bentX, x) + upright,
  );
  let pull = vec2f(inner(weightedDx, residualM), inner(weightedDy, residualM));
  let stepM = solve(normal, pull);
  let roundingChi2 = RANGE_ROUNDING * RANGE_ROUNDING * inner(times(weight, rays.rangeM), rays.rangeM);
  return Fit(atM, inner(times(weight, residualM), residualM), stepM, dot(stepM, pull), roundingChi2);
}

/// Of a symmetric matrix, given as (xx, xy, yy).
fn determinantOf(matrix: vec3f) -> f32 {
  return matrix.x * matrix.z - matrix.y * matrix.y;
}

fn solve(matrix: vec3f, right: vec2f) -> vec2f {
  // Scaled to a trace of 1, so that no product leaves float32's range.
  let trace = max(matrix.x + matrix.z, 1e-30);
  let unit = matrix / trace;
  let divisor = trace * max(determinantOf(unit), LEAST_DETERMINANT);
  return vec2f(unit.z * right.x - unit.y * right.y, unit.x * right.y - unit.y * right.x) / divisor;
}
