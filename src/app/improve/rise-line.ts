import { element } from "../../plots/svg";
import { svgElement } from "../dom";

/** The line spans at least this much share, so that a small gain looks small. */
const LEAST_SPAN = 0.05;

/** The best share so far against the search's progress, stretched to its box. */
export function riseLine(rise: readonly { fraction: number; share: number }[]): Element | undefined {
  const [first, last] = [rise[0], rise.at(-1)];
  if (!first || !last) return undefined;
  const span = Math.max(LEAST_SPAN, last.share - first.share);
  const steps = rise.map(
    ({ fraction, share }) => `H${fraction.toFixed(3)}V${(1 - (share - first.share) / span).toFixed(3)}`,
  );
  const line = `M0,1${steps.join("")}`;
  const frame = { xmlns: "http://www.w3.org/2000/svg", viewBox: "0 0 1 1", preserveAspectRatio: "none" };
  return svgElement(
    element(
      "svg",
      { ...frame, "aria-hidden": "true" },
      element("path", { class: "area", d: `${line}V1Z` }),
      element("path", { class: "line", d: line }),
    ),
  );
}
