import { describe } from "vitest";
import { openEngine } from "../../src/engines/open-engine";
import { itKeepsTheContract } from "./suite/contract";
import { itMatchesExpectedRows, itMatchesForecastRows, itMatchesTheory } from "./suite/timing";
import { useEngine } from "./use-engine";

/** A trial that searches the whole window at 100 RB takes a millisecond or so. */
const affordableTrials = ({ rb, estimator, sinrDb }) =>
  estimator === "max-peak" ? 50_000 / rb : sinrDb < -10 ? 2500 : 10_000;

describe("the reference engine", () => {
  const options = useEngine(() => openEngine("reference"));
  describe("against an independent implementation", () => {
    itMatchesExpectedRows(options, affordableTrials);
    itMatchesForecastRows(options, ({ settings }) => (settings.preset || settings.radio ? 200 : 800));
  });
  describe("against theory", () => itMatchesTheory(options, 3000));
  describe("as an engine", () => itKeepsTheContract(options));
});
