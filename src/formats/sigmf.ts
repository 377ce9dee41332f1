import { VERSION } from "../common/version";
import { type DownlinkRequest, describeDownlink, type Subframe } from "../signal/lte/downlink";
import { lteBand } from "../signal/lte/numerology";
import { modulateSubframe, sampleRateHz, samplesPerSubframe } from "../signal/lte/ofdm";
import { subcarrierHz } from "../signal/pilots";

const SIGMF_VERSION = "1.2.2";
/** Of the `otdoa:` keys. */
const EXTENSION_VERSION = "1.0.0";

/** A recording's `.sigmf-data` file: the subframes' waveform, with the antenna ports added up. */
export function* sigmfSamples({ cell }: DownlinkRequest, subframes: Subframe[]): Generator<Uint8Array> {
  for (const { elements } of subframes) {
    const samples = modulateSubframe(cell, elements);
    const bytes = new DataView(new ArrayBuffer(4 * samples.length));
    for (const [index, sample] of samples.entries()) bytes.setFloat32(4 * index, sample, true);
    yield new Uint8Array(bytes.buffer);
  }
}

/** Its `.sigmf-meta` file, with one annotation for each subframe. */
export function sigmfMetadata(request: DownlinkRequest, subframes: Subframe[]): string {
  const { rb } = request.cell;
  const length = samplesPerSubframe(rb);
  // The band is symmetric about DC, and its edges lie half a subcarrier beyond the outer ones.
  const edgeHz = -subcarrierHz(lteBand(rb), -0.5);
  const metadata = {
    global: {
      "core:datatype": "cf32_le",
      "core:sample_rate": sampleRateHz(rb),
      "core:version": SIGMF_VERSION,
      "core:description": `LTE downlink at baseband. ${Object.values(describeDownlink(request)).join(": ")}`,
      "core:recorder": `otdoa-lab ${VERSION}`,
      "core:extensions": [{ name: "otdoa", version: EXTENSION_VERSION, optional: true }],
      "otdoa:settings": request,
    },
    captures: [{ "core:sample_start": 0 }],
    annotations: subframes.map(({ frame, subframe, kind }, index) => ({
      "core:sample_start": index * length,
      "core:sample_count": length,
      "core:freq_lower_edge": -edgeHz,
      "core:freq_upper_edge": edgeHz,
      "core:label": `subframe ${subframe}`,
      "core:comment": `Frame ${frame}, ${kind} subframe`,
    })),
  };
  return `${JSON.stringify(metadata, null, 2)}\n`;
}
