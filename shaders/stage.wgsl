// One more segment for the trials that are still undecided, conditioned on all that they have drawn.
// There is one dispatch per segment, so all threads use the same matrices, and none idles on a finished trial.

/// A Queue as the stage that empties it reads it.
struct FilledQueue {
  lengths: array<vec4u, MOST_STAGES>,
  slots: array<u32>,
}

@group(0) @binding(7) var<storage> queue: FilledQueue;
@group(0) @binding(8) var<uniform> stage: Stage;
/// Stage after stage.
@group(0) @binding(9) var<storage> moreGains: array<GainBlock>;

/// What the channel's gains add up to in one stage.
struct Signal {
  innovation: Four,
  outlook: Four,
  gainPower: f32,
}

fn addGains(signal: Signal, block: GainBlock, gains: Four) -> Signal {
  return Signal(
    signal.innovation + apply(block.signal, gains),
    signal.outlook + apply(block.outlook, gains),
    signal.gainPower + totalPower(gains),
  );
}

/// The head drew only the sum of signal and noise. This draws the signal's unit gains, given that sum.
fn gainsBehind(units: Four, split: Four, signalPowers: vec4f, floor: f32) -> Four {
  let total = signalPowers + floor;
  return scale(sqrt(signalPowers / total), units) + scale(sqrt(floor / total), split);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let head = model;
  let here = stage;
  let range = batch;
  let index = here.segment.stagesBefore;
  let trialCount = queue.lengths[index].w;
  let fades = select(0.0, 1.0, head.fixedAmplitude == 0.0);
  let fixedGains = Four(vec4f(1.0 - fades, 0.0, 0.0, 0.0), vec4f(0.0));

  for (var place = id.x; place < trialCount; place += workgroups.x * WORKGROUP_SIZE) {
    let slot = queue.slots[place];
    let linkIndex = slot / range.trialCount;
    let floor = links[linkIndex].floor;
    let trial = vec3u(range.seed, links[linkIndex].key, range.firstTrial + slot - linkIndex * range.trialCount);

    // Drawing the head and the gains again costs less than storing them, and sets no limit on the taps.
    let units = headUnits(trial);
    let coordinates = headCoordinates(headAmplitudes(head.signalPowers, floor), head.fixedAmplitude, units);
    let gains0 = gainsBehind(units[0], gaussians(trial, DRAW_HEAD_SPLIT), head.signalPowers[0], floor);
    let gains1 = gainsBehind(units[1], gaussians(trial, DRAW_HEAD_SPLIT + 1u), head.signalPowers[1], floor);
    var signal = addGains(addGains(Signal(), here.gains[0], fades * gains0 + fixedGains), here.gains[1], fades * gains1);
    for (var block = 0u; block < head.moreGainBlocks; block++) {
      signal = addGains(signal, moreGains[index * head.moreGainBlocks + block], gaussians(trial, DRAW_MORE_GAINS + block));
    }
    let innovation = signal.innovation + sqrt(floor) * gaussians(trial, DRAW_INNOVATION + index);

    // The first stage's matrices are zero for the state, so what an earlier batch left there has no effect.
    let state = waiting[slot].state;
    let known = array(state[0], state[1], state[2], innovation);
    let r = Polynomial(
      apply2(here.polynomialFromHead[0], coordinates) + apply4(here.polynomial[0], known),
      apply2(here.polynomialFromHead[1], coordinates) + apply4(here.polynomial[1], known),
      apply2(here.polynomialFromHead[2], coordinates) + apply4(here.polynomial[2], known),
    );

    var best = findPeak(r, here.segment, head.threshold * floor);
    var isDecided = best.power > 0.0;
    if (!FIRST_PEAK) {
      let earlier = waiting[slot].best;
      if (earlier.power >= best.power) {
        best = earlier;
      }
      let signalAhead = sqrt(totalPower(signal.outlook)) + here.outlookRest * sqrt(signal.gainPower);
      isDecided = sqrt(best.power) > signalAhead + sqrt(head.noiseReach * floor);
    }

    if (isDecided || here.segment.stagesAfter == 0u) {
      finish(linkIndex, trial, best);
    } else {
      waiting[slot].state = array(
        apply4(here.transition[0], known),
        apply4(here.transition[1], known),
        apply4(here.transition[2], known),
      );
      enqueue(index + 1u, slot, best);
    }
  }
}
