// node examples/compare-bandwidths.js: what each bandwidth buys in an urban channel.
import { computeMap, openEngine } from "otdoa-lab";

const engine = await openEngine();
try {
  for (const rb of [6, 25, 100]) {
    const { summary } = await computeMap({ channel: "ETU", rb, stepM: 50 }, { engine });
    console.log(`${rb} RB: median error ${summary.errorM.median.toFixed(1)} m`);
  }
} finally {
  await engine.close();
}
