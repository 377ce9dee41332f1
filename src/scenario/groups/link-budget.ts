import { between, setting } from "./setting";

/** Table 2 of the paper. */
export const LINK_BUDGET_SETTINGS = {
  carrierMHz: setting(between(100, 10_000).default(2000), {
    group: "Link budget",
    title: "Carrier",
    unit: "MHz",
    description: "Adds 21 log10(f / 2000 MHz) dB to the path loss (TR 36.942).",
  }),
  txPowerDbm: setting(between(-50, 100).nullable().default(null), {
    group: "Link budget",
    title: "Transmit power",
    flag: "power",
    unit: "dBm",
    description: "Per sector. Unset: 43 dBm up to 25 RB and 46 dBm above.",
  }),
  antennaGainDbi: setting(between(-20, 40).default(15), {
    group: "Link budget",
    title: "Antenna gain",
    unit: "dBi",
    description: "Of a sector on its boresight, and of an omnidirectional cell all round.",
  }),
  beamwidthDeg: setting(between(1, 360).default(65), {
    group: "Link budget",
    title: "Beamwidth",
    unit: "°",
    description: "A sector's 3 dB beamwidth.",
  }),
  frontToBackDb: setting(between(0, 60).default(20), {
    group: "Link budget",
    title: "Front to back",
    unit: "dB",
    description: "The most that a sector's gain falls below boresight.",
  }),
  receiverGainDbi: setting(between(-40, 40).default(0), {
    group: "Link budget",
    title: "Receiver gain",
    unit: "dBi",
    description: "Of the phone's omnidirectional antenna.",
  }),
  noiseFigureDb: setting(between(0, 60).default(9), {
    group: "Link budget",
    title: "Noise figure",
    unit: "dB",
    description: "Of the phone's receiver.",
  }),
  noiseDensityDbmPerHz: setting(between(-200, -100).default(-174), {
    group: "Link budget",
    title: "Noise density",
    unit: "dBm/Hz",
    description: "Thermal noise.",
  }),
  pathLossAt1KmDb: setting(between(0, 250).default(128.1), {
    group: "Link budget",
    title: "Loss at 1 km",
    unit: "dB",
    description: "Path loss at 1 km and 2000 MHz. Add any building loss here.",
  }),
  pathLossPerDecadeDb: setting(between(10, 80).default(37.6), {
    group: "Link budget",
    title: "Loss per decade",
    unit: "dB",
    description: "What ten times the distance adds to the path loss.",
  }),
  minimumCouplingLossDb: setting(between(0, 150).default(70), {
    group: "Link budget",
    title: "Minimum coupling loss",
    unit: "dB",
    description: "The least loss between the two antenna connectors (eq. 1).",
  }),
};
