// The float32 twin of src/positioning/solver.ts, which gives the reasons. The host sets the tolerances from there.

override MOST_ITERATIONS: u32;
override SETTLED_CHI2: f32;
override ROUGHLY_SETTLED_CHI2: f32;
override RANGE_ROUNDING: f32;
override KEPT_PROMISE: f32;
override CLEARLY_BETTER_CHI2: f32;
override START_ROUNDINGS: f32;
override FARTHEST_SPREADS: f32;
override GREATEST_WEIGHT_RATIO: f32;
override LEAST_LENGTH_M: f32;
override LEAST_DETERMINANT: f32;
override SITES_FLATNESS: f32;
override LEAST_HEIGHT_SHARE: f32;
override IS_ROBUST: bool;
/// The unknowns beside x and y.
override HAS_CLOCK: bool;
override SOLVES_HEIGHT: bool;

/// In the solver, positions and pseudoranges are relative to their means over the detected links, and a miss has weight 0.
struct Measurements {
  xM: Lanes,
  yM: Lanes,
  heightM: Lanes,
  heightM2: Lanes,
  pseudorangeM: Lanes,
  weight: Lanes,
  /// The lowest and the highest that a fix may be.
  limitsM: vec2f,
}

struct HeightSearch {
  startBelowM: f32,
  limitsM: vec2f,
}

struct Fit {
  atM: vec3f,
  chi2: f32,
  stepM: vec3f,
  promisedChi2: f32,
  roundingChi2: f32,
  nextClockM: f32,
}

struct Fix {
  atM: vec3f,
  found: bool,
}

/// `detected` is 1 for a link that counts and 0 for a miss.
fn solveFix(raw: Measurements, detected: Lanes, scalesM: Lanes, search: HeightSearch) -> Fix {
  const FEWEST_LINKS = select(3.0, 4.0, SOLVES_HEIGHT);
  let count = inner(detected, detected);
  let mean = vec3f(inner(detected, raw.xM), inner(detected, raw.yM), inner(detected, raw.pseudorangeM)) / max(count, 1.0);
  var links = Measurements(
    times(detected, raw.xM - everywhere(mean.x)),
    times(detected, raw.yM - everywhere(mean.y)),
    raw.heightM,
    times(detected, raw.heightM2),
    times(detected, raw.pseudorangeM - everywhere(select(0.0, mean.z, HAS_CLOCK))),
    limitWeights(times(detected, raw.weight)),
    vec2f(),
  );
  var startM = 0.0;
  if (SOLVES_HEIGHT) {
    startM = clamp(inner(detected, raw.heightM) / max(count, 1.0) - search.startBelowM, search.limitsM.x, search.limitsM.y);
    links.heightM = times(detected, raw.heightM - everywhere(startM));
    links.heightM2 = times(links.heightM, links.heightM);
    links.limitsM = search.limitsM - startM;
  }
  let scatter = vec3f(inner(links.xM, links.xM), inner(links.xM, links.yM), inner(links.yM, links.yM));
  let flatness = SITES_FLATNESS * (scatter.x + scatter.z);
  if (count < FEWEST_LINKS || determinantOf(scatter) <= flatness * flatness) {
    return Fix(vec3f(), false);
  }
  let settledChi2 = select(SETTLED_CHI2, ROUGHLY_SETTLED_CHI2, IS_ROBUST && count > FEWEST_LINKS);
  var fix = descend(links, closedFormStarts(links, detected, scatter, count), settledChi2);
  let spreadM2 = (scatter.x + scatter.z) / count;
  if (IS_ROBUST) {
    let atM = reweight(links, detected, scalesM, robustStart(links, scalesM, fix, spreadM2));
    fix = Fix(select(fix.atM, atM, count > FEWEST_LINKS), fix.found | (count > FEWEST_LINKS));
  }
  let farthestM2 = FARTHEST_SPREADS * FARTHEST_SPREADS * spreadM2;
  return Fix(vec3f(mean.xy, startM) + fix.atM, fix.found && dot(fix.atM.xy, fix.atM.xy) < farthestM2);
}

fn limitWeights(weight: Lanes) -> Lanes {
  // Equal weights count once for each link that has them.
  let greatest = largestOf(weight);
  let second = largestOf(times(weight, below(weight, greatest)));
  let third = largestOf(times(weight, below(weight, second)));
  let thirdGreatest = select(select(third, second, countFrom(weight, second) >= 3.0), greatest, countFrom(weight, greatest) >= 3.0);
  return -1.0 * atLeast(-1.0 * weight, -GREATEST_WEIGHT_RATIO * thirdGreatest);
}

