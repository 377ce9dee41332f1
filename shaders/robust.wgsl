// The float32 twin of src/positioning/robust.ts, which gives the reasons.

override REWEIGHTINGS: u32;
override LEVEL_STEPS: u32;
override FIRST_SCALE_M: f32;
override SCALE_FALL: f32;
override EARLY_LENIENCE: f32;
override SUSPECT_SPREADS: f32;
override SUSPECT_SCALES: f32;

/// Of the links' directions east and north, and of their misfits, which is the clock. Without a clock, none is needed.
fn meansOf(rays: Rays, weight: Lanes) -> vec3f {
  let sums = vec3f(inner(weight, rays.x), inner(weight, rays.y), inner(weight, rays.missM));
  return select(vec3f(), sums / inner(weight, everywhere(1.0)), HAS_CLOCK);
}

fn robustStart(links: Measurements, scalesM: Lanes, fix: Fix, spreadM2: f32) -> vec2f {
  let rays = raysAt(links, fix.atM);
  let misfits = times(rays.missM - everywhere(meansOf(rays, links.weight).z), reciprocal(scalesM));
  let fitsBadly = inner(links.weight, times(misfits, misfits) - everywhere(SUSPECT_SCALES * SUSPECT_SCALES)) > 0.0;
  let isFar = dot(fix.atM.xy, fix.atM.xy) > SUSPECT_SPREADS * SUSPECT_SPREADS * spreadM2;
  return select(fix.atM.xy, vec2f(), !fix.found | (isFar & fitsBadly));
}

/// Where the search stands, and its last step's `meansOf`, with the clock moved on by that step.
struct Standing {
  atM: vec2f,
  mean: vec3f,
}

/// One step at a known height: `raysAt`, the new weights and `fitAt` in one. Most of a forecast's time is spent here,
/// so each link is visited once. Its terms are centred on the last step's means, and the sums are put right afterwards.
fn levelStep(links: Measurements, heightM2: Lanes, leastM2: Lanes, last: Standing, scaleM2: f32) -> Standing {
  var sums = vec4f();
  var normal = vec3f();
  var pull = vec2f();
  var bends = vec4f();
  for (var link = 0u; link < LINKS; link++) { // unrolled
    let offsetM = last.atM - vec2f(links.xM[link / 4u][link % 4u], links.yM[link / 4u][link % 4u]);
    let rangeM = sqrt(offsetM.x * offsetM.x + offsetM.y * offsetM.y + heightM2[link / 4u][link % 4u]);
    let ray = offsetM / rangeM;
    let centred = vec3f(ray, links.pseudorangeM[link / 4u][link % 4u] - rangeM) - last.mean;
    let twiceEarlyM = abs(centred.z) - centred.z;
    let judgedM = centred.z + (0.5 - 0.5 / EARLY_LENIENCE) * twiceEarlyM;
    let ownM2 = leastM2[link / 4u][link % 4u] + scaleM2;
    let weight = links.weight[link / 4u][link % 4u] * ownM2 / (ownM2 + judgedM * judgedM);
    let weighted = weight * centred;
    sums += vec4f(weighted, weight);
    normal += weighted.xxy * centred.xyy;
    pull += weighted.xy * centred.z;
    let bend = weight * twiceEarlyM / rangeM;
    bends += vec4f((bend * ray).xxy * ray.xyy, bend);
  }
  let shift = select(vec3f(), sums.xyz / sums.w, HAS_CLOCK);
  normal += 0.5 * (vec3f(bends.w, 0.0, bends.w) - bends.xyz) - sums.xxy * shift.xyy;
  let stepM = solve(normal, pull - sums.xy * shift.z);
  let mean = last.mean + shift;
  return Standing(last.atM + stepM, vec3f(mean.xy, mean.z - dot(mean.xy, stepM)));
}

fn reweight(links: Measurements, detected: Lanes, scalesM: Lanes, startM: vec2f) -> vec3f {
  let leastM2 = times(scalesM, scalesM);
  let heightM2 = links.heightM2 + everywhere(LEAST_LENGTH_M * LEAST_LENGTH_M);
  let start = raysAt(links, vec3f(startM, 0.0));
  var level = Standing(startM, meansOf(start, links.weight));
  let misfitsM = times(detected, start.missM - everywhere(level.mean.z));
  let worstM = sqrt(largestOf(times(misfitsM, misfitsM))) + LEAST_LENGTH_M;
  var step = clamp(floor(log2(worstM / FIRST_SCALE_M) / log2(SCALE_FALL)), 0.0, f32(LEVEL_STEPS - 1u));
  var scaleM = FIRST_SCALE_M * exp2(step * log2(SCALE_FALL));
  loop {
    level = levelStep(links, heightM2, leastM2, level, scaleM * scaleM);
    scaleM *= SCALE_FALL;
    step += 1.0;
    continuing {
      break if step >= f32(select(REWEIGHTINGS, LEVEL_STEPS, SOLVES_HEIGHT));
    }
  }
  var atM = vec3f(level.atM, 0.0);
  if (SOLVES_HEIGHT) {
    var clockM = level.mean.z;
    loop {
      let rays = raysAt(links, atM);
      let residualM = rays.missM - everywhere(clockM);
      let judgedM = residualM + (1.0 - 1.0 / EARLY_LENIENCE) * atLeast(-1.0 * residualM, 0.0);
      let scaleM2 = leastM2 + everywhere(scaleM * scaleM);
      let weight = times(times(links.weight, scaleM2), reciprocal(scaleM2 + times(judgedM, judgedM)));
      let fit = fitAt(rays, weight, atM, links.limitsM);
      atM += fit.stepM;
      clockM = fit.nextClockM;
      scaleM *= SCALE_FALL;
      step += 1.0;
      continuing {
        break if step >= f32(REWEIGHTINGS);
      }
    }
  }
  return atM;
}
