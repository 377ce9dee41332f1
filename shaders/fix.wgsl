// Solves one fix per trial from the links' timing errors, and counts its distance from the truth.

@group(0) @binding(0) var<uniform> batch: Batch;
/// Point after point, as are the two below.
@group(0) @binding(1) var<storage> links: array<Link>;
/// Each link's σ and miss rate.
@group(0) @binding(2) var<storage> linkQuantiles: array<vec2f>;
@group(0) @binding(3) var<storage> errorsM: array<f32>;
@group(0) @binding(4) var<storage, read_write> histograms: array<atomic<u32>>;

/// One trial's error on a point's link; a link that the point does not have is a miss.
fn errorOf(firstError: u32, trials: u32, link: u32) -> f32 {
  if (link < LINKS) {
    return errorsM[firstError + link * trials];
  }
  return FAILED_M;
}

fn fourErrors(firstError: u32, trials: u32, link: u32) -> vec4f {
  return vec4f(
    errorOf(firstError, trials, link),
    errorOf(firstError, trials, link + 1u),
    errorOf(firstError, trials, link + 2u),
    errorOf(firstError, trials, link + 3u),
  );
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let range = batch;
  let firstLink = id.y * LINKS;
  // The truth is the origin. The solver takes out the sites' mean, so it cannot gain from that.
  var sitesXM: Lanes;
  var sitesYM: Lanes;
  var weights: Lanes;
  for (var link = 0u; link < LINKS; link++) {
    sitesXM[link / 4u][link % 4u] = links[firstLink + link].xM;
    sitesYM[link / 4u][link % 4u] = links[firstLink + link].yM;
    let perSigma = 1.0 / max(linkQuantiles[firstLink + link].x, LEAST_LENGTH_M);
    weights[link / 4u][link % 4u] = perSigma * perSigma;
  }
  let xM = sitesXM;
  let yM = sitesYM;
  let weight = weights;
  let rangeM = lengths(xM, yM);

  for (var inBatch = id.x; inBatch < range.trialCount; inBatch += workgroups.x * WORKGROUP_SIZE) {
    let first = firstLink * range.trials + range.firstTrial + inBatch;
    let timingM = Lanes(
      fourErrors(first, range.trials, 0u),
      fourErrors(first, range.trials, 4u),
      fourErrors(first, range.trials, 8u),
      fourErrors(first, range.trials, 12u),
    );
    let detected = below(timingM, FAILED_M);
    let fix = solveFix(xM, yM, rangeM + times(detected, timingM), weight, detected);
    atomicAdd(&histograms[id.y * HISTOGRAM_LENGTH + binOf(select(FAILED_M, length(fix.atM), fix.found))], 1u);
  }
}