/// The nearer and the farther position that fit the squared ranges; the same one twice if only one does.
fn closedFormStarts(links: Measurements, detected: Lanes, scatter: vec3f, count: f32) -> mat2x2f {
  let excessM2 = times(links.xM, links.xM) + times(links.yM, links.yM) + links.heightM2 - times(links.pseudorangeM, links.pseudorangeM);
  let a = solve(scatter, vec2f(inner(links.xM, excessM2), inner(links.yM, excessM2)) / 2.0);
  if (!HAS_CLOCK) {
    return mat2x2f(a, a);
  }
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
fn descend(links: Measurements, startsM: mat2x2f, settledChi2: f32) -> Fix {
  let startCount = select(2u, 1u, all(startsM[0] == startsM[1]));
  var fit: Fit;
  var share = 1.0;
  var nextM = vec3f(startsM[0], 0.0);
  var isSettled = false;
  var tried = 0u;
  loop {
    let next = fitAt(raysAt(links, nextM), links.weight, nextM, links.limitsM);
    let isStart = tried < startCount;
    let margin = select(KEPT_PROMISE * share * fit.promisedChi2, CLEARLY_BETTER_CHI2 + START_ROUNDINGS * fit.roundingChi2, isStart);
    let isKept = tried == 0u || next.chi2 < fit.chi2 - margin;
    if (isKept) {
      fit = next;
    }
    share = select(select(share / 4.0, min(2.0 * share, 1.0), isKept), 1.0, isStart);
    tried++;
    nextM = select(fit.atM + share * fit.stepM, vec3f(startsM[1], 0.0), tried < startCount);
    isSettled = (tried >= startCount) & (share * fit.promisedChi2 <= settledChi2 + fit.roundingChi2);
    continuing {
      break if isSettled | (tried == startCount + MOST_ITERATIONS - 1u);
    }
  }
  return Fix(select(vec3f(), nextM, isSettled), isSettled);
}

/// Each link as seen from one position.
struct Rays {
  /// The unit vectors. Where the height is known, only the square of their vertical part counts.
  x: Lanes,
  y: Lanes,
  z: Lanes,
  zSquared: Lanes,
  rangeM: Lanes,
  perRange: Lanes,
  missM: Lanes,
}

fn raysAt(links: Measurements, atM: vec3f) -> Rays {
  let eastM = everywhere(atM.x) - links.xM;
  let northM = everywhere(atM.y) - links.yM;
  let upM = everywhere(atM.z) - links.heightM;
  var upM2 = links.heightM2;
  if (SOLVES_HEIGHT) {
    upM2 = times(upM, upM);
  }
  let rangeM = lengths(eastM, northM, upM2 + everywhere(LEAST_LENGTH_M * LEAST_LENGTH_M));
  let perRange = reciprocal(rangeM);
  let zSquared = times(times(upM2, perRange), perRange);
  return Rays(times(eastM, perRange), times(northM, perRange), times(upM, perRange), zSquared, rangeM, perRange, links.pseudorangeM - rangeM);
}

fn fitAt(rays: Rays, weight: Lanes, atM: vec3f, limitsM: vec2f) -> Fit {
  let x = rays.x;
  let y = rays.y;
  let missM = rays.missM;
  var mean = vec4f();
  if (HAS_CLOCK) {
    mean = vec4f(inner(weight, x), inner(weight, y), inner(weight, rays.z), inner(weight, missM)) / inner(weight, everywhere(1.0));
  }
  let dx = x - everywhere(mean.x);
  let dy = y - everywhere(mean.y);
  let residualM = missM - everywhere(mean.w);
  let weightedDx = times(weight, dx);
  let weightedDy = times(weight, dy);
  let bend = times(times(weight, rays.perRange), atLeast(-1.0 * residualM, 0.0));
  let bentX = times(bend, x);
  let bentY = times(bend, y);
  let upright = inner(bend, rays.zSquared);
  let normal = vec3f(
    inner(weightedDx, dx) + inner(bentY, y) + upright,
    inner(weightedDx, dy) - inner(bentX, y),
    inner(weightedDy, dy) + inner(bentX, x) + upright,
  );
  let pull = vec2f(inner(weightedDx, residualM), inner(weightedDy, residualM));
  var stepM = vec3f(solve(normal, pull), 0.0);
  var promisedChi2 = dot(stepM.xy, pull);
  if (SOLVES_HEIGHT) {
    let dz = rays.z - everywhere(mean.z);
    let weightedDz = times(weight, dz);
    let withHeight = vec2f(inner(weightedDx, dz) - inner(bentX, rays.z), inner(weightedDy, dz) - inner(bentY, rays.z));
    let own = inner(weightedDz, dz) + inner(bentX, x) + inner(bentY, y);
    let pullUp = inner(weightedDz, residualM);
    let following = solve(normal, withHeight);
    let least = LEAST_HEIGHT_SHARE * own + LEAST_DETERMINANT * (normal.x + normal.z);
    let freeM = (pullUp - dot(withHeight, stepM.xy)) / max(own - dot(withHeight, following), least);
    let upM = clamp(freeM, limitsM.x - atM.z, limitsM.y - atM.z);
    stepM = vec3f(stepM.xy - upM * following, upM);
    promisedChi2 = dot(stepM, vec3f(pull, pullUp));
  }
  let roundingChi2 = RANGE_ROUNDING * RANGE_ROUNDING * inner(times(weight, rays.rangeM), rays.rangeM);
  return Fit(atM, inner(times(weight, residualM), residualM), stepM, promisedChi2, roundingChi2, mean.w - dot(mean.xyz, stepM));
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
