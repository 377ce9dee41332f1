import { runBaseline } from "../baseline.js";
import { FIRST_WORKLOAD, overBaseline } from "./links.js";

const TRIALS = 2000;
const MAP = `map --channel ETU --rb 100 --interference reuse-6 --metric fix --trials ${TRIALS}`;

/** `sitesPath` is a copy of Brighton's site list. Without one, the paper's network stands in. */
export async function* fixes({ product, python, repeat, sitesPath }) {
  const samples = await repeat(async () => {
    const { result, seconds } = await (sitesPath
      ? product.otdoa(`${MAP} --filter EARFCN=1617 --sites`, sitesPath)
      : product.otdoa(`${MAP} --step 20`));
    const { trialsPerSecond } = await runBaseline(python, FIRST_WORKLOAD);
    return { own: (TRIALS * result.points) / seconds, baseline: trialsPerSecond };
  });
  const network = sitesPath ? "Brighton" : "the paper's network";
  yield overBaseline(
    `Fixes of ${network} with \`reuse-6\`, from process start, over NumPy's trials`,
    samples,
    8,
  );
}
