// One trial's taps: new gains for a profile's, or whole new clusters (TR 38.901, 7.5).

override HAS_CLUSTERS: bool;

/// Clusters beyond this many mean delays seldom add up to the largest peak.
const LATE_CLUSTERS = 2.0;
const LANES = vec4u(0u, 1u, 2u, 3u);

@group(0) @binding(5) var<storage> profile: array<TapGroup>;

/// What a scan needs to know of the taps, beside their pulses.
struct Channel {
  /// Multiplies all gains.
  gain: f32,
  /// The sum of the gains' magnitudes: of all taps, and of those after `lateFrom`.
  reach: f32,
  lateReach: f32,
  lateFrom: f32,
  lastDelay: f32,
}

var<private> profileAmplitudes: array<vec4f, TAP_GROUPS>;

/// Once for all of a thread's trials.
fn placeProfile(scan: Scan) {
  if (!HAS_CLUSTERS) {
    for (var group = 0u; group < TAP_GROUPS; group++) {
      pulses[group] = pulsesAt(profile[group].delays, profile[group].amplitudes, scan);
      profileAmplitudes[group] = pulses[group].gains[0];
    }
  }
}

fn drawChannel(trial: vec3u, scan: Scan) -> Channel {
  if (HAS_CLUSTERS) {
    return drawClusters(trial, scan);
  }
  var reach = vec2f();
  var group = 0u;
  loop {
    let radii = profileAmplitudes[group] * gainRadii(trial, group);
    pulses[group].gains = scale(radii, gainPhasors(trial, group));
    reach += reachOf(magnitudesOf(radii, group), 4u * group + LANES >= vec4u(scan.earlyTapCount));
    continuing {
      group++;
      break if group == TAP_GROUPS;
    }
  }
  pulses[0].gains[0].x += FIRST_TAP_FACTOR * scan.fixedAmplitude;
  return Channel(1.0, reach.x + scan.fixedAmplitude, reach.y, scan.lateFrom, scan.lastDelay);
}

/// Of a group's gains, less the factors that `pulsesAt` gave them.
fn magnitudesOf(radii: vec4f, group: u32) -> vec4f {
  let magnitudes = radii * inverseSqrt(1.0 + pulses[group].tangents * pulses[group].tangents);
  if (HAS_GAP) {
    return magnitudes;
  }
  let ratios = pulses[group].second;
  return abs(magnitudes) * sqrt(1.0 + ratios * ratios);
}

fn gainRadii(trial: vec3u, group: u32) -> vec4f {
  return rayleigh(hash(vec4u(trial, 2u * (DRAW_TAP_GAINS + group))));
}

fn gainPhasors(trial: vec3u, group: u32) -> Four {
  return phasorWithinTurn(signedUniforms(hash(vec4u(trial, 2u * (DRAW_TAP_GAINS + group) + 1u))));
}

/// The sum of the magnitudes, and that of the late ones.
fn reachOf(magnitudes: vec4f, isLate: vec4<bool>) -> vec2f {
  return vec2f(dot(magnitudes, vec4f(1.0)), dot(magnitudes, vec4f(isLate)));
}

/// Less their smallest, exponential delays are 0 and the rest exponential again. So none need sorting.
fn drawClusters(trial: vec3u, scan: Scan) -> Channel {
  let pathModel = scan.clusters;
  let normals = realGaussians(trial, DRAW_SPREAD);
  let kDb = pathModel.kFactorDb.x + pathModel.kFactorDb.y * normals.y;
  let k = pathModel.hasDirectPath * exp2(kDb * log2(10.0) / 10.0);
  let squeeze = mix(1.0, dot(pathModel.kScaling, vec4f(1.0, kDb, kDb * kDb, kDb * kDb * kDb)), pathModel.hasDirectPath);
  let meanDelay = exp2(pathModel.logMeanDelay.x + pathModel.logMeanDelay.y * normals.x) / squeeze;

  var power = 0.0;
  var reach = vec2f();
  var lastDelays = vec4f();
  var group = 0u;
  loop {
    let taps = 4u * group + LANES;
    let roots = rayleigh(hash(vec4u(trial, 2u * (DRAW_CLUSTER_DELAYS + group))));
    let exponentials = select(roots * roots, vec4f(), taps == vec4u());
    let shadowing = pathModel.logShadowing * realGaussians(trial, DRAW_CLUSTER_SHADOWING + group);
    let weights = select(vec4f(), exp2(shadowing - pathModel.decay / log(2.0) * exponentials), taps < vec4u(pathModel.count));
    let isKept = (taps < vec4u(pathModel.count)) & (meanDelay * exponentials <= vec4f(scan.latestTap));
    let delays = select(vec4f(), meanDelay * exponentials, isKept);
    let magnitudes = select(vec4f(), sqrt(weights), isKept) * gainRadii(trial, group);
    var four = pulsesAt(delays, magnitudes, scan);
    four.gains = scale(four.gains[0], gainPhasors(trial, group));
    pushPulses(four);
    reach += reachOf(magnitudes, exponentials > vec4f(LATE_CLUSTERS));
    power += dot(weights, vec4f(1.0));
    lastDelays = max(lastDelays, delays);
    continuing {
      group++;
      break if group == TAP_GROUPS;
    }
  }
  let gain = pathModel.fadingScale / sqrt((k + 1.0) * power);
  let fixedAmplitude = scan.fixedScale * sqrt(k / (k + 1.0));
  pulses[0].gains[0].x += FIRST_TAP_FACTOR * fixedAmplitude / gain;
  return Channel(gain, gain * reach.x + fixedAmplitude, gain * reach.y, LATE_CLUSTERS * meanDelay, largestOfFour(lastDelays));
}

fn largestOfFour(values: vec4f) -> f32 {
  let pairs = select(values.xy, values.zw, values.zw > values.xy);
  return select(pairs.x, pairs.y, pairs.y > pairs.x);
}
