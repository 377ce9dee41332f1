const PRESETS = ["uma", "umi", "inh", "inf-sh", "inf-dh", "uma-lte"];
/** 21 rings of three-sector sites are 4,161 cells, and the grid has 200 × 200 points. */
const LARGE = {
  preset: "uma-lte",
  metric: "percentile-bound",
  rings: 21,
  areaM: [-8000, -8000, 7920, 7920],
  stepM: 80,
};

export async function* forecasts({ product, repeat }) {
  for (const preset of PRESETS) {
    const runs = await repeat(() => product.otdoa(`map --preset ${preset}`));
    yield {
      what: `\`otdoa map --preset ${preset}\``,
      atMost: 30,
      unit: " s",
      samples: runs.map(({ seconds }) => seconds),
    };
  }
  const maps = await repeat(() => product.measureMap(LARGE));
  const what = "`uma-lte` as a bound, 4,161 cells × 40,000 points";
  yield { what, atMost: 60, unit: " s", samples: maps.map(({ seconds }) => seconds) };
  yield {
    what: "Host memory for that map",
    atMost: 1000,
    unit: " MB",
    samples: maps.map(({ hostBytes }) => hostBytes / 1e6),
  };
}
