import { writeFileSync } from "node:fs";
import { join } from "node:path";

const CELLS = 4000;
const SECTORS = 3;
const RADIUS_M = 12_000;
/** 500 × 500 points. */
const GRID = "--area -10000,-10000,9960,9960 --step 40";
const POINTS = 250_000;
const GOLDEN_ANGLE_RAD = Math.PI * (3 - Math.sqrt(5));

/** A made-up city: three-sector sites on a sunflower's spiral, dense in the middle and sparse at the edge. */
function madeUpCsv() {
  const rows = Array.from({ length: CELLS }, (_, cell) => {
    const site = Math.floor(cell / SECTORS);
    const radiusM = RADIUS_M * (((site + 1) * SECTORS) / CELLS) ** 0.75;
    const [xM, yM] = [Math.cos, Math.sin].map((part) => Math.round(radiusM * part(site * GOLDEN_ANGLE_RAD)));
    return [xM, yM, (37 * site + (360 / SECTORS) * (cell % SECTORS)) % 360, cell % 504];
  });
  return ["x_m,y_m,azimuth_deg,pci", ...rows].join("\n");
}

export async function* network({ product, repeat }) {
  const path = join(product.folder, "made-up-city.csv");
  writeFileSync(path, madeUpCsv());
  for (const interference of ["coordinated", "non-coordinated", "reuse-6"]) {
    const samples = await repeat(async () => {
      const { result, seconds } = await product.otdoa(
        `map ${GRID} --interference ${interference} --sites`,
        path,
      );
      if (result.cells === CELLS && result.points === POINTS) return seconds;
      throw new Error(`The map had ${result.cells} cells and ${result.points} points.`);
    });
    yield {
      what: `4,000 made-up cells × 250,000 points, \`${interference}\``,
      atMost: 30,
      unit: " s",
      samples,
    };
  }
}
