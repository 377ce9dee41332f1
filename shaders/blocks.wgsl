// Complex linear algebra in blocks of four, written out so that no index is computed at run time.

/// Four complex numbers: a column of real parts and one of imaginary parts.
alias Four = mat2x4f;

/// Symmetric pilots give real matrices, and half the arithmetic.
override IS_COMPLEX: bool;

fn apply(block: Block, values: Four) -> Four {
  if (IS_COMPLEX) {
    return block.re * values + block.im * Four(-values[1], values[0]);
  }
  return block.re * values;
}

fn apply2(row: array<Block, 2>, values: array<Four, 2>) -> Four {
  return apply(row[0], values[0]) + apply(row[1], values[1]);
}

fn apply4(row: array<Block, 4>, values: array<Four, 4>) -> Four {
  return apply(row[0], values[0]) + apply(row[1], values[1]) + apply(row[2], values[2]) + apply(row[3], values[3]);
}

fn scale(factors: vec4f, values: Four) -> Four {
  return Four(factors * values[0], factors * values[1]);
}

fn totalPower(values: Four) -> f32 {
  return dot(values[0], values[0]) + dot(values[1], values[1]);
}
