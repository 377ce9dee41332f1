import { jakesCorrelation, jakesFading } from "../../channel/jakes";
import { Random, STREAM } from "../../common/random";
import { dbFromPower } from "../../common/units";
import { autocorrelationPower, rangingModel } from "../../ranging/model";
import { parseScenario } from "../../scenario/parse";
import type { GridSubframe } from "../../signal/elements";
import type { DownlinkRequest } from "../../signal/lte/downlink";
import { RESOURCE_BLOCKS } from "../../signal/lte/numerology";
import { lteRequest } from "../../signal/lte/request";
import { resourceGrid } from "../../signal/lte/resource-grid";
import { SUBFRAMES_PER_FRAME } from "../../signal/lte/symbols";

export interface Frame {
  request: DownlinkRequest;
  subframes: GridSubframe[];
}

/** Fig. 1 and 2: a frame at 1.4 MHz, whose subframes 2 and 3 are a positioning occasion. */
export function exampleFrame(): Frame {
  const request = lteRequest({ signal: "all", iPrs: 2, consecutive: 2, length: SUBFRAMES_PER_FRAME });
  return { request, subframes: resourceGrid(request) };
}

/** `count` values, `step` apart. */
export function evenly(first: number, step: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index * step);
}

export interface Autocorrelations {
  lagsM: number[];
  curves: { rb: number; magnitudes: number[] }[];
}

/** Fig. 4, out to the first sidelobe of the narrowest band. */
export function autocorrelations(): Autocorrelations {
  const lagsM = evenly(-400, 0.5, 1601);
  const curves = RESOURCE_BLOCKS.map((rb) => {
    const model = rangingModel(parseScenario({ rb }));
    return { rb, magnitudes: lagsM.map((lagM) => Math.sqrt(autocorrelationPower(model, lagM))) };
  });
  return { lagsM, curves };
}

export interface Fading {
  timesMs: number[];
  traces: { dopplerHz: number; powersDb: number[] }[];
  correlation: {
    dopplerHz: number;
    realisations: number;
    lagsMs: number[];
    measured: number[];
    theory: number[];
  };
}

/** Those of EPA, EVA and ETU. */
const DOPPLERS_HZ = [5, 70, 300];
const CORRELATION_REALISATIONS = 4000;

/** Eq. 12: a tap's power over time, and the correlation of its gain over the longest positioning occasion. */
export function fadingOverTime(seed: number): Fading {
  const process = (dopplerHz: number, index: number): ReturnType<typeof jakesFading> =>
    jakesFading(dopplerHz, new Random(seed, STREAM.fading, dopplerHz, index));
  const timesMs = evenly(0, 0.04, 1001);
  const traces = DOPPLERS_HZ.map((dopplerHz) => {
    const gainAt = process(dopplerHz, 0);
    const gains = timesMs.map((timeMs) => gainAt(timeMs / 1000));
    return { dopplerHz, powersDb: gains.map(({ re, im }) => dbFromPower(re * re + im * im)) };
  });

  const dopplerHz = Math.max(...DOPPLERS_HZ);
  const lagsMs = evenly(0, 0.125, 49);
  const measured = lagsMs.map(() => 0);
  for (let index = 0; index < CORRELATION_REALISATIONS; index++) {
    const gainAt = process(dopplerHz, index);
    const gains = lagsMs.map((lagMs) => gainAt(lagMs / 1000));
    gains.forEach(({ re, im }, lag) => {
      measured[lag] += (re * gains[0].re + im * gains[0].im) / CORRELATION_REALISATIONS;
    });
  }
  const theory = lagsMs.map((lagMs) => jakesCorrelation(dopplerHz, lagMs / 1000));
  return {
    timesMs,
    traces,
    correlation: { dopplerHz, realisations: CORRELATION_REALISATIONS, lagsMs, measured, theory },
  };
}
