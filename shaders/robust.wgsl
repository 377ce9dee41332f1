// The float32 twin of src/positioning/robust.ts, which gives the reasons.

override REWEIGHTINGS: u32;
override FIRST_SCALE_M: f32;
override SCALE_FALL: f32;
override EARLY_LENIENCE: f32;
override SUSPECT_SPREADS: f32;
override SUSPECT_SCALES: f32;

fn residualsOf(rays: Rays, weight: Lanes) -> Lanes {
  return rays.missM - everywhere(inner(weight, rays.missM) / inner(weight, everywhere(1.0)));
}

fn robustStart(links: Measurements, scalesM: Lanes, fix: Fix, spreadM2: f32) -> vec2f {
  let misfits = times(residualsOf(raysAt(links, fix.atM), links.weight), reciprocal(scalesM));
  let fitsBadly = inner(links.weight, times(misfits, misfits) - everywhere(SUSPECT_SCALES * SUSPECT_SCALES)) > 0.0;
  let isFar = dot(fix.atM, fix.atM) > SUSPECT_SPREADS * SUSPECT_SPREADS * spreadM2;
  return select(fix.atM, vec2f(), !fix.found | (isFar & fitsBadly));
}

fn reweight(links: Measurements, scalesM: Lanes, startM: vec2f) -> vec2f {
  let leastM2 = times(scalesM, scalesM);
  var atM = startM;
  var weight = links.weight;
  var scaleM = FIRST_SCALE_M;
  for (var step = 0u; step < REWEIGHTINGS; step++) {
    let rays = raysAt(links, atM);
    let residualM = residualsOf(rays, weight);
    let judgedM = residualM + (1.0 - 1.0 / EARLY_LENIENCE) * atLeast(-1.0 * residualM, 0.0);
    let scaleM2 = leastM2 + everywhere(scaleM * scaleM);
    weight = times(times(links.weight, scaleM2), reciprocal(scaleM2 + times(judgedM, judgedM)));
    atM += fitAt(rays, weight, atM).stepM;
    scaleM *= SCALE_FALL;
  }
  return atM;
}
