// A stage's matrices times vectors, written out in blocks so that no index is computed at run time.
// Unless the kernel says IS_COMPLEX, their imaginary parts are never read.

/// A GPU reads a uniform as cheaply as a register. A software adapter checks every such read, at the cost
/// of 15 products, so there each thread first takes a copy. Each kernel says how many BLOCKS it needs.
override COPY_MATRICES: bool;
var<private> copiedColumns: array<vec4f, 8 * BLOCKS>;

fn loadMatrices() {
  if (COPY_MATRICES) {
    for (var at = 0u; at < select(4u, 8u, IS_COMPLEX) * BLOCKS; at++) {
      let column = select(at + (at & ~3u), at, IS_COMPLEX);
      copiedColumns[column] = stage.columns[column];
    }
  }
}

fn columnAt(at: u32) -> vec4f {
  if (COPY_MATRICES) {
    return copiedColumns[at];
  } else {
    return stage.columns[at];
  }
}

fn matrixAt(at: u32) -> mat4x4f {
  return mat4x4f(columnAt(at), columnAt(at + 1u), columnAt(at + 2u), columnAt(at + 3u));
}

fn timesJ(values: Four) -> Four {
  return Four(-values[1], values[0]);
}

fn apply4x4(block: u32, values: Four) -> Four {
  var product = matrixAt(8u * block) * values;
  if (IS_COMPLEX) {
    product += matrixAt(8u * block + 4u) * timesJ(values);
  }
  return product;
}

fn apply4x8(block: u32, values: Eight) -> Four {
  return apply4x4(block, values.a) + apply4x4(block + 1u, values.b);
}

fn apply12x8(block: u32, values: Eight) -> Twelve {
  return Twelve(apply4x8(block, values), apply4x8(block + 2u, values), apply4x8(block + 4u, values));
}

fn apply4x16(block: u32, first: Twelve, last: Four) -> Four {
  return apply4x8(block, Eight(first.a, first.b)) + apply4x8(block + 2u, Eight(first.c, last));
}

fn apply12x16(block: u32, first: Twelve, last: Four) -> Twelve {
  return Twelve(apply4x16(block, first, last), apply4x16(block + 4u, first, last), apply4x16(block + 8u, first, last));
}

fn add(left: Twelve, right: Twelve) -> Twelve {
  return Twelve(left.a + right.a, left.b + right.b, left.c + right.c);
}
