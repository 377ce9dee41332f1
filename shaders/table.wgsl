// One trial of `leading-peak` at many SINRs, for the rows of a table. R is the signal plus a multiple of the noise, so
// both are made once and kept. Their largest values then leave each row few blocks to look at. The weakest row is first.

/// The window's blocks, with one after them and two before.
override KEPT_BLOCKS: u32;

/// Two amplitudes are known to 0.2% each.
const CLOSELY = 0.995;
/// Noise 54 dB down moves a peak in proportion to its amplitude. If by less than this share of 1/B, a straight line
/// is right to 10⁻⁴/B, and gives all stronger rows.
const FAINT_NOISE = 0x1p-9;
const MOST_FAINT_SHIFT = 0.01;

@group(0) @binding(6) var<storage, read_write> kept: array<KeptBlock>;

/// What all rows know of a trial.
struct Drawn {
  /// Where block 0 is kept.
  origin: i32,
  /// The places of the first and the last block, and later of the listed ones.
  first: i32,
  last: i32,
  /// The largest signal, and the noise in its block.
  best: vec2f,
  largestNoise: f32,
}

/// How far a row's search has come. The window's largest value is needed only if the earliest peak lies between the
/// levels that its bounds give.
struct Search {
  noiseAmplitude: f32,
  /// The last place in the list that was looked at.
  place: i32,
  seeksLargest: bool,
  largest: f32,
  level: f32,
  highestLevel: f32,
}

fn prepare(scan: Scan) {
  placeProfile(scan);
}

fn drawWindow(origin: i32, channel: Channel, weakest: Trial, scan: Scan) -> Drawn {
  let reached = narrowed(channel, weakest.noiseAmplitude, scan);
  let first = blockAt(reached.x);
  // The noise starts where the window does, so that no row depends on which is the weakest.
  let start = blockAt(weakest.window.x) - 1;
  var memory = settledMemory(start, weakest.counter, 1.0, scan);
  for (var block = start; block < first - 1; block++) {
    _ = noiseIn(block, &memory, weakest.counter, 1.0, scan);
  }
  let window = vec2f(max(weakest.window.x, 2.0 * f32(first) - 1.0), weakest.window.y);
  var drawn = Drawn(origin, origin + first, 0, vec2f(), 0.0);
  var signal: Twelve;
  var noise: Twelve;
  var signalEdge = 0.0;
  var noiseEdge = 0.0;
  var middle = first - 3;
  loop {
    middle++;
    signal = Twelve(signal.b, signal.c, signalIn(middle + 1, weakest.gain, scan));
    noise = Twelve(noise.b, noise.c, noiseIn(middle + 1, &memory, weakest.counter, 1.0, scan));
    let tops = vec2f(
      largestIn(signal, middle, &signalEdge, window, scan).amplitude,
      largestIn(noise, middle, &noiseEdge, window, scan).amplitude,
    );
    kept[origin + middle + 1].signal = signal.c;
    kept[origin + middle + 1].noise = noise.c;
    kept[origin + middle].tops = tops;
    drawn.best = select(drawn.best, tops, tops.x > drawn.best.x);
    drawn.largestNoise = select(drawn.largestNoise, tops.y, tops.y > drawn.largestNoise);
    continuing {
      let largest = leastLargest(drawn, weakest.noiseAmplitude);
      break if (middle >= blockAt(reached.y)) | isLargestOfAll(largest, middle, channel, weakest, scan);
    }
  }
  drawn.last = origin + middle;
  return drawn;
}

/// The window's largest value is at least this.
fn leastLargest(drawn: Drawn, noiseAmplitude: f32) -> f32 {
  return CLOSELY * drawn.best.x - noiseAmplitude * drawn.best.y / CLOSELY;
}

fn levelFor(largest: f32, noiseAmplitude: f32, scan: Scan) -> f32 {
  return max(scan.threshold * noiseAmplitude, scan.peakShare * largest);
}

fn canReach(level: f32, tops: vec2f, noiseAmplitude: f32) -> bool {
  return tops.x + noiseAmplitude * tops.y >= NEARLY * level;
}

/// Moves the tops of the blocks that can reach the level in any row to the front, each with its block's number.
fn listed(drawn: Drawn, weakest: Trial, scan: Scan) -> Drawn {
  // If in any row, then in the one where the threshold meets the share of the largest value.
  let meeting = scan.peakShare * drawn.best.x / (scan.threshold + scan.peakShare * drawn.best.y);
  let noiseAmplitude = min(weakest.noiseAmplitude, meeting);
  let level = CLOSELY * scan.peakShare * leastLargest(drawn, noiseAmplitude);
  var end = drawn.first;
  for (var place = drawn.first; place <= drawn.last; place++) {
    let tops = kept[place].tops;
    kept[end].tops = tops;
    kept[end].block = place - drawn.origin;
    end += i32(canReach(level, tops, noiseAmplitude));
  }
  return Drawn(drawn.origin, drawn.first, end - 1, drawn.best, drawn.largestNoise);
}

