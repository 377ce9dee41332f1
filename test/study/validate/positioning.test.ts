import { expect, it } from "vitest";
import { openEngine } from "../../../src/engines/open-engine";
import { checksOf, compareWithIndependent } from "../../../src/study/validate/comparisons";
import { locatePhones } from "../../../src/study/validate/positioning";
import { POSITIONING_CASES } from "../../../src/study/validate/published-positioning";
import { useEngine } from "../../engines/use-engine";

const options = useEngine(() => openEngine("webgpu"));

// The two share the table of their clear links. `otdoa validate` has every preset.
const OFFICE_CASES = POSITIONING_CASES.filter(({ settings }) => settings.preset === "inh");

it.each(OFFICE_CASES)(
  "locates phones as an independent implementation does, for $settings",
  { timeout: 120_000 },
  async (known) => {
    const sample = { phones: 3000, fixesPerPhone: 8, mapTrials: 100 };
    const computed = await locatePhones(known, sample, { ...options, seed: 2 });
    const checks = compareWithIndependent(known, computed).flatMap(checksOf);
    expect(checks).toHaveLength(8);
    expect(checks.filter(({ agrees }) => !agrees)).toEqual([]);
  },
);
