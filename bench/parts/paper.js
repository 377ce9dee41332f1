import { join } from "node:path";

export async function* paper({ product, repeat }) {
  const runs = await repeat(() => product.otdoa("paper --out", join(product.folder, "paper")));
  yield { what: "`otdoa paper`", atMost: 120, unit: " s", samples: runs.map(({ seconds }) => seconds) };
}
