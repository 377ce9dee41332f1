// Solves one fix per trial from the links' timing errors, and counts its distance from the truth.

/// Whether each trial draws its errors from the links' rows. Otherwise it takes the one with its number.
override DRAWS_ERRORS: bool;
/// Whether each trial has links of its own. Otherwise a point's trials share theirs.
override HAS_OWN_LINKS: bool;
override HAS_BIAS: bool;
override HAS_LINK_ERROR: bool;
override HAS_SHARED_ERROR: bool;
override HAS_REPORT_STEP: bool;
override SHARES_CHANNEL: bool;

@group(0) @binding(0) var<uniform> batch: FixBatch;
@group(0) @binding(1) var<storage> points: array<FixPoint>;
/// Point after point, and within a point trial after trial where they have their own.
@group(0) @binding(2) var<storage> links: array<FixLink>;
/// The bits of floats, since a miss is an infinity, which WGSL's floats need not have.
@group(0) @binding(3) var<storage> errorsM: array<i32>;
/// For each point, and for all together: of the horizontal error, and where height is solved for then of the vertical.
@group(0) @binding(4) var<storage, read_write> histograms: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> pooled: array<atomic<u32>>;

/// Where four links' errors start, in one direction.
struct Rows {
  lower: vec4u,
  upper: vec4u,
  upperShare: vec4f,
}

struct Gathered {
  sites: Measurements,
  scalesM: Lanes,
  rows: array<Rows, 4>,
  uplinkRows: array<Rows, 4>,
}

/// The truth is the origin. The solver takes out the sites' mean, so it cannot gain from that.
fn gather(first: u32) -> Gathered {
  var all: Gathered;
  for (var index = 0u; index < LINKS; index++) { // unrolled
    let at = first + index;
    let column = index / 4u;
    let lane = index % 4u;
    let heightM = links[at].heightM;
    all.sites.xM[column][lane] = links[at].xM;
    all.sites.yM[column][lane] = links[at].yM;
    all.sites.heightM[column][lane] = heightM;
    all.sites.heightM2[column][lane] = heightM * heightM;
    all.sites.weight[column][lane] = links[at].weight;
    all.rows[column].lower[lane] = links[at].lowerRow;
    if (HAS_BIAS) {
      all.sites.pseudorangeM[column][lane] = links[at].biasM;
    }
    if (IS_ROBUST) {
      all.scalesM[column][lane] = links[at].scaleM;
    }
    if (!HAS_CLOCK) {
      all.uplinkRows[column].lower[lane] = links[at].uplinkLowerRow;
    }
    // A link that serves one trial has already drawn which of its rows that is.
    if (!HAS_OWN_LINKS) {
      all.rows[column].upper[lane] = links[at].upperRow;
      all.rows[column].upperShare[lane] = links[at].upperShare;
      all.uplinkRows[column].upper[lane] = links[at].uplinkUpperRow;
      all.uplinkRows[column].upperShare[lane] = links[at].uplinkUpperShare;
    }
  }
  all.sites.pseudorangeM += lengths(all.sites.xM, all.sites.yM, all.sites.heightM2);
  return all;
}

/// A link that the point does not have is a miss.
fn errorAt(at: u32, link: u32) -> i32 {
  if (link < LINKS) {
    return errorsM[at];
  }
  return bitcast<i32>(FAILED_M);
}

/// The top 23 bits of `places` pick the error, and the low 9 of `sides` its row.
fn pickErrors(rows: Rows, link: u32, trial: u32, places: vec4u, sides: vec4u, rowLength: u32) -> vec4f {
  var at = rows.lower + trial;
  if (DRAWS_ERRORS) {
    let isUpper = vec4f(vec4i(sides & vec4u(511u))) + 0.5 < 512.0 * rows.upperShare;
    let place = vec4f(vec4i(places >> vec4u(9u))) * (f32(rowLength) * 0x1p-23);
    at = select(rows.lower, rows.upper, isUpper) + vec4u(vec4i(place));
  }
  let bits = vec4i(errorAt(at.x, link), errorAt(at.y, link + 1u), errorAt(at.z, link + 2u), errorAt(at.w, link + 3u));
  return bitcast<vec4f>(min(bits, vec4i(bitcast<i32>(FAILED_M))));
}

