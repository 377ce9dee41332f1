import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../src/common/errors";
import { FLAG_SETTINGS, parseDecimal, settingFromFlag } from "../../src/scenario/flags";
import { parseSettings } from "../../src/scenario/parse";

it.each([
  ["rb", "25", { rb: 25 }],
  ["rb", 25, { rb: 25 }],
  ["bandwidth", "1.4", { rb: 6 }],
  ["bandwidth", "20MHz", { rb: 100 }],
  ["channel", "etu", { channel: "ETU" }],
  ["method", "PER-POINT", { method: "per-point" }],
  ["trials", "2e5", { trials: 200_000 }],
  ["sync-error", "50", { syncErrorNs: 50 }],
  ["area", "-100, −50,100,50", { areaM: [-100, -50, 100, 50] }],
  ["area", [0, 0, 1, 1], { areaM: [0, 0, 1, 1] }],
])("reads --%s %j", (flag, value, setting) => {
  expect(settingFromFlag(flag, value)).toEqual(setting);
});

it.each([
  ["rb", "7", "--rb: 7 is not valid"],
  ["bandwidth", "7", "--bandwidth: 7 is not an LTE bandwidth"],
  ["step", "-10", "--step: -10 is not valid"],
  ["step", "10m", '--step: "10m" is not valid'],
  ["seed", "", '--seed: "" is not valid'],
  ["area", "0,0,1", "--area"],
  ["area", "1,0,0,1", "--area: [1,0,0,1] is inside out"],
  ["colour", "red", '"colour" is not a scenario flag'],
])("refuses --%s %j by the flag's name", (flag, value, message) => {
  expect(() => settingFromFlag(flag, value)).toThrow(message);
});

it.each(["", " ", "0x10", "Infinity", "NaN", "1e999", "1,5", "1 2"])("takes %j for no number", (text) => {
  expect(parseDecimal(text)).toBeUndefined();
});

it("turns any text after any flag into a valid setting, or an InputError that names the flag", () => {
  const flags = fc.constantFrom("bandwidth", ...FLAG_SETTINGS.map(({ flag }) => flag));
  const texts = fc.oneof(
    fc.string(),
    fc.double().map(String),
    fc.array(fc.integer({ min: -9, max: 99 })).map(String),
  );
  const check = (flag: string, text: string) => {
    try {
      const setting = settingFromFlag(flag, text);
      expect(parseSettings(setting)).toMatchObject(setting);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect((error as Error).message).toContain(`--${flag}`);
    }
  };
  fc.assert(fc.property(flags, texts, check), { seed: 36_211, numRuns: 2000 });
});
