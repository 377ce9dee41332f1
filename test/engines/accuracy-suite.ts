import { describe } from "vitest";
import { itKeepsTheContract } from "./suite/contract";
import { itLocatesRightly } from "./suite/position";
import { itMatchesExpectedRows, itMatchesTheory, itMatchesTheReference } from "./suite/timing";
import { useEngine } from "./use-engine";

/** What every fast engine has to pass. */
export function describeAccuracy(name, open) {
  describe(`the ${name} engine`, () => {
    const options = useEngine(open);
    describe("against an independent implementation", () => itMatchesExpectedRows(options, () => 200_000));
    describe("against theory", () => itMatchesTheory(options, 100_000));
    describe("against the reference engine", () => itMatchesTheReference(options));
    describe("in positions and maps", () => itLocatesRightly(options));
    describe("as an engine", () => itKeepsTheContract(options));
  });
}
