import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/common/errors";
import { misfits } from "../../src/scenario/conflicts";
import { compactScenario, parseJson, parseScenario, parseSettings } from "../../src/scenario/parse";
import { resolveSettings, without } from "../../src/scenario/resolve";
import { SETTINGS, type Setting } from "../../src/scenario/settings";

const PROPERTY = { seed: 20_120_625, numRuns: 500 };

const site = (xM: number) => ({ xM, yM: 0 });
const taps = (length: number) => Array.from({ length }, (_, index) => ({ delayNs: index, powerDb: 0 }));

describe("parseScenario", () => {
  it("defaults to the paper's scenario", () => {
    expect(parseScenario()).toMatchObject({
      version: 1,
      channel: "EPA",
      rb: 6,
      estimator: "first-peak",
      percentile: 67,
      isdM: 750,
      carrierMHz: 2000,
      noiseFigureDb: 9,
      minimumCouplingLossDb: 70,
    });
  });

  it("reads names in any letter case", () => {
    const scenario = parseScenario({ channel: " etu ", interference: "Non-Coordinated" });
    expect(scenario).toMatchObject({ channel: "ETU", interference: "non-coordinated" });
  });

  it("takes $schema for no setting", () => {
    expect(parseScenario({ $schema: "./scenario.schema.json" })).toEqual(parseScenario());
  });

  it("takes 256 taps and 50,000 cells", () => {
    const sites = Array.from({ length: 25_000 }, (_, xM) => ({ ...site(xM), cells: [{}, {}] }));
    const scenario = parseScenario({ channel: taps(256), sites });
    expect([scenario.channel.length, scenario.sites?.length]).toEqual([256, 25_000]);
  });

  it.each([
    [{ rb: 7 }, "rb: 7 is not valid. Use 6, 15, 25, 50, 75 or 100"],
    [{ rb: "25" }, /^rb: "25" is not valid. Use 6, .*, without quotes.$/],
    [{ stepM: -10 }, "stepM: -10 is not valid"],
    [{ trials: 1.5 }, "trials: 1.5 is not valid. Use a whole number"],
    [{ chanel: "EPA" }, "chanel: unknown key. Did you mean channel?"],
    [{ bandwidth: 20 }, "bandwidth: unknown key. Did you mean rb?"],
    [{ channel: "XYZ" }, 'channel: "XYZ" is not valid. Use EPA, EVA, ETU, AWGN, TDL-A'],
    [{ channel: [{ delayNs: -1, powerDb: 0 }] }, "channel[0].delayNs: -1 is not valid"],
    [{ channel: [{ delayNs: 0 }] }, "channel[0].powerDb: a value is missing"],
    [{ channel: taps(257) }, "1 to 256"],
    [{ sites: [site(0), site(1)] }, "Use a list of 3 to"],
    [{ sites: [site(0), site(1), { ...site(2), cells: [{ muting: "00" }] }] }, "sites[2].cells[0].muting"],
    [{ channel: Array(1e6).fill(0) }, "channel: 1000000 entries are too many"],
    [{ sites: [{ ...site(0), cells: Array(100_001).fill({}) }] }, "100001 cells are more than the limit"],
    [{ sites: [{ ...site(0), cells: Array(100_000).fill({ pci: -1, muting: 0, a: 0 }) }] }, "too many wrong"],
    [{ origin: { latDeg: 137, lonDeg: 0 } }, "origin.latDeg: 137 is not valid"],
    [{ areaM: [100, 0, -100, 50] }, "is inside out"],
    [{ metric: "fix", trials: 2_000_000 }, "too many for the fix metric"],
    [{ version: 2 }, "Update otdoa-lab"],
    [[], "Use an object"],
    [null, "Use an object"],
  ])("refuses wrong input %#, naming the field and the remedy", (input, message) => {
    expect(() => parseScenario(input)).toThrow(InputError);
    expect(() => parseScenario(input)).toThrow(message);
  });
});

describe("parseJson", () => {
  it("skips a byte-order mark", () => {
    expect(parseJson('\uFEFF{"rb": 25}', "a.json")).toEqual({ rb: 25 });
  });

  it("names the file that is broken, and the line", () => {
    expect(() => parseJson('{\n"rb": 25,\n}', "a.json")).toThrow(/^a.json is not valid JSON: .* on line 3\./);
  });
});

describe("for any input", () => {
  const keys = SETTINGS.map(({ key }) => key);
  const innerKeys = fc.constantFrom(
    "xM",
    "yM",
    "cells",
    "delayNs",
    "powerDb",
    "latDeg",
    "pci",
    "muting",
    "__proto__",
  );
  const anyValue = fc.anything({ key: innerKeys, maxDepth: 4, withBigInt: true });
  const anyFields = fc.dictionary(fc.oneof(fc.constantFrom(...keys, "version"), fc.string()), anyValue, {
    maxKeys: 3,
  });

  it("gives a scenario that reads back the same, or an InputError with a remedy", () => {
    const check = (input: unknown) => {
      let scenario: unknown;
      try {
        scenario = parseScenario(input);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect((error as Error).message).toMatch(/Use |Did you mean |Update /);
        return;
      }
      expect(parseScenario(scenario)).toEqual(scenario);
    };
    fc.assert(fc.property(fc.oneof(anyValue, anyFields, anyFields), check), { ...PROPERTY, numRuns: 3000 });
  });

  function validValue({ choices, minimum = 0, maximum, whole, key }: Setting) {
    if (choices) return fc.constantFrom(...choices);
    if (whole) return fc.integer({ min: minimum, max: key === "trials" ? 1e6 : maximum });
    return fc
      .double({ min: minimum, max: maximum, minExcluded: true, noNaN: true })
      .map((value) => value + 0);
  }

  it("keeps every value within the documented range, through a compact file too", () => {
    const plain = SETTINGS.filter(({ kind }) => kind === "choice" || kind === "number");
    const valid = fc.record(Object.fromEntries(plain.map((setting) => [setting.key, validValue(setting)])), {
      requiredKeys: [],
    });
    const check = (input: object) => {
      const given = parseSettings(input);
      expect(given).toEqual({ ...input });
      // Without what makes no sense beside the rest.
      const fitting = without(given, ["clutterHeightM", "siteHeightM"]);
      const kept = without(fitting, misfits(resolveSettings(fitting)));
      const scenario = parseScenario(without(kept, misfits(resolveSettings(kept))));
      expect(parseScenario(parseJson(JSON.stringify(compactScenario(scenario)), "file"))).toEqual(scenario);
    };
    fc.assert(fc.property(valid, check), { ...PROPERTY, numRuns: 200 });
  });
});
