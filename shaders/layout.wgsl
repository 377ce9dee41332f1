// What the host writes and the kernels read. The host takes every offset from these declarations.

/// A 4 × 4 block of a complex matrix. `im` is read only where IS_COMPLEX.
struct Block {
  re: mat4x4f,
  im: mat4x4f,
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
  /// The head segment's 12 coefficients from those coordinates.
  polynomial: array<array<Block, 2>, 3>,
  segment: Segment,
  /// A tap that does not fade adds this to the first coordinate.
  fixedAmplitude: f32,
  /// Multiples of the floor: what a first peak must reach, and what noise never does.
  threshold: f32,
  noiseReach: f32,
  /// Blocks of four gains beyond the first two.
  moreGainBlocks: u32,
}

/// What one block of four channel gains adds to a stage's innovation, and to its outlook.
struct GainBlock {
  signal: Block,
  outlook: Block,
}

struct Stage {
  /// 12 coefficients from the head's 8 coordinates, and from 12 of state and 4 of innovation.
  polynomialFromHead: array<array<Block, 2>, 3>,
  polynomial: array<array<Block, 4>, 3>,
  transition: array<array<Block, 4>, 3>,
  gains: array<GainBlock, 2>,
  segment: Segment,
  outlookRest: f32,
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
  /// |R|², or 0 for no peak.
  power: f32,
}

/// What an undecided trial carries from stage to stage.
struct Waiting {
  state: array<mat2x4f, 3>,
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
