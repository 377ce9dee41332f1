// A trial that needs the whole window. R streams by in blocks of two cells; only where it is near the level that a
// peak needs does it become a polynomial. A blind estimator first surveys the window for its largest value.

override SURVEYS: bool;
override EARLIEST_PEAK: bool;

const IS_COMPLEX = false;
const BLOCKS = 9u;
/// A block's largest amplitude is known to 0.2%.
const NEARLY = 0.98;
/// No pulse exceeds this over its distance in cells.
const SIDELOBE = 0.76;

@group(0) @binding(5) var<uniform> scanned: Scan;

/// What stays the same through a trial.
struct Trial {
  counter: vec3u,
  noiseAmplitude: f32,
  gain: f32,
  /// In cells.
  window: vec2f,
}

struct Stream {
  memory: Memory,
  /// The last three blocks. The middle one can be searched.
  samples: Twelve,
  middle: i32,
  /// |R| on the middle block's late edge.
  edge: f32,
  /// The largest |R| in the middle block, or −1 if it is outside the window.
  largest: f32,
}

/// A block covers one cell to either side of its centre.
fn blockAt(x: f32) -> i32 {
  return i32(floor(0.5 * x + 0.5));
}

/// Three steps before `block` is in the middle.
fn streamBefore(block: i32, memory: Memory) -> Stream {
  return Stream(memory, Twelve(), block - 3, 0.0, -1.0);
}

fn advance(stream: Stream, window: vec2f, trial: Trial, scan: Scan) -> Stream {
  var memory = stream.memory;
  let middle = stream.middle + 1;
  let noise = noiseIn(middle + 1, &memory, trial.counter, trial.noiseAmplitude, scan);
  let samples = Twelve(stream.samples.b, stream.samples.c, noise + signalIn(middle + 1, trial.gain, scan));

  // A parabola through |R| at each sample and midway to its neighbours, in steps of a quarter cell.
  let after = magnitudes(Four(midpoints(samples, 0u, scan), midpoints(samples, 1u, scan)));
  let before = vec4f(stream.edge, after.xyz);
  let on = magnitudes(samples.b);
  let slope = 0.5 * (after - before);
  let bend = 2.0 * on - before - after;
  let x = 2.0 * f32(middle) + SAMPLE_OFFSETS;
  let earliest = later(4.0 * (window.x - x), vec4f(-1.0));
  let latest = earlier(4.0 * (window.y - x), vec4f(1.0));
  let steps = earlier(later(slope / later(bend, vec4f(1e-20)), earliest), latest);
  let heights = select(vec4f(-1.0), on + steps * (slope - 0.5 * steps * bend), earliest < latest);
  return Stream(memory, samples, middle, after.w, largestOfFour(heights));
}

/// One part of R midway between each of the middle block's samples and the next.
fn midpoints(samples: Twelve, part: u32, scan: Scan) -> vec4f {
  let a = samples.a[part];
  let b = samples.b[part];
  let c = samples.c[part];
  return mat4x4f(
    b + vec4f(b.yzw, c.x),
    vec4f(a.w, b.xyz) + vec4f(b.zw, c.xy),
    vec4f(a.zw, b.xy) + vec4f(b.w, c.xyz),
    vec4f(a.yzw, b.x) + c,
  ) * scan.midpointWeights;
}

fn magnitudes(values: Four) -> vec4f {
  return sqrt(values[0] * values[0] + values[1] * values[1]);
}

// On a software adapter max and min cost twice as much as these.
fn later(a: vec4f, b: vec4f) -> vec4f {
  return select(a, b, b > a);
}

fn earlier(a: vec4f, b: vec4f) -> vec4f {
  return select(a, b, b < a);
}

/// The part of the window in which the taps' sidelobes and the noise together can reach the level at all.
fn narrowed(channel: Channel, noiseAmplitude: f32, scan: Scan) -> vec2f {
  let noise = scan.noiseReach * noiseAmplitude;
  let surely = largestOfFour(magnitudes(signalIn(0, channel.gain, scan))) - noise;
  let margin = max(scan.peakShare * surely - noise, 1e-9);
  let reach = SIDELOBE * channel.reach / (scan.fixedScale * margin);
  // The taps come again one period earlier.
  let wraps = scan.window.x + scan.period - channel.lastDelay < reach;
  return vec2f(select(max(scan.window.x, -reach), scan.window.x, wraps), min(scan.window.y, channel.lastDelay + reach));
}

