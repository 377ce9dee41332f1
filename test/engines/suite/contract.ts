import { expect, it } from "vitest";
import { ErrorDistribution } from "../../../src/ranging/distribution";
import { SIGMAS } from "../../support/sampling";
import { jobFor } from "../use-engine";

const SCENARIO = { channel: "ETU", rb: 15 };
const LINKS = [30, -4, -9, -60].map((sinrDb, key) => ({ sinrDb, key }));

export function itKeepsTheContract(options) {
  it("draws the same trials however many are asked for, and whatever runs beside them", async () => {
    const [few, many] = await Promise.all(
      [300, 5000].map((trials) => options.engine.timingErrorsM(jobFor(SCENARIO, trials), [LINKS[1]])),
    );
    expect(many.subarray(0, 300)).toEqual(few);
    const together = await options.engine.timingHistograms(jobFor(SCENARIO, 5000), LINKS);
    expect(new ErrorDistribution(together[1], 5000)).toEqual(ErrorDistribution.of(many));
  });

  it("reads from its histograms the quantiles that the host would", async () => {
    const job = jobFor(SCENARIO, 1001);
    const percentiles = [1, 50, 67, 95, 99.99];
    const { errorsM, failureRates } = await options.engine.timingQuantiles(job, LINKS, percentiles);
    const distributions = (await options.engine.timingHistograms(job, LINKS)).map(
      (counts) => new ErrorDistribution(counts, job.trials),
    );
    const expectedM = distributions.flatMap((distribution) =>
      percentiles.map((percentile) => distribution.percentileM(percentile)),
    );
    expect(expectedM).toContain(Infinity);
    expect([...errorsM]).toEqual(
      expectedM.map((errorM) => (errorM < Infinity ? expect.closeTo(errorM, 3) : errorM)),
    );
    expect([...failureRates]).toEqual(distributions.map(({ failureRate }) => expect.closeTo(failureRate, 6)));
  });

  it("draws independent trials for neighbouring seeds, keys and trial numbers", async () => {
    const trials = 20_000;
    const draw = (seed, key) =>
      options.engine.timingErrorsM(jobFor({ channel: "AWGN" }, trials, { seed }), [{ sinrDb: 30, key }]);
    const base = await draw(0, 0);
    const others = [
      base.subarray(1),
      ...(await Promise.all([draw(1, 0), draw(2 ** 31, 0), draw(0, 1), draw(0, 2 ** 27)])),
    ];
    const sum = (a, b) => b.reduce((total, value, trial) => total + a[trial] * value, 0);
    for (const other of others)
      expect(Math.abs(sum(base, other) / sum(base, base))).toBeLessThan(SIGMAS / Math.sqrt(trials));
  });

  it("reports every trial once", async () => {
    let reported = 0;
    const onTrials = (count) => {
      reported += count;
    };
    await options.engine.timingQuantiles(jobFor(SCENARIO, 3000, { onTrials }), LINKS, [67]);
    expect(reported).toBe(3000 * LINKS.length);
  });

  it("stops when aborted, and works on afterwards", async () => {
    const controller = new AbortController();
    const endless = jobFor(SCENARIO, 1e9, { signal: controller.signal, onTrials: () => controller.abort() });
    await expect(options.engine.timingHistograms(endless, LINKS)).rejects.toMatchObject({
      name: "AbortError",
    });
    const { failureRates } = await options.engine.timingQuantiles(jobFor(SCENARIO, 100), [LINKS[0]], [67]);
    expect(failureRates[0]).toBe(0);
  });
}
