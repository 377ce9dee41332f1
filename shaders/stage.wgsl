// One more segment for the trials that are still undecided, conditioned on all that they have drawn.
// There is one dispatch per segment, so all threads use the same matrices, and none idles on a finished trial.

/// A Queue as the stage that empties it reads it.
struct FilledQueue {
  lengths: array<vec4u, MOST_STAGES>,
  slots: array<u32>,
}

const BLOCKS = STAGE_BLOCKS;

@group(0) @binding(7) var<storage> queue: FilledQueue;
/// Stage after stage.
@group(0) @binding(8) var<storage> moreGains: array<GainBlock>;
@group(0) @binding(9) var<storage, read_write> waiting: array<Waiting>;

fn signalOf(block: u32, gains: Four) -> Four {
  var signal = moreGains[block].signalRe * gains;
  if (IS_COMPLEX) {
    signal += moreGains[block].signalIm * timesJ(gains);
  }
  return signal;
}

/// The head drew only the sum of signal and noise. This draws the signal's unit gains, given that sum.
fn gainsBehind(units: Four, split: Four, signalPowers: vec4f, floor: f32) -> Four {
  let total = signalPowers + floor;
  return scale(sqrt(signalPowers / total), units) + scale(sqrt(floor / total), split);
}

fn firstGains(whole: Model, trial: vec3u, units: Eight, floor: f32) -> Eight {
  let a = gainsBehind(units.a, gaussians(trial, DRAW_HEAD_SPLIT), whole.signalPowers[0], floor);
  let b = gainsBehind(units.b, gaussians(trial, DRAW_HEAD_SPLIT + 1u), whole.signalPowers[1], floor);
  let fades = f32(whole.fixedAmplitude == 0.0);
  return Eight(fades * a + Four(vec4f(1.0 - fades, 0.0, 0.0, 0.0), vec4f()), fades * b);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  loadMatrices();
  let whole = model;
  let range = batch;
  let segment = stage.segment;
  let index = segment.stagesBefore;
  let trialCount = queue.lengths[index].w;
  let stride = workgroups.x * WORKGROUP_SIZE;

  for (var place = id.x; place < trialCount; place += stride) {
    let slot = queue.slots[place];
    let link = slot / range.trialCount;
    let floor = links[link].floor;
    let trial = vec3u(range.seed, links[link].key, range.firstTrial + slot - link * range.trialCount);

    // Drawing the head and the gains again costs less than storing them, and sets no limit on the taps.
    let units = headUnits(trial);
    let coordinates = headCoordinates(headAmplitudes(whole.signalPowers, floor), whole.fixedAmplitude, units);
    var signal = apply4x8(SIGNAL, firstGains(whole, trial, units, floor));
    for (var block = 0u; block < whole.moreGainBlocks; block++) {
      signal += signalOf(index * whole.moreGainBlocks + block, gaussians(trial, DRAW_MORE_GAINS + block));
    }
    let innovation = signal + sqrt(floor) * gaussians(trial, DRAW_INNOVATION + index);

    // The first stage's matrices are zero for the state, so what an earlier batch left there has no effect.
    let state = waiting[slot].state;
    waiting[slot].state = apply12x16(TRANSITION, state, innovation);
    let r = add(apply12x8(FROM_HEAD, coordinates), apply12x16(FROM_STATE, state, innovation));

    let peak = findPeak(r, segment, whole.threshold * floor);
    if (peak.isFound || segment.stagesAfter == 0u) {
      finish(link, trial, peak, range);
    } else {
      enqueue(index + 1u, slot);
    }
  }
}
