// One number for each of up to 16 links, with arithmetic on all at once and no index computed at run time.

alias Lanes = mat4x4f;

/// Every result passes through `inner` or `largestOf`, so compilers drop the work beyond this many links.
override LINKS: u32;

fn everywhere(value: f32) -> Lanes {
  return Lanes(vec4f(value), vec4f(value), vec4f(value), vec4f(value));
}

fn times(a: Lanes, b: Lanes) -> Lanes {
  return Lanes(a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]);
}

fn atLeast(a: Lanes, least: f32) -> Lanes {
  let floors = vec4f(least);
  // On a software adapter max costs twice as much.
  return Lanes(
    select(a[0], floors, a[0] < floors),
    select(a[1], floors, a[1] < floors),
    select(a[2], floors, a[2] < floors),
    select(a[3], floors, a[3] < floors),
  );
}

fn reciprocal(a: Lanes) -> Lanes {
  return Lanes(1.0 / a[0], 1.0 / a[1], 1.0 / a[2], 1.0 / a[3]);
}

fn rounded(a: Lanes) -> Lanes {
  return Lanes(round(a[0]), round(a[1]), round(a[2]), round(a[3]));
}

fn lengths(x: Lanes, y: Lanes, zSquared: Lanes) -> Lanes {
  let squares = times(x, x) + times(y, y) + zSquared;
  return Lanes(sqrt(squares[0]), sqrt(squares[1]), sqrt(squares[2]), sqrt(squares[3]));
}

/// 1 where a value is below the limit, and 0 elsewhere.
fn below(a: Lanes, limit: f32) -> Lanes {
  let limits = vec4f(limit);
  return Lanes(vec4f(a[0] < limits), vec4f(a[1] < limits), vec4f(a[2] < limits), vec4f(a[3] < limits));
}

fn inner(a: Lanes, b: Lanes) -> f32 {
  var sum = sumOfFirst(a[0] * b[0], LINKS);
  if (LINKS > 4u) {
    sum += sumOfFirst(a[1] * b[1], LINKS - min(LINKS, 4u));
  }
  if (LINKS > 8u) {
    sum += sumOfFirst(a[2] * b[2], LINKS - min(LINKS, 8u));
  }
  if (LINKS > 12u) {
    sum += sumOfFirst(a[3] * b[3], LINKS - min(LINKS, 12u));
  }
  return sum;
}

fn sumOfFirst(values: vec4f, count: u32) -> f32 {
  var sum = values.x;
  if (count > 1u) {
    sum += values.y;
  }
  if (count > 2u) {
    sum += values.z;
  }
  if (count > 3u) {
    sum += values.w;
  }
  return sum;
}

fn largestOf(a: Lanes) -> f32 {
  var largest = a[0];
  if (LINKS > 4u) {
    largest = max(largest, a[1]);
  }
  if (LINKS > 8u) {
    largest = max(largest, max(a[2], a[3]));
  }
  return max(max(largest.x, largest.y), max(largest.z, largest.w));
}

/// How many values reach the limit, which is above 0.
fn countFrom(a: Lanes, limit: f32) -> f32 {
  return inner(everywhere(1.0) - below(a, limit), everywhere(1.0));
}