fn fourErrors(rows: Rows, uplinkRows: Rows, link: u32, trial: vec3u, range: FixBatch) -> vec4f {
  if (link >= LINKS) {
    return vec4f(FAILED_M);
  }
  let words = hash(vec4u(trial, 2u * (DRAW_PICKS + link)));
  var fourM = pickErrors(rows, link, trial.z, words, words, range.rowLength);
  if (!HAS_CLOCK) {
    // Error n of every row has the same channel and excess delay.
    let more = hash(vec4u(trial, 2u * (DRAW_PICKS + link) + 1u));
    fourM = 0.5 * (fourM + pickErrors(uplinkRows, link, trial.z, select(more, words, SHARES_CHANNEL), more, range.rowLength));
  }
  if (HAS_LINK_ERROR) {
    fourM += range.linkErrorM * realGaussians(trial, DRAW_SYNC + link);
  }
  return fourM;
}

/// Each range, or with a clock each difference from the strongest detected link, rounded.
fn reported(pseudorangeM: Lanes, detected: Lanes, stepM: f32) -> Lanes {
  // Later links are worth less, so the first one that counts has the largest.
  const RANKS = Lanes(16.0, 15.0, 14.0, 13.0, 12.0, 11.0, 10.0, 9.0, 8.0, 7.0, 6.0, 5.0, 4.0, 3.0, 2.0, 1.0);
  let ranks = times(detected, RANKS);
  let referenceM = select(0.0, inner(everywhere(1.0) - below(ranks, largestOf(ranks)), pseudorangeM), HAS_CLOCK);
  return stepM * rounded((pseudorangeM - everywhere(referenceM)) * (1.0 / stepM));
}

fn count(point: u32, axis: u32, errorM: f32) {
  let bin = axis * HISTOGRAM_LENGTH + binOf(errorM);
  atomicAdd(&histograms[select(1u, 2u, SOLVES_HEIGHT) * point * HISTOGRAM_LENGTH + bin], 1u);
  atomicAdd(&pooled[bin], 1u);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let range = batch;
  let point = points[id.y];
  let search = HeightSearch(range.startBelowM, vec2f(range.lowestM, range.highestM) - point.altitudeM);
  let stride = workgroups.x * WORKGROUP_SIZE;
  var all: Gathered;
  if (!HAS_OWN_LINKS) {
    all = gather(id.y * LINKS);
  }

  for (var inBatch = id.x; inBatch < range.trialCount; inBatch += stride) {
    if (HAS_OWN_LINKS) {
      all = gather((id.y * range.trialCount + inBatch) * LINKS);
    }
    let trial = vec3u(range.seed, point.key, range.firstTrial + inBatch);
    var timingM = Lanes(
      fourErrors(all.rows[0], all.uplinkRows[0], 0u, trial, range),
      fourErrors(all.rows[1], all.uplinkRows[1], 4u, trial, range),
      fourErrors(all.rows[2], all.uplinkRows[2], 8u, trial, range),
      fourErrors(all.rows[3], all.uplinkRows[3], 12u, trial, range),
    );
    if (HAS_SHARED_ERROR) {
      timingM += everywhere(range.sharedErrorM * realGaussians(trial, DRAW_SYNC + 1u).x);
    }
    let detected = times(everywhere(1.0) - below(all.sites.weight, 1e-30), below(timingM, 0.25 * FAILED_M));
    var measured = all.sites;
    measured.pseudorangeM += times(detected, timingM);
    if (HAS_REPORT_STEP) {
      measured.pseudorangeM = reported(measured.pseudorangeM, detected, range.reportStepM);
    }
    let fix = solveFix(measured, detected, all.scalesM, search);
    count(id.y, 0u, select(FAILED_M, length(fix.atM.xy), fix.found));
    if (SOLVES_HEIGHT) {
      count(id.y, 1u, select(FAILED_M, abs(fix.atM.z), fix.found));
    }
  }
}
