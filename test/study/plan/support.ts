import { createRequire } from "node:module";
import { resolve } from "node:path";
import { Random } from "../../../src/common/random";
import "../../support/cli";

// The searches run several times slower through vitest's modules, so these tests take the build, which the import above renews.
export const { computeMap, planPrs, planSites } = createRequire(import.meta.url)(
  resolve("dist/node/index.js"),
);

/** The bound from noise alone simulates nothing, so a map of these settings takes milliseconds. */
export const QUICK = {
  metric: "noise-bound",
  interference: "reuse-6",
  areaM: [-1000, -1000, 1000, 1000],
  stepM: 62.5,
};
export const ENGINE = { engine: "reference" } as const;

/** Sites scattered over the area, with IDs in the order of building. No sectors is one omnidirectional cell. */
export function randomSites(seed, count, sectors = 3, reachM = 1000) {
  const random = new Random(seed);
  const coordinateM = () => Math.round(reachM * (2 * random.uniform() - 1));
  return Array.from({ length: count }, (_, site) => {
    const turnDeg = Math.floor(120 * random.uniform());
    const cells = Array.from({ length: sectors || 1 }, (_, cell) => ({
      ...(sectors > 0 && { azimuthDeg: turnDeg + (360 / sectors) * cell }),
      pci: (sectors || 1) * site + cell,
    }));
    return { xM: coordinateM(), yM: coordinateM(), cells };
  });
}

export async function targetShare(scenario, options = ENGINE) {
  const { summary } = await computeMap(scenario, options);
  return summary.rules.find(({ id }) => id === "target").share;
}

export const cellsOf = ({ sites }) => sites.flatMap(({ cells }) => cells);
