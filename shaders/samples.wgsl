// What three blocks of samples say of R in the middle one. src/ranging/scan/interpolation.ts has the weights.

/// Between lags a quarter cell apart, and with the rough midpoints, a peak is at most this much higher in power.
const MOST_RISE = 1.35;

/// The sums of the pairs of samples around the point after each of the middle block's samples, the nearest pair first.
fn pairsAround(samples: Twelve, part: u32) -> mat4x4f {
  let a = samples.a[part];
  let b = samples.b[part];
  let c = samples.c[part];
  return mat4x4f(
    b + vec4f(b.yzw, c.x),
    vec4f(a.w, b.xyz) + vec4f(b.zw, c.xy),
    vec4f(a.zw, b.xy) + vec4f(b.w, c.xyz),
    vec4f(a.yzw, b.x) + c,
  );
}

fn powers(values: Four) -> vec4f {
  return values[0] * values[0] + values[1] * values[1];
}

/// Whether the block may hold a peak of this amplitude. `atEdge` carries the answer for its late edge to the next block.
fn comesNear(samples: Twelve, atEdge: ptr<function, bool>, level: f32) -> bool {
  let re = pairsAround(samples, 0u);
  let im = pairsAround(samples, 1u);
  let least = vec4f(level * level / MOST_RISE);
  let midway = powers(Four(0.6 * re[0] - 0.107 * re[1], 0.6 * im[0] - 0.107 * im[1])) >= least;
  let isNear = *atEdge | any(midway | (powers(samples.b) >= least));
  *atEdge = midway.w;
  return isNear;
}

/// The largest |R| within `window`, in cells from the block's centre; −1 for none. `edge` carries |R| to the next block.
fn largestIn(samples: Twelve, edge: ptr<function, f32>, window: vec2f, scan: Scan) -> f32 {
  // A parabola through |R| at each sample and midway to its neighbours, in steps of a quarter cell.
  let after = sqrt(powers(Four(pairsAround(samples, 0u) * scan.midpointWeights, pairsAround(samples, 1u) * scan.midpointWeights)));
  let before = vec4f(*edge, after.xyz);
  let on = sqrt(powers(samples.b));
  let slope = 0.5 * (after - before);
  let bend = 2.0 * on - before - after;
  *edge = after.w;
  let earliest = larger(4.0 * (window.x - SAMPLE_OFFSETS), vec4f(-1.0));
  let latest = smaller(4.0 * (window.y - SAMPLE_OFFSETS), vec4f(1.0));
  let steps = smaller(larger(slope / (abs(bend) + 1e-20), earliest), latest);
  return largestOfFour(select(vec4f(-1.0), on + steps * (slope - 0.5 * steps * bend), earliest < latest));
}

// On a software adapter max and min cost twice as much as these.
fn larger(a: vec4f, b: vec4f) -> vec4f {
  return select(a, b, b > a);
}

fn smaller(a: vec4f, b: vec4f) -> vec4f {
  return select(a, b, b < a);
}

fn polynomialOf(samples: Twelve, scan: Scan) -> Polynomial {
  let re = coefficients(samples.a[0], samples.b[0], samples.c[0], scan);
  let im = coefficients(samples.a[1], samples.b[1], samples.c[1], scan);
  return Polynomial(Four(re[0], im[0]), Four(re[1], im[1]), Four());
}

fn coefficients(a: vec4f, b: vec4f, c: vec4f, scan: Scan) -> mat2x4f {
  let late = vec4f(b.zw, c.xy);
  let early = vec4f(b.yx, a.wz);
  let even = scan.evenFromNear * (late + early) + scan.evenFromFar * (c.zw + a.yx);
  let odd = scan.oddFromNear * (late - early) + scan.oddFromFar * (c.zw - a.yx);
  return mat2x4f(vec4f(even.xy, odd.xy).xzyw, vec4f(even.zw, odd.zw).xzyw);
}