/// Rows −2 and −1 have no noise and faint noise.
fn noiseOfRow(row: i32) -> f32 {
  return select(sqrt(links[max(row, 0)].floor), f32(row + 2) * FAINT_NOISE, row < 0);
}

fn newSearch(noiseAmplitude: f32, drawn: Drawn, scan: Scan) -> Search {
  let least = leastLargest(drawn, noiseAmplitude);
  let most = (drawn.best.x + noiseAmplitude * drawn.largestNoise) / CLOSELY;
  return Search(noiseAmplitude, drawn.first - 1, false, least, levelFor(least, noiseAmplitude, scan), levelFor(most, noiseAmplitude, scan));
}

fn samplesAt(place: i32, noiseAmplitude: f32) -> Four {
  return kept[place].signal + noiseAmplitude * kept[place].noise;
}

struct Outcome {
  errorM: f32,
  isDecided: bool,
}

/// Looks at the next listed block that can matter.
fn advance(search: ptr<function, Search>, drawn: Drawn, trial: Trial, scan: Scan) -> Outcome {
  var now = *search;
  let wanted = select(now.level, now.largest, now.seeksLargest);
  loop {
    now.place++;
    continuing {
      break if (now.place > drawn.last) | canReach(wanted, kept[min(now.place, drawn.last)].tops, now.noiseAmplitude);
    }
  }
  let isAtEnd = now.place > drawn.last;
  // The block of the largest signal is always listed.
  let block = kept[min(now.place, drawn.last)].block;
  let at = drawn.origin + block;
  let samples = Twelve(samplesAt(at - 1, now.noiseAmplitude), samplesAt(at, now.noiseAmplitude), samplesAt(at + 1, now.noiseAmplitude));
  var edge = 0.0;
  _ = largestIn(Twelve(Four(), samples.a, samples.b), block - 1, &edge, trial.window, scan);
  now.largest = max(now.largest, largestIn(samples, block, &edge, trial.window, scan).amplitude);
  var crest: Crest;
  if (!isAtEnd & !now.seeksLargest) {
    crest = findCrest(polynomialOf(samples, scan), segmentOf(block, trial, scan), now.level * now.level);
  }
  let isInDoubt = crest.peak.isFound & (crest.power < now.highestLevel * now.highestLevel);
  let hasLargest = now.seeksLargest & isAtEnd;
  let isDecided = !now.seeksLargest & !isInDoubt & (isAtEnd | crest.peak.isFound);
  *search = Search(
    now.noiseAmplitude,
    select(now.place, drawn.first - 1, isInDoubt | hasLargest),
    (now.seeksLargest | isInDoubt) & !hasLargest,
    now.largest,
    select(now.level, levelFor(now.largest, now.noiseAmplitude, scan), hasLargest),
    select(now.highestLevel, 0.0, hasLargest),
  );
  return Outcome(select(FAILED_M, crest.peak.delayM, crest.peak.isFound), isDecided);
}

fn simulate(thread: vec3u, channel: Channel, weakest: Trial, scan: Scan, range: Batch) {
  var trial = weakest;
  trial.noiseAmplitude = max(weakest.noiseAmplitude, FAINT_NOISE);
  let origin = i32(thread.x * KEPT_BLOCKS) + 2 - blockAt(trial.window.x);
  let drawn = listed(drawWindow(origin, channel, trial, scan), trial, scan);
  let excessM = excessDelayM(trial.counter, range);
  let rows = i32(arrayLength(&links));
  var row = -2;
  var endsM = vec2f(FAILED_M);
  var search = newSearch(0.0, drawn, scan);
  // One loop for all rows, so that no lane waits for another's.
  loop {
    let outcome = advance(&search, drawn, trial, scan);
    if (outcome.isDecided) {
      endsM = select(endsM, vec2f(outcome.errorM), vec2i(row) == vec2i(-2, -1));
      if (row >= 0) {
        record(u32(row), trial.counter, outcome.errorM + excessM, range);
      }
      row++;
      search = newSearch(noiseOfRow(min(row, rows - 1)), drawn, scan);
    }
    continuing {
      let isStraight = (endsM.y < FAILED_M) & (abs(endsM.y - endsM.x) < MOST_FAINT_SHIFT * scan.chipM);
      break if (row >= rows) | (isStraight & (search.noiseAmplitude < FAINT_NOISE));
    }
  }
  for (; row < rows; row++) {
    record(u32(row), trial.counter, endsM.x + noiseOfRow(row) / FAINT_NOISE * (endsM.y - endsM.x) + excessM, range);
  }
}
