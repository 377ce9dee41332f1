// Solves one fix per trial from the links' timing errors, and counts its distance from the truth.

/// Whether each trial draws its errors from the links' rows. Otherwise it takes the one with its number.
override DRAWS_ERRORS: bool;
override HAS_CLOCK_ERROR: bool;
override HAS_REPORT_STEP: bool;
override IS_ROBUST: bool;

@group(0) @binding(0) var<uniform> batch: FixBatch;
/// Point after point.
@group(0) @binding(1) var<storage> links: array<FixLink>;
@group(0) @binding(2) var<storage> errorsM: array<f32>;
/// One for each point, and one for all together.
@group(0) @binding(3) var<storage, read_write> histograms: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> pooled: array<atomic<u32>>;

/// Where four links' errors start.
struct Rows {
  lower: vec4u,
  upper: vec4u,
  upperShare: vec4f,
}

/// A link that the point does not have is a miss.
fn errorAt(at: u32, link: u32) -> f32 {
  if (link < LINKS) {
    return errorsM[at];
  }
  return FAILED_M;
}

fn fourErrors(rows: Rows, link: u32, trial: vec3u, range: FixBatch) -> vec4f {
  if (link >= LINKS) {
    return vec4f(FAILED_M);
  }
  var at = rows.lower + trial.z;
  if (DRAWS_ERRORS) {
    // The top 23 bits pick the error, and the rest its row.
    let words = hash(vec4u(trial, 2u * (DRAW_PICKS + link)));
    let isUpper = vec4f(vec4i(words & vec4u(511u))) + 0.5 < 512.0 * rows.upperShare;
    let place = vec4f(vec4i(words >> vec4u(9u))) * (f32(range.rowLength) * 0x1p-23);
    at = select(rows.lower, rows.upper, isUpper) + vec4u(vec4i(place));
  }
  var fourM = vec4f(errorAt(at.x, link), errorAt(at.y, link + 1u), errorAt(at.z, link + 2u), errorAt(at.w, link + 3u));
  if (HAS_CLOCK_ERROR) {
    fourM += range.syncErrorM * realGaussians(trial, DRAW_SYNC + link);
  }
  return fourM;
}

/// Each difference from the strongest detected link, rounded.
fn reported(pseudorangeM: Lanes, detected: Lanes, stepM: f32) -> Lanes {
  // Later links are worth less, so the first one that counts has the largest.
  const RANKS = Lanes(16.0, 15.0, 14.0, 13.0, 12.0, 11.0, 10.0, 9.0, 8.0, 7.0, 6.0, 5.0, 4.0, 3.0, 2.0, 1.0);
  let ranks = times(detected, RANKS);
  let referenceM = inner(everywhere(1.0) - below(ranks, largestOf(ranks)), pseudorangeM);
  return stepM * rounded((pseudorangeM - everywhere(referenceM)) * (1.0 / stepM));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let range = batch;
  // The truth is the origin. The solver takes out the sites' mean, so it cannot gain from that.
  var gathered: Measurements;
  var gatheredScalesM: Lanes;
  var gatheredRows: array<Rows, 4>;
  for (var index = 0u; index < LINKS; index++) {
    let link = links[id.y * LINKS + index];
    let column = index / 4u;
    let lane = index % 4u;
    gathered.xM[column][lane] = link.xM;
    gathered.yM[column][lane] = link.yM;
    gathered.heightM2[column][lane] = link.heightM * link.heightM;
    gathered.weight[column][lane] = link.weight;
    gatheredScalesM[column][lane] = link.scaleM;
    gatheredRows[column].lower[lane] = link.lowerRow;
    gatheredRows[column].upper[lane] = link.upperRow;
    gatheredRows[column].upperShare[lane] = link.upperShare;
  }
  let sites = gathered;
  let scalesM = gatheredScalesM;
  let rows = gatheredRows;
  let key = links[id.y * LINKS].key;
  let rangeM = lengths(sites.xM, sites.yM, sites.heightM2);
  let isHeard = everywhere(1.0) - below(sites.weight, 1e-30);
  let stride = workgroups.x * WORKGROUP_SIZE;

  for (var inBatch = id.x; inBatch < range.trialCount; inBatch += stride) {
    let trial = vec3u(range.seed, key, range.firstTrial + inBatch);
    let timingM = Lanes(
      fourErrors(rows[0], 0u, trial, range),
      fourErrors(rows[1], 4u, trial, range),
      fourErrors(rows[2], 8u, trial, range),
      fourErrors(rows[3], 12u, trial, range),
    );
    let detected = times(isHeard, below(timingM, 0.5 * FAILED_M));
    var measured = sites;
    measured.pseudorangeM = rangeM + times(detected, timingM);
    if (HAS_REPORT_STEP) {
      measured.pseudorangeM = reported(measured.pseudorangeM, detected, range.reportStepM);
    }
    let fix = solveFix(measured, detected, scalesM);
    let bin = binOf(select(FAILED_M, length(fix.atM), fix.found));
    atomicAdd(&histograms[id.y * HISTOGRAM_LENGTH + bin], 1u);
    atomicAdd(&pooled[bin], 1u);
  }
}
