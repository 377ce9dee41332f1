// What the host writes and the kernels read. The host takes every offset from these declarations.

/// Four complex numbers: a column of real parts and one of imaginary parts. Longer vectors are made of these.
alias Four = mat2x4f;

struct Eight {
  a: Four,
  b: Four,
}

struct Twelve {
  a: Four,
  b: Four,
  c: Four,
}

/// A piece of the search window, over which R is a polynomial in x from −1 to 1.
struct Segment {
  centreM: f32,
  halfLengthM: f32,
  startX: f32,
  endX: f32,
  /// Groups of four lags between startX and endX, both included.
  groups: u32,
  /// How many stages come before and after this segment's; the head is before them all.
  stagesBefore: u32,
  stagesAfter: u32,
}

/// What holds for a whole model, at any SINR.
struct Model {
  /// The signal's power in each of the head's 8 coordinates.
  signalPowers: mat2x4f,
  /// A tap that does not fade adds this to the first coordinate.
  fixedAmplitude: f32,
  /// Multiples of the floor: what a first peak must reach, and what noise never does.
  threshold: f32,
  noiseReach: f32,
  /// Blocks of four gains beyond the first two.
  moreGainBlocks: u32,
}

// Where each matrix of a stage starts, in blocks of 4 × 4, row after row. The head has only the first.
/// 12 coefficients from the head's 8 coordinates.
const FROM_HEAD = 0u;
/// The same, and the next state, from 12 numbers of state and 4 of innovation.
const FROM_STATE = 6u;
const TRANSITION = 18u;
/// The innovation's signal, and the outlook, from the first 8 gains.
const SIGNAL = 30u;
const OUTLOOK = 32u;
const STAGE_BLOCKS = 34u;

/// One segment of the window and how to draw R over it.
struct Stage {
  /// 8 for each of the STAGE_BLOCKS: those of its real part, then those of its imaginary part.
  columns: array<vec4f, 272>,
  segment: Segment,
  @align(16) outlookRest: f32,
}

/// A stage's SIGNAL and OUTLOOK blocks for four further gains.
struct GainBlock {
  signalRe: mat4x4f,
  signalIm: mat4x4f,
  outlookRe: mat4x4f,
  outlookIm: mat4x4f,
}

/// The same range of trials of every link, or point, in a tile.
struct Batch {
  seed: u32,
  firstTrial: u32,
  trialCount: u32,
  /// Of the whole job, per link.
  trials: u32,
  syncErrorM: f32,
}

struct Link {
  /// The noise power in R.
  floor: f32,
  key: u32,
  /// The site, relative to the true position.
  xM: f32,
  yM: f32,
}

struct Peak {
  delayM: f32,
  /// 0 for no peak. Otherwise |R|² for `max-peak`, and 1 for `first-peak`.
  power: f32,
}

/// What an undecided trial carries from stage to stage.
struct Waiting {
  state: Twelve,
  best: Peak,
}

/// The arguments of a stage's indirect dispatch, and how many trials wait for it.
struct QueueLength {
  workgroups: atomic<u32>,
  one: array<u32, 2>,
  trials: atomic<u32>,
}

/// Which quantiles to read from the histograms.
struct Reading {
  histogramCount: u32,
  trials: u32,
  rankCount: u32,
  /// If not 0, the one rank is this percentile of the trials that succeeded.
  successPercentile: u32,
}

/// The longest window, 200/B, takes about 60.
const MOST_STAGES = 128;

/// Stands for an infinite error, since shaders may assume that no infinity occurs.
const FAILED_M = 1e30;

override WORKGROUP_SIZE: u32;
/// A thread runs several trials, so that it loads its matrices once for all of them.
override TRIALS_PER_THREAD: u32;
