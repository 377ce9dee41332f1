import { quote } from "../common/errors";
import { hasLinkStates } from "../scenario/link-channel";
import { pointNoFixNotes } from "./map/no-fix";
import type { PointLink, PointResult } from "./results";
import { steadySigmaM } from "./technique";
import { errorText, listAll, rounded } from "./words";

/** A link that is missed this often is in trouble, even if it still counts. */
const TROUBLED_MISS_RATE = 0.1;
/** Interference that costs this much is stronger than the noise. */
const COLLISION_DB = 3;
const POOR_GDOP = 3;
const MOST_NAMED = 3;

/** Why a link is missed: under other cells' signals, or in the noise. Undefined for a link that is heard well. */
export function linkTrouble(link: PointLink): "noise" | "collision" | undefined {
  const { sigmaM, missRate = 0, sinrDb, snrDb = sinrDb } = link;
  if (Number.isFinite(sigmaM) && missRate < TROUBLED_MISS_RATE) return undefined;
  return snrDb - sinrDb > COLLISION_DB && !isUplinkWeaker(link) ? "collision" : "noise";
}

function isUplinkWeaker({ missRates }: PointLink): boolean {
  return missRates !== undefined && missRates.uplink >= missRates.downlink;
}

/** Why the error at a point is what it is, in sentences. */
export function diagnose(point: PointResult): string[] {
  const { links, scenario, gdop, fixes, boundM } = point;
  const inNoise = links.filter((link) => linkTrouble(link) === "noise");
  const collided = links.filter((link) => linkTrouble(link) === "collision");
  const heard = links.filter((link) => !linkTrouble(link));
  const losLinks = heard.reduce((sum, link) => sum + (link.losProbability ?? Number(link.los)), 0);
  const about = links.some((link) => link.losProbability !== undefined) ? "about " : "";
  const inSight = `, ${losLinks === 0 ? "none" : losLinks < 0.5 ? "hardly any" : about + Math.round(losLinks)} of them by line of sight`;
  return [
    ...pointNoFixNotes(point),
    `${heard.length} of ${links.length} sites ${heard.length === 1 ? "is" : "are"} heard well${heard.length > 0 && hasLinkStates(scenario) ? inSight : ""}.`,
    ...named("Drowned by another cell, which muting or another PRS shift may cure", collided, (link) =>
      link.interferer ? `${withPci(link)} by ${withPci(link.interferer)}` : quote(link.name),
    ),
    ...named("Too weak in the uplink", inNoise.filter(isUplinkWeaker)),
    ...named(
      "Too weak against the noise",
      inNoise.filter((link) => !isUplinkWeaker(link)),
    ),
    ...named(
      "Behind the ground",
      links.filter(({ hidden }) => hidden),
    ),
    ...clockSentences(point, heard),
    ...(gdop !== null && gdop > POOR_GDOP
      ? [`The sites lie to one side, which multiplies a range's error by ${rounded(gdop)}.`]
      : []),
    ...(fixes && boundM !== null
      ? [
          `The bound of ${errorText(boundM)} is no limit on the fixes: it assumes Gaussian range errors, and real ones are not. Go by the fixes.`,
        ]
      : []),
  ];
}

function clockSentences({ scenario }: PointResult, heard: PointLink[]): string[] {
  const clocksM = steadySigmaM(scenario, scenario.percentile);
  // They add in quadrature.
  const outweighed = heard.filter(({ sigmaM }) => sigmaM < Math.SQRT2 * clocksM);
  return outweighed.length > heard.length / 2
    ? [
        `Clocks, timing errors and the report step add ${errorText(clocksM)} to each range, more than the signal's own error on ${outweighed.length} links.`,
      ]
    : [];
}

function withPci({ name, pci }: { name: string; pci?: number }): string {
  return pci === undefined ? quote(name) : `${quote(name)} (PCI ${pci})`;
}

function named(
  lead: string,
  links: PointLink[],
  label = ({ name }: PointLink): string => quote(name),
): string[] {
  if (links.length === 0) return [];
  const more = links.length > MOST_NAMED ? [`${links.length - MOST_NAMED} more`] : [];
  return [`${lead}: ${listAll([...links.slice(0, MOST_NAMED).map(label), ...more])}.`];
}