/// The amplitude that a peak needs, and a block before which none has it.
struct Goal {
  level: f32,
  block: i32,
}

fn survey(trial: Trial, memory: Memory, scan: Scan) -> Goal {
  let first = blockAt(trial.window.x);
  let last = blockAt(trial.window.y);
  let threshold = scan.threshold * trial.noiseAmplitude;
  var goal = Goal(threshold, first);
  var largest = 0.0;
  // A later start, and the largest value before it. It holds once the level has risen above that.
  var hope = Goal(0.0, first);
  var stream = streamBefore(first, memory);
  loop {
    stream = advance(stream, trial.window, trial, scan);
    let before = largest;
    largest = select(largest, stream.largest, stream.largest > largest);
    if (EARLIEST_PEAK) {
      goal.level = select(threshold, scan.peakShare * largest, scan.peakShare * largest > threshold);
      let holds = hope.level < NEARLY * goal.level;
      goal.block = select(select(goal.block, hope.block, holds), stream.middle, before < NEARLY * goal.level);
      hope = Goal(select(hope.level, largest, holds), select(hope.block, stream.middle + 1, holds));
    } else {
      goal.block = select(goal.block, stream.middle, largest > before);
    }
    continuing {
      break if stream.middle >= last;
    }
  }
  return goal;
}

fn search(goal: Goal, trial: Trial, settled: Memory, scan: Scan) -> Peak {
  // The same noise as in the survey: the filter runs on to the goal.
  var memory = settled;
  if (SURVEYS) {
    for (var block = blockAt(trial.window.x); block < goal.block; block++) {
      _ = noiseIn(block - 1, &memory, trial.counter, trial.noiseAmplitude, scan);
    }
  }
  let rest = vec2f(max(trial.window.x, 2.0 * f32(goal.block) - 1.0), trial.window.y);
  let last = blockAt(rest.y);
  var stream = streamBefore(goal.block, memory);
  var peak: Peak;
  loop {
    loop {
      stream = advance(stream, rest, trial, scan);
      continuing {
        break if (stream.largest >= NEARLY * goal.level) | (stream.middle >= last);
      }
    }
    let centre = 2.0 * f32(stream.middle);
    let spanX = clamp((trial.window - centre) / scan.halfLength, vec2f(-1.0), vec2f(1.0));
    let groups = select(0u, 4u, stream.largest >= NEARLY * goal.level);
    let segment = Segment(scan.originM + centre * scan.cellM, scan.halfLength * scan.cellM, spanX.x, spanX.y, groups, 0u, 0u);
    peak = findPeak(apply12x12(0u, stream.samples), segment, goal.level * goal.level);
    continuing {
      break if (peak.power > 0.0) | (stream.middle >= last);
    }
  }
  return peak;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  loadMatrices();
  let scan = scanned;
  let range = batch;
  let link = links[id.y];
  let noiseAmplitude = sqrt(link.floor);
  let stride = workgroups.x * WORKGROUP_SIZE;
  placeProfile(scan);

  for (var inBatch = id.x; inBatch < range.trialCount; inBatch += stride) {
    let counter = vec3u(range.seed, link.key, range.firstTrial + inBatch);
    let channel = drawChannel(counter, scan);
    var trial = Trial(counter, noiseAmplitude, channel.gain, scan.window);
    if (SURVEYS) {
      trial.window = narrowed(channel, noiseAmplitude, scan);
    } else {
      trial.window.y -= scan.latestTap - channel.lastDelay;
    }
    var goal = Goal(scan.threshold * noiseAmplitude, blockAt(trial.window.x));
    let memory = settledMemory(goal.block - 1, counter, noiseAmplitude, scan);
    if (SURVEYS) {
      goal = survey(trial, memory, scan);
      goal.block = max(goal.block, blockAt(trial.window.x));
    }
    finish(id.y, counter, search(goal, trial, memory, scan), range);
  }
}
