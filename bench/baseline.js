import { join } from "node:path";
import { ROOT } from "../scripts/fingerprint.js";
import { timeProcess } from "./processes.js";

export const BASELINE_TRIALS = 200_000;

/** The first Python that has NumPy. */
export async function findPython() {
  const programs = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "python"];
  for (const program of programs) {
    const found = await timeProcess(program, ["-c", "import numpy; print(numpy.__version__)"]).catch(
      () => {},
    );
    if (found) return { program, numpyVersion: found.stdout.trim() };
  }
  throw new Error(
    `The baseline needs Python with NumPy, and ${programs.join(" or ")} cannot import it. ` +
      "Run `python3 -m pip install numpy scipy`, set PYTHON to a Python that has it, or name parts that need no baseline, " +
      "as in `npm run bench -- per-point paper`.",
  );
}

export function runBaseline(python, { channel, rb, sinrDb, estimator }, trials = BASELINE_TRIALS) {
  return runScript(python, "numpy_baseline.py", channel, rb, sinrDb, estimator, trials);
}

/** It also needs SciPy. */
export function runForecastBaseline(python, sinrDb, trials) {
  return runScript(python, "numpy_forecast.py", sinrDb, trials);
}

async function runScript(python, script, ...values) {
  const { stdout } = await timeProcess(python.program, [join(ROOT, "bench", script), ...values.map(String)]);
  // Python writes an unbounded percentile as no JSON reader takes it.
  return JSON.parse(stdout.replaceAll("Infinity", "null"));
}
