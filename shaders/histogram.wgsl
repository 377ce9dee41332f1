// Histograms of |error|, one per link or point. A bin is a float's exponent and top mantissa bits.

override BIN_SHIFT: u32;
override FIRST_BIN: u32;
/// The count after the last bin is that of the failed trials.
override BIN_COUNT: u32;
override HISTOGRAM_LENGTH: u32;

fn binOf(errorM: f32) -> u32 {
  let bin = clamp(bitcast<u32>(abs(errorM)) >> BIN_SHIFT, FIRST_BIN, FIRST_BIN + BIN_COUNT - 1u) - FIRST_BIN;
  return select(bin, BIN_COUNT, errorM >= FAILED_M);
}

fn lowerEdgeM(bin: u32) -> f32 {
  return bitcast<f32>((FIRST_BIN + bin) << BIN_SHIFT);
}
