// `first-peak` on a strong link starts here: 8 Gaussians give R around the direct path, where most first peaks lie.

const BLOCKS = FROM_STATE;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  loadMatrices();
  let link = links[id.y];
  let range = batch;
  let segment = stage.segment;
  let amplitudes = headAmplitudes(model.signalPowers, link.floor);
  let fixedAmplitude = model.fixedAmplitude;
  let needed = model.threshold * link.floor;
  let stride = workgroups.x * WORKGROUP_SIZE;

  for (var inBatch = id.x; inBatch < range.trialCount; inBatch += stride) {
    let trial = vec3u(range.seed, link.key, range.firstTrial + inBatch);
    let coordinates = headCoordinates(amplitudes, fixedAmplitude, headUnits(trial));
    let peak = findPeak(apply12x8(FROM_HEAD, coordinates), segment, needed);
    if (segment.stagesAfter == 0u || peak.isFound) {
      finish(id.y, trial, peak, range);
    } else {
      enqueue(0u, id.y * range.trialCount + inBatch);
    }
  }
}
