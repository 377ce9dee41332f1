import { describe, expect, it } from "vitest";
import { InputError } from "../../src/common/errors";
import { combinations, parseShard, parseSweep, shardOf } from "../../src/study/sweep";

const FLAGS = ["rb", "channel", "seed"];

describe("parseSweep", () => {
  it("needs no scenario, and takes flags with dashes or capitals", () => {
    const { scenario, vary } = parseSweep({ vary: { "--rb": [6], Channel: ["EVA"] } }, FLAGS);
    expect(scenario).toEqual({});
    expect(vary).toEqual({ rb: [6], channel: ["EVA"] });
  });

  const thousand = Array.from({ length: 1000 }, (_, index) => index);

  it.each([
    [{ rb: 6 }, 'needs "vary"'],
    [{ vary: [] }, 'needs "vary"'],
    [{ vary: {}, senario: {} }, '"senario": unknown key'],
    [{ vary: {}, version: 2 }, "update otdoa-lab"],
    [{ vary: {}, scenario: { rb: 7 } }, "rb: 7 is not valid"],
    [{ vary: { isdM: [500] } }, '"isdM" is not a flag'],
    [{ vary: { rb: [] } }, "vary.rb: [] is not valid"],
    [{ vary: { rb: 6 } }, "vary.rb: 6 is not valid"],
    [{ vary: { rb: [6], RB: [25] } }, "rb is there twice"],
    [{ vary: { rb: thousand, seed: thousand } }, "more than the limit"],
  ])("refuses wrong sweep %#", (input, message) => {
    expect(() => parseSweep(input, FLAGS)).toThrow(InputError);
    expect(() => parseSweep(input, FLAGS)).toThrow(message);
  });
});

it("lists every combination, the last flag changing fastest", () => {
  expect(combinations({ rb: [6, 25], channel: ["EPA", "ETU"] })).toEqual([
    { rb: 6, channel: "EPA" },
    { rb: 6, channel: "ETU" },
    { rb: 25, channel: "EPA" },
    { rb: 25, channel: "ETU" },
  ]);
});

it.each([1, 2, 3, 7, 9])("gives each of 7 items to exactly one of %i shards", (count) => {
  const items = [..."abcdefg"];
  const shards = Array.from({ length: count }, (_, index) =>
    shardOf(items, parseShard(`${index + 1}/${count}`)),
  );
  expect(shards.flat().sort()).toEqual(items);
});

it.each(["0/3", "4/3", "1/0", "1", "1/2/3", "-1/2", "1.5/2", "a/b", "/"])("refuses the shard %s", (text) => {
  expect(() => parseShard(text)).toThrow("Use I/N");
});
