// What the head and the stages share: a trial that has no first peak yet waits in a queue for the next stage.

/// Symmetric pilots give real matrices.
override IS_COMPLEX: bool;
const TERMS = 12;

struct Queue {
  lengths: array<QueueLength, MOST_STAGES>,
  /// A slot is a trial's number within the batch, link after link.
  slots: array<u32>,
}

@group(0) @binding(4) var<uniform> stage: Stage;
@group(0) @binding(5) var<uniform> model: Model;
@group(0) @binding(6) var<storage, read_write> nextQueue: Queue;

/// The head's coordinates from their unit Gaussians.
fn headCoordinates(amplitudes: mat2x4f, fixedAmplitude: f32, units: Eight) -> Eight {
  let fixed = Four(vec4f(fixedAmplitude, 0.0, 0.0, 0.0), vec4f(0.0));
  return Eight(scale(amplitudes[0], units.a) + fixed, scale(amplitudes[1], units.b));
}

fn headAmplitudes(signalPowers: mat2x4f, floor: f32) -> mat2x4f {
  return mat2x4f(sqrt(signalPowers[0] + floor), sqrt(signalPowers[1] + floor));
}

fn headUnits(trial: vec3u) -> Eight {
  return Eight(gaussians(trial, DRAW_HEAD), gaussians(trial, DRAW_HEAD + 1u));
}

fn enqueue(stage: u32, slot: u32) {
  let place = atomicAdd(&nextQueue.lengths[stage].trials, 1u);
  nextQueue.slots[place] = slot;
  if (place % (WORKGROUP_SIZE * TRIALS_PER_THREAD) == 0u) {
    atomicAdd(&nextQueue.lengths[stage].workgroups, 1u);
  }
}
