// The most float32 arithmetic that an adapter does: multiply-adds on registers, and nothing else.

/// Independent chains hide the latency of each multiply-add. Twelve still fit in a CPU's vector registers.
alias Chains = mat3x4f;

@group(0) @binding(0) var<uniform> rounds: u32;
@group(0) @binding(1) var<storage, read_write> sums: array<f32>;

/// x² + ¼ creeps up to ½, so it neither overflows nor underflows, and no compiler can merge its steps.
fn step1(x: Chains) -> Chains {
  let quarter = vec4f(0.25);
  return Chains(fma(x[0], x[0], quarter), fma(x[1], x[1], quarter), fma(x[2], x[2], quarter));
}

fn step4(x: Chains) -> Chains {
  return step1(step1(step1(step1(x))));
}

fn step16(x: Chains) -> Chains {
  return step4(step4(step4(step4(x))));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  // Threads start apart, so that no result can be shared among them.
  let start = f32(id.x) * 0x1p-20 + vec4f(0.0, 0.01, 0.02, 0.03);
  var x = Chains(start, start + 0.1, start + 0.2);
  let count = rounds;
  for (var done = 0u; done < count; done++) {
    x = step16(step16(step16(step16(x))));
  }
  sums[id.x] = dot(x[0] + x[1] + x[2], vec4f(1.0));
}
