// A trial that needs the whole window. R streams by in blocks of two cells; only where it is near the level that a
// peak needs does it become a polynomial. A blind estimator first surveys the window for its largest value.

override SURVEYS: bool;
override EARLIEST_PEAK: bool;

const TERMS = 8;
/// A block's largest amplitude is known to 0.2%.
const NEARLY = 0.98;
/// No pulse exceeds this over its distance in cells.
const SIDELOBE = 0.76;

@group(0) @binding(4) var<uniform> scanned: Scan;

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
}

/// A block covers one cell to either side of its centre.
fn blockAt(x: f32) -> i32 {
  return i32(floor(0.5 * x + 0.5));
}

/// Three steps before `block` is in the middle.
fn streamBefore(block: i32, memory: Memory) -> Stream {
  return Stream(memory, Twelve(), block - 3);
}

fn advance(stream: Stream, trial: Trial, scan: Scan) -> Stream {
  var memory = stream.memory;
  let noise = noiseIn(stream.middle + 2, &memory, trial.counter, trial.noiseAmplitude, scan);
  let samples = Twelve(stream.samples.b, stream.samples.c, noise + signalIn(stream.middle + 2, trial.gain, scan));
  return Stream(memory, samples, stream.middle + 1);
}

/// The part of the window in which the taps' sidelobes and the noise together can reach the level at all.
fn narrowed(channel: Channel, noiseAmplitude: f32, scan: Scan) -> vec2f {
  let noise = scan.noiseReach * noiseAmplitude;
  let surely = sqrt(largestOfFour(powers(signalIn(0, channel.gain, scan)))) - noise;
  let margin = max(scan.peakShare * surely - noise, 1e-9);
  let reach = SIDELOBE * channel.reach / (scan.fixedScale * margin);
  // The taps come again one period earlier.
  let wraps = scan.window.x + scan.period - channel.lastDelay < reach;
  return vec2f(select(max(scan.window.x, -reach), scan.window.x, wraps), min(scan.window.y, channel.lastDelay + reach));
}

/// Whether nothing after this block can be larger.
fn isLargestOfAll(largest: f32, block: i32, channel: Channel, trial: Trial, scan: Scan) -> bool {
  let distance = 2.0 * f32(block) + 1.0 - channel.lateFrom;
  let margin = scan.fixedScale * (largest - scan.noiseReach * trial.noiseAmplitude) - channel.lateReach;
  return (distance > 0.0) & (margin * distance > SIDELOBE * channel.reach);
}

/// Searches the middle block, with 8 lags a cell, or not at all.
fn peakIn(stream: Stream, isWorthIt: bool, level: f32, trial: Trial, scan: Scan) -> Peak {
  let centre = 2.0 * f32(stream.middle);
  let spanX = clamp((trial.window - centre) / scan.halfLength, vec2f(-1.0), vec2f(1.0));
  let groups = select(0u, 4u, isWorthIt);
  let segment = Segment(scan.originM + centre * scan.cellM, scan.halfLength * scan.cellM, spanX.x, spanX.y, groups, 0u, 0u);
  return findPeak(polynomialOf(stream.samples, scan), segment, level * level);
}

/// `max-peak`.
fn largestPeak(channel: Channel, trial: Trial, memory: Memory, scan: Scan) -> Peak {
  let last = blockAt(trial.window.y);
  var stream = streamBefore(blockAt(trial.window.x), memory);
  var best: Stream;
  var largest = 0.0;
  var edge = 0.0;
  loop {
    stream = advance(stream, trial, scan);
    let inBlock = largestIn(stream.samples, &edge, trial.window - 2.0 * f32(stream.middle), scan);
    if (inBlock > largest) {
      largest = inBlock;
      best = stream;
    }
    continuing {
      break if (stream.middle >= last) | isLargestOfAll(largest, stream.middle, channel, trial, scan);
    }
  }
  return peakIn(best, true, 0.0, trial, scan);
}

/// The amplitude that a peak needs, and the blocks that may hold the earliest.
struct Goal {
  level: f32,
  first: i32,
  last: i32,
}

/// For `leading-peak`.
fn survey(whole: Goal, channel: Channel, trial: Trial, memory: Memory, scan: Scan) -> Goal {
  var goal = whole;
  var largest = 0.0;
  // A later first block, and the largest value before it. It holds once the level has risen above that.
  var hope = Goal(0.0, whole.first, 0);
  var stream = streamBefore(whole.first, memory);
  var edge = 0.0;
  loop {
    stream = advance(stream, trial, scan);
    let before = largest;
    let inBlock = largestIn(stream.samples, &edge, trial.window - 2.0 * f32(stream.middle), scan);
    largest = select(largest, inBlock, inBlock > largest);
    goal.level = select(whole.level, scan.peakShare * largest, scan.peakShare * largest > whole.level);
    let holds = hope.level < NEARLY * goal.level;
    goal.first = select(select(goal.first, hope.first, holds), stream.middle, before < NEARLY * goal.level);
    hope = Goal(select(hope.level, largest, holds), select(hope.first, stream.middle + 1, holds), 0);
    continuing {
      break if (stream.middle >= whole.last) | isLargestOfAll(largest, stream.middle, channel, trial, scan);
    }
  }
  let isMiss = largest < NEARLY * goal.level;
  return Goal(goal.level, select(max(goal.first, whole.first), whole.first, isMiss), select(whole.last, whole.first - 2, isMiss));
}

fn earliestPeak(goal: Goal, trial: Trial, settled: Memory, scan: Scan) -> Peak {
  // The same noise as in the survey: the filter runs on to the goal.
  var memory = settled;
  if (SURVEYS) {
    for (var block = blockAt(trial.window.x); block < goal.first; block++) {
      _ = noiseIn(block - 1, &memory, trial.counter, trial.noiseAmplitude, scan);
    }
  }
  var stream = streamBefore(goal.first, memory);
  var wasNear = false;
  var peak: Peak;
  loop {
    var isNear = false;
    loop {
      stream = advance(stream, trial, scan);
      isNear = comesNear(stream.samples, &wasNear, goal.level) & (stream.middle >= goal.first);
      continuing {
        break if isNear | (stream.middle >= goal.last);
      }
    }
    peak = peakIn(stream, isNear, goal.level, trial, scan);
    continuing {
      break if (peak.power > 0.0) | (stream.middle >= goal.last);
    }
  }
  return peak;
}

fn estimate(channel: Channel, trial: Trial, scan: Scan) -> Peak {
  var goal = Goal(scan.threshold * trial.noiseAmplitude, blockAt(trial.window.x), blockAt(trial.window.y));
  let memory = settledMemory(goal.first - 1, trial.counter, trial.noiseAmplitude, scan);
  if (!EARLIEST_PEAK) {
    return largestPeak(channel, trial, memory, scan);
  }
  if (SURVEYS) {
    goal = survey(goal, channel, trial, memory, scan);
  }
  return earliestPeak(goal, trial, memory, scan);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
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
    finish(id.y, counter, estimate(channel, trial, scan), range);
  }
}
