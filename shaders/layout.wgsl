// What the host writes and the kernels read. The host takes every offset from these declarations.

/// Four complex numbers: a column of real parts and one of imaginary parts. Longer vectors are made of these.
alias Four = mat2x4f;

fn scale(factors: vec4f, values: Four) -> Four {
  return Four(factors * values[0], factors * values[1]);
}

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
  /// What a first peak must reach, as a multiple of the floor.
  threshold: f32,
  /// Blocks of four gains beyond the first two.
  moreGainBlocks: u32,
}

// Where each matrix of a stage starts, in blocks of 4 × 4, row after row. The head has only the first.
/// 12 coefficients from the head's 8 coordinates.
const FROM_HEAD = 0u;
/// The same, and the next state, from 12 numbers of state and 4 of innovation.
const FROM_STATE = 6u;
const TRANSITION = 18u;
/// The innovation's signal from the first 8 gains.
const SIGNAL = 30u;
const STAGE_BLOCKS = 32u;

/// One segment of the window and how to draw R over it.
struct Stage {
  /// 8 for each of the STAGE_BLOCKS: those of its real part, then those of its imaginary part.
  columns: array<vec4f, 256>,
  segment: Segment,
}

/// A stage's SIGNAL block for four further gains.
struct GainBlock {
  signalRe: mat4x4f,
  signalIm: mat4x4f,
}

/// src/ranging/scan/scan-model.ts says what these are. Pairs are a mean and a σ.
struct ClusterDraws {
  kScaling: vec4f,
  logMeanDelay: vec2f,
  kFactorDb: vec2f,
  decay: f32,
  logShadowing: f32,
  hasDirectPath: f32,
  fadingScale: f32,
  /// At most `TAP_COUNT`. The other taps get no power.
  count: u32,
}

struct Scan {
  clusters: ClusterDraws,
  settledMemory: mat4x4f,
  allPass: vec4f,
  midpointWeights: vec4f,
  /// A block's even and odd coefficients, from the sums and the differences of samples that mirror each other.
  evenFromNear: mat4x4f,
  evenFromFar: mat2x4f,
  oddFromNear: mat4x4f,
  oddFromFar: mat2x4f,
  /// The cosines and sines of π × a sample's offset / period.
  offsetTurns: Four,
  window: vec2f,
  originM: f32,
  chipM: f32,
  halfLength: f32,
  latestTap: f32,
  lastDelay: f32,
  lateFrom: f32,
  earlyTapCount: u32,
  period: f32,
  gapSlope: f32,
  threshold: f32,
  peakShare: f32,
  noiseReach: f32,
  fixedScale: f32,
  fixedAmplitude: f32,
}

/// Four taps of a profile.
struct TapGroup {
  delays: vec4f,
  amplitudes: vec4f,
}

/// A block of R as shaders/table.wgsl keeps it, with the noise at a floor of 1.
struct KeptBlock {
  signal: Four,
  noise: Four,
  /// The largest amplitude of each, at first in this block, and then in that of this number.
  tops: vec2f,
  block: i32,
}

/// The same range of trials of every link in a tile.
struct Batch {
  seed: u32,
  firstTrial: u32,
  trialCount: u32,
  /// Of the whole job, per link.
  trials: u32,
  /// The mean and σ of log₂ of the excess delay.
  logExcessM: vec2f,
  mostExcessM: f32,
}

struct Link {
  /// The noise power in R.
  floor: f32,
  key: u32,
}

/// The same range of trials of every point in a tile.
struct FixBatch {
  seed: u32,
  firstTrial: u32,
  trialCount: u32,
  rowLength: u32,
  linkErrorM: f32,
  sharedErrorM: f32,
  reportStepM: f32,
  startBelowM: f32,
  lowestM: f32,
  highestM: f32,
}

struct FixPoint {
  key: u32,
  altitudeM: f32,
}

/// src/engines/fix-job.ts and src/network/link-batch.ts say what these are.
struct FixLink {
  xM: f32,
  yM: f32,
  heightM: f32,
  biasM: f32,
  weight: f32,
  scaleM: f32,
  /// Where the rows start among the errors; for a round trip, in both directions.
  lowerRow: u32,
  upperRow: u32,
  upperShare: f32,
  uplinkLowerRow: u32,
  uplinkUpperRow: u32,
  uplinkUpperShare: f32,
  /// No fix reads these. They are for a map's other layers.
  cell: u32,
  state: u32,
  powerDbm: f32,
  sinrDb: f32,
}

struct Peak {
  delayM: f32,
  isFound: bool,
}

/// What an undecided trial carries from stage to stage.
struct Waiting {
  state: Twelve,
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
}

/// The longest window that has stages, 100/B, takes about 30.
const MOST_STAGES = 64;

/// Stands for an infinite error, since shaders may assume that no infinity occurs.
const FAILED_M = 1e30;

override WORKGROUP_SIZE: u32;
/// A thread runs several trials, so that it loads its matrices once for all of them.
override TRIALS_PER_THREAD: u32;
