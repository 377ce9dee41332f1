// Reduces each histogram to a few quantiles and its failure rate, so that little is read back.

@group(0) @binding(0) var<uniform> reading: Reading;
@group(0) @binding(1) var<storage> histograms: array<vec4u>;
/// Rising, and counted from 1.
@group(0) @binding(2) var<storage> ranks: array<u32>;
/// Per histogram: the error at each rank, then the failure rate.
@group(0) @binding(3) var<storage, read_write> quantiles: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let asked = reading;
  if (id.x >= asked.histogramCount) {
    return;
  }
  let first = id.x * (HISTOGRAM_LENGTH / 4u);
  let failures = histograms[first + BIN_COUNT / 4u].x;
  let successes = asked.trials - failures;
  let output = id.x * (asked.rankCount + 1u);
  quantiles[output + asked.rankCount] = f32(failures) / f32(asked.trials);

  // Four bins at a time; `before` counts the trials in all earlier bins.
  var group = 0u;
  var counts = histograms[first];
  var before = 0u;
  for (var index = 0u; index < asked.rankCount; index++) {
    let rank = ranks[index];
    while (before + dot(counts, vec4u(1u)) < min(rank, successes) && group < BIN_COUNT / 4u) {
      before += dot(counts, vec4u(1u));
      group++;
      counts = histograms[first + group];
    }
    let upTo = before + vec4u(0u, counts.x, counts.x + counts.y, counts.x + counts.y + counts.z);
    let lane = dot(vec3u(upTo.yzw < vec3u(rank)), vec3u(1u));
    let within = (f32(rank - upTo[lane]) - 0.5) / f32(max(counts[lane], 1u));
    let bin = 4u * group + lane;
    let errorM = lowerEdgeM(bin) + within * (lowerEdgeM(bin + 1u) - lowerEdgeM(bin));
    quantiles[output + index] = select(errorM, FAILED_M, rank > successes);
  }
}
