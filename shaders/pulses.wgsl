// The signal in R: one pulse per tap, in closed form. src/ranging/scan/scan-model.ts has the formula and its units.

override TAP_COUNT: u32;
/// The first taps, which are summed without a loop.
override UNROLLED_TAPS: u32;
/// Whether the subcarrier at DC is left out.
override HAS_GAP: bool;
const TAP_GROUPS = (TAP_COUNT + 3u) / 4u;

/// A block is four samples of R, half a cell apart. The first tap lies midway between two, so it is timed without bias.
const SAMPLE_OFFSETS = vec4f(-0.75, -0.25, 0.25, 0.75);
const SAMPLE_SINES = sqrt(0.5) * vec4f(-1.0, -1.0, 1.0, 1.0);
const SAMPLE_COSINES = sqrt(0.5) * vec4f(-1.0, 1.0, 1.0, -1.0);
/// On a sample a pulse is 0 / 0, so a tap this close to one moves on by twice as much.
const LEAST_CLEARANCE = 0.002;

/// Four taps. With T and t the tangents of πx / period at a sample and a tap, a pulse is a numerator over T − t.
struct Pulses {
  /// A column per tap, which is the same in every block but for a term that all taps share.
  numerators: mat4x4f,
  tangents: vec4f,
  gains: Four,
}

var<private> pulses: array<Pulses, TAP_GROUPS>;

fn clearOfSamples(delays: vec4f, shift: f32) -> vec4f {
  let fromSample = 2.0 * (delays - shift) - 0.5;
  let isClose = abs(fromSample - round(fromSample)) < vec4f(2.0 * LEAST_CLEARANCE);
  return delays + select(vec4f(), vec4f(2.0 * LEAST_CLEARANCE), isClose);
}

/// Gives what each tap's gain has to be multiplied by.
fn placePulses(group: u32, wantedDelays: vec4f, scan: Scan) -> vec4f {
  let delays = clearOfSamples(clearOfSamples(wantedDelays, 0.0), scan.period);
  let fast = phasor(delays);
  let slow = phasor(delays / scan.period);
  let gaps = scan.gapSlope * delays;
  pulses[group].numerators = mat4x4f(
    SAMPLE_SINES * fast[0].x - SAMPLE_COSINES * fast[1].x + gaps.x,
    SAMPLE_SINES * fast[0].y - SAMPLE_COSINES * fast[1].y + gaps.y,
    SAMPLE_SINES * fast[0].z - SAMPLE_COSINES * fast[1].z + gaps.z,
    SAMPLE_SINES * fast[0].w - SAMPLE_COSINES * fast[1].w + gaps.w,
  );
  pulses[group].tangents = slow[1] / slow[0];
  return 1.0 / slow[0];
}

/// What the pulses need of a block's samples.
struct Places {
  gaps: vec4f,
  tangents: vec4f,
  secants: vec4f,
}

fn placesIn(block: i32, scan: Scan) -> Places {
  let x = 2.0 * f32(block) + SAMPLE_OFFSETS;
  let centre = phasor(vec4f(2.0 * f32(block) / scan.period));
  let slow = scan.offsetTurns * mat2x2f(centre[0].x, -centre[1].x, centre[1].x, centre[0].x);
  let secants = 1.0 / slow[0];
  return Places(scan.gapSlope * x, slow[1] * secants, secants);
}

/// Without the secants, which all taps share.
fn pulseOf(tap: u32, at: Places) -> vec4f {
  var numerators = pulses[tap / 4u].numerators[tap % 4u];
  if (HAS_GAP) {
    numerators -= at.gaps;
  }
  return numerators / (at.tangents - pulses[tap / 4u].tangents[tap % 4u]);
}

fn timesGain(tap: u32, pulse: vec4f) -> Four {
  return Four(pulses[tap / 4u].gains[0][tap % 4u] * pulse, pulses[tap / 4u].gains[1][tap % 4u] * pulse);
}

fn signalIn(block: i32, gain: f32, scan: Scan) -> Four {
  let at = placesIn(block, scan);
  var sum = Four();
  for (var tap = 0u; tap < UNROLLED_TAPS; tap++) { // unrolled
    sum += timesGain(tap, pulseOf(tap, at));
  }
  if (TAP_COUNT > UNROLLED_TAPS) {
    for (var tap = UNROLLED_TAPS; tap < TAP_COUNT; tap++) {
      sum += timesGain(tap, pulseOf(tap, at));
    }
  }
  return scale(gain * at.secants, sum);
}

/// cos πx and sin πx. The built-in ones are too coarse for a pulse's pole, and on a software adapter slower.
fn phasor(halfTurns: vec4f) -> Four {
  return phasorWithinTurn(halfTurns - 2.0 * round(0.5 * halfTurns));
}

/// For x from −1 to 1, from Taylor's series for the half angle.
fn phasorWithinTurn(halfTurns: vec4f) -> Four {
  let angle = 1.5707963 * halfTurns;
  let square = angle * angle;
  let high = 1.0 / 5040.0 - square * (1.0 / 362880.0 - square * (1.0 / 39916800.0));
  let sine = angle * (1.0 - square * (1.0 / 6.0 - square * (1.0 / 120.0 - square * high)));
  let cosineSquared = abs(1.0 - sine * sine);
  return Four(2.0 * cosineSquared - 1.0, 2.0 * sine * sqrt(cosineSquared));
}
