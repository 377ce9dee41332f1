import { downlinkSubframes, type Subframe } from "./lte/downlink";
import { modulateSubframe, sampleRateHz, samplesPerSubframe } from "./lte/ofdm";
import { parseSignal, type SignalSettings } from "./lte/request";

/** A signal's resource elements, subframe by subframe. */
export function signalSubframes(settings: SignalSettings): Subframe[] {
  return downlinkSubframes(parseSignal(settings));
}

/** A signal at baseband, with its antenna ports added up. `samples` holds I and Q in turn. */
export function signalWaveform(settings: SignalSettings): { sampleRateHz: number; samples: Float32Array } {
  const request = parseSignal(settings);
  const { cell, length } = request;
  const valuesPerSubframe = 2 * samplesPerSubframe(cell.rb);
  const samples = new Float32Array(length * valuesPerSubframe);
  for (const [index, { elements }] of downlinkSubframes(request).entries()) {
    samples.set(modulateSubframe(cell, elements), index * valuesPerSubframe);
  }
  return { sampleRateHz: sampleRateHz(cell.rb), samples };
}
