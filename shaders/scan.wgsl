// A trial that needs the whole window. R is sampled in blocks of two cells; only where it is near the level that a
// peak needs does it become a polynomial. stream.wgsl or short-window.wgsl goes through the blocks.

/// Whether the estimator needs the window's largest value, and whether it takes the earliest peak or that value.
override SURVEYS: bool;
override EARLIEST_PEAK: bool;

const TERMS = 8;
/// A block's largest amplitude is known to 0.2%.
const NEARLY = 0.98;
/// The place of that amplitude is known far better than this.
const MOST_STEP_X = 0.125;

@group(0) @binding(4) var<uniform> scanned: Scan;

/// What stays the same through a trial.
struct Trial {
  counter: vec3u,
  noiseAmplitude: f32,
  gain: f32,
  /// In cells.
  window: vec2f,
}

/// A block covers one cell to either side of its centre.
fn blockAt(x: f32) -> i32 {
  return i32(floor(0.5 * x + 0.5));
}

/// Searches the middle block for its earliest peak, with 8 lags a cell.
fn peakIn(samples: Twelve, block: i32, level: f32, trial: Trial, scan: Scan) -> Peak {
  let centre = 2.0 * f32(block);
  let spanX = clamp((trial.window - centre) / scan.halfLength, vec2f(-1.0), vec2f(1.0));
  let segment = Segment(scan.originM + centre * scan.cellM, scan.halfLength * scan.cellM, spanX.x, spanX.y, 4u, 0u, 0u);
  return findPeak(polynomialOf(samples, scan), segment, level * level);
}

/// The top of |R| near a place in the middle block, which is in cells from its centre.
fn topNear(samples: Twelve, block: i32, place: f32, trial: Trial, scan: Scan) -> Peak {
  let r = polynomialOf(samples, scan);
  let x = refine(r, refine(r, place / scan.halfLength, MOST_STEP_X), MOST_STEP_X);
  let cells = clamp(2.0 * f32(block) + x * scan.halfLength, trial.window.x, trial.window.y);
  return Peak(scan.originM + cells * scan.cellM, true);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let scan = scanned;
  let range = batch;
  let link = links[id.y];
  let noiseAmplitude = sqrt(link.floor);
  let stride = workgroups.x * WORKGROUP_SIZE;
  prepare(scan);

  for (var inBatch = id.x; inBatch < range.trialCount; inBatch += stride) {
    let counter = vec3u(range.seed, link.key, range.firstTrial + inBatch);
    let channel = drawChannel(counter, scan);
    var trial = Trial(counter, noiseAmplitude, channel.gain, scan.window);
    if (!SURVEYS) {
      trial.window.y -= scan.latestTap - channel.lastDelay;
    }
    finish(id.y, counter, estimate(channel, trial, scan), range);
  }
}
