// Every trial starts here: 8 Gaussians give R around the direct path, where most first peaks lie.

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let head = model;
  let range = batch;
  let link = links[id.y];
  let amplitudes = headAmplitudes(head.signalPowers, link.floor);

  for (var inBatch = id.x; inBatch < range.trialCount; inBatch += workgroups.x * WORKGROUP_SIZE) {
    let trial = vec3u(range.seed, link.key, range.firstTrial + inBatch);
    let coordinates = headCoordinates(amplitudes, head.fixedAmplitude, headUnits(trial));
    let r = Polynomial(
      apply2(head.polynomial[0], coordinates),
      apply2(head.polynomial[1], coordinates),
      apply2(head.polynomial[2], coordinates),
    );
    let peak = findPeak(r, head.segment, head.threshold * link.floor);
    if (head.segment.stagesAfter == 0u || (FIRST_PEAK && peak.power > 0.0)) {
      finish(id.y, trial, peak);
    } else {
      enqueue(0u, id.y * range.trialCount + inBatch, peak);
    }
  }
}
