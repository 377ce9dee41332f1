// What the head and the stages share: a trial ends in a histogram, or waits in a queue for the next stage.

/// Whether every error is also written out, with its site's clock error, for fixes or for the host.
override KEEP_ERRORS: bool;

struct Queue {
  lengths: array<QueueLength, MOST_STAGES>,
  /// A slot is a trial's number within the batch, link after link.
  slots: array<u32>,
}

@group(0) @binding(0) var<uniform> model: Model;
@group(0) @binding(1) var<uniform> batch: Batch;
@group(0) @binding(2) var<storage> links: array<Link>;
@group(0) @binding(3) var<storage, read_write> histograms: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> errorsM: array<f32>;
@group(0) @binding(5) var<storage, read_write> waiting: array<Waiting>;
@group(0) @binding(6) var<storage, read_write> nextQueue: Queue;
@group(0) @binding(7) var<uniform> stage: Stage;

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

fn finish(link: u32, trial: vec3u, peak: Peak) {
  var errorM = select(FAILED_M, peak.delayM, peak.power > 0.0);
  if (KEEP_ERRORS) {
    // The real part of a unit complex Gaussian has variance ½. FAILED_M absorbs the sum.
    errorM += batch.syncErrorM * sqrt(2.0) * gaussians(trial, DRAW_SYNC)[0].x;
    errorsM[link * batch.trials + trial.z] = errorM;
  }
  atomicAdd(&histograms[link * HISTOGRAM_LENGTH + binOf(errorM)], 1u);
}

fn enqueue(stage: u32, slot: u32, best: Peak) {
  let place = atomicAdd(&nextQueue.lengths[stage].trials, 1u);
  nextQueue.slots[place] = slot;
  if (place % (WORKGROUP_SIZE * TRIALS_PER_THREAD) == 0u) {
    atomicAdd(&nextQueue.lengths[stage].workgroups, 1u);
  }
  if (!FIRST_PEAK) {
    waiting[slot].best = best;
  }
}
