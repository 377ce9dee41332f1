import type * as z from "zod";
import { InputError, listChoices, messageOf, quote } from "../common/errors";
import { LIMITS } from "../common/limits";
import { propagationOf } from "../propagation/settings";
import { checkCombinations, misfits } from "./conflicts";
import { SERVICE_AREA } from "./groups/places";
import { scenarioAreaM } from "./layout";
import { type GivenSettings, hasOwnHall, ownSettings, resolveSettings, without } from "./resolve";
import { SCENARIO_VERSION, type Scenario, type SettingKey, scenarioSchema } from "./schema";
import { alternatives, describeValues, SCENARIO_JSON_SCHEMA, type SchemaNode, SETTINGS } from "./settings";

export { compactScenario } from "./resolve";

/** Checks a scenario and fills in the defaults. Throws an `InputError` that names the first wrong field. */
export function parseScenario(input: unknown = {}): Scenario {
  return completeScenario(parseSettings(input));
}

export function completeScenario(given: GivenSettings): Scenario {
  const scenario = resolveSettings(given);
  checkCombinations(scenario);
  return scenario;
}

/** A scenario after changes. Its other settings give way where they no longer fit, as LTE's bandwidth does to NR. */
export function editScenario(scenario: Scenario, changes: { [Key in SettingKey]?: unknown }): Scenario {
  const changed = parseSettings(changes);
  const kept = without(ownSettings(scenario), Object.keys(changes));
  return completeScenario({
    ...without(kept, misfits(resolveSettings({ ...kept, ...changed }))),
    ...changed,
  });
}

/** Checks each setting that is given by itself, so that more can be added before the scenario is completed. */
export function parseSettings(input: unknown = {}): GivenSettings {
  if (typeof input !== "object" || input === null || Array.isArray(input)) {
    throw new InputError(`scenario: ${quote(input)} is not valid. Use an object, such as {"rb": 25}.`);
  }
  // Editors use "$schema" to offer completion; it is no setting.
  const { $schema: _, ...fields } = input as Record<string, unknown>;
  if (typeof fields.version === "number" && fields.version > SCENARIO_VERSION) {
    throw new InputError(
      `version: ${fields.version} is newer than this release reads (${SCENARIO_VERSION}). Update otdoa-lab.`,
    );
  }
  checkLengths(fields);
  const given = withoutNulls(withCanonicalWords(fields), SCENARIO_JSON_SCHEMA) as Record<string, unknown>;
  const result = validate(given);
  if (!result.success) throw new InputError(explain(result.error.issues[0], []));
  checkArea(result.data);
  return withStoredHall(
    Object.fromEntries(Object.entries(result.data).filter(([key]) => Object.hasOwn(given, key))),
  );
}

/** Reads JSON text, with or without a byte-order mark. `source` names it in the message. */
export function parseJson(text: string, source: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    const lineAt = (_: string, position: string): string =>
      `on line ${text.slice(0, Number(position)).split("\n").length}`;
    const reason = messageOf(error)
      .replace(/\s+/g, " ")
      .replace(/(?:in JSON )?at position (\d+).*/, lineAt)
      .replace(/ is not valid JSON$/, "");
    throw new InputError(`${source} is not valid JSON: ${reason}. Check its commas, quotes and brackets.`);
  }
}

/** Comes first, since zod would visit millions of entries and keep an issue for each wrong one. */
function checkLengths(fields: Record<string, unknown>): void {
  const lengthOf = (list: unknown): number => (Array.isArray(list) ? list.length : 1);
  for (const { key, accepts } of SETTINGS) {
    const length = lengthOf(fields[key]);
    if (length > LIMITS.cells)
      throw new InputError(`${key}: ${length} entries are too many. Use ${accepts}.`);
  }
  const sites = Array.isArray(fields.sites) ? fields.sites : [];
  const cells = sites.reduce((count, site) => count + lengthOf(site?.cells), 0);
  if (cells > LIMITS.cells) {
    throw new InputError(`sites: ${cells} cells are more than the limit of ${LIMITS.cells}. Use fewer.`);
  }
}

function validate(fields: Record<string, unknown>): z.ZodSafeParseResult<Scenario> {
  try {
    return scenarioSchema.safeParse(fields, { reportInput: true });
  } catch (error) {
    // zod overflows the stack when it has gathered about 100,000 issues.
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(
      "scenario: its lists hold too many wrong entries to name. Use a few entries first, to see why.",
    );
  }
}

const LONGEST_WORD = 100;
const SWITCH_WORDS = { on: true, true: true, yes: true, off: false, false: false, no: false };
/** Words that the schema does not list, with the value that each stands for. */
const OTHER_WORDS: Partial<Record<SettingKey, object>> = {
  interference: { comb: "reuse-6" },
  region: { [SERVICE_AREA]: SERVICE_AREA },
};

function withCanonicalWords(fields: Record<string, unknown>): Record<string, unknown> {
  const canonical = { ...fields };
  for (const { key, kind } of SETTINGS) {
    const value = fields[key];
    const word = typeof value === "boolean" ? (value ? "on" : "off") : value;
    // Packed data is no word, and may be megabytes long.
    if (typeof word !== "string" || word.length > LONGEST_WORD) continue;
    const listed = alternatives(SCENARIO_JSON_SCHEMA.properties[key])
      .flatMap((form) => form.enum ?? form.const)
      .filter((choice) => typeof choice === "string");
    const meanings = new Map<string, unknown>([
      ...listed.map((choice) => [choice.toLowerCase(), choice] as const),
      ...Object.entries(kind === "switch" ? SWITCH_WORDS : (OTHER_WORDS[key] ?? {})),
    ]);
    canonical[key] = meanings.get(word.trim().toLowerCase()) ?? value;
  }
  return canonical;
}

/**
 * What earlier releases stored has a version and no conditions. A hall's size then moved neither the area nor the
 * sites, so those are written out, and the file keeps its numbers.
 */
function withStoredHall(given: GivenSettings): GivenSettings {
  if (!given.version || given.conditions || !hasOwnHall(resolveSettings(given))) return given;
  const stored = resolveSettings(without(given, ["hallM"]));
  const areaM = given.region ? undefined : scenarioAreaM(stored);
  const { stepM, isdM } = stored;
  const siteHeightM = stored.siteHeightM ?? propagationOf(stored)?.usualSiteHeightM;
  const kept = { ...(areaM && { areaM }), ...(stepM && { stepM }), ...(!given.sites && { isdM }) };
  const isLowered = resolveSettings(given).siteHeightM !== stored.siteHeightM;
  return { ...kept, ...(isLowered && { siteHeightM }), ...given };
}

/** Null means unset, for a setting and for a field of a site, a cell or a tap. What is unknown is left to be refused. */
function withoutNulls(value: unknown, node: SchemaNode): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) {
    const items = alternatives(node).find((form) => form.items?.properties)?.items;
    return items ? value.map((entry) => withoutNulls(entry, items)) : value;
  }
  const { properties } = node;
  if (!properties) return value;
  const entries = Object.entries(value).flatMap(([key, field]) => {
    if (!Object.hasOwn(properties, key)) return [[key, field]];
    return field === null || field === undefined ? [] : [[key, withoutNulls(field, properties[key])]];
  });
  return Object.fromEntries(entries);
}

function checkArea({ areaM }: Scenario): void {
  if (areaM && (areaM[0] > areaM[2] || areaM[1] > areaM[3])) {
    throw new InputError(
      `areaM: ${quote(areaM)} is inside out. Use west, south, east, north: X0 ≤ X1 and Y0 ≤ Y1.`,
    );
  }
}

function explain(issue: z.core.$ZodIssue, parentPath: PropertyKey[]): string {
  const path = [...parentPath, ...issue.path];
  if (issue.code === "invalid_union") {
    const nested = issue.errors.flat().find((inner) => inner.path.length > 0);
    if (nested) return explain(nested, path);
  }
  const node = nodeAt(path);
  if (issue.code === "unrecognized_keys") {
    const known = alternatives(node).flatMap((form) => Object.keys(form.properties ?? {}));
    return `${fieldName([...path, issue.keys[0]])}: unknown key. ${suggestKey(issue.keys[0], known)}`;
  }
  const problem = issue.input === undefined ? "a value is missing" : `${quote(issue.input)} is not valid`;
  const wantsNumber = alternatives(node).some(({ type }) => type === "number" || type === "integer");
  const isQuoted = wantsNumber && typeof issue.input === "string" && /^-?\d+(\.\d+)?$/.test(issue.input);
  return `${fieldName(path)}: ${problem}. Use ${describeValues(node)}${isQuoted ? ", without quotes" : ""}.`;
}

function nodeAt(path: PropertyKey[]): SchemaNode {
  return path.reduce<SchemaNode>((node, step) => {
    const children = alternatives(node).map((form) =>
      typeof step === "number" ? (form.prefixItems?.[step] ?? form.items) : form.properties?.[String(step)],
    );
    return children.find(Boolean) ?? node;
  }, SCENARIO_JSON_SCHEMA);
}

function fieldName(path: PropertyKey[]): string {
  return path
    .map((step, depth) => (typeof step === "number" ? `[${step}]` : `${depth ? "." : ""}${String(step)}`))
    .join("");
}

function suggestKey(typed: string, known: string[]): string {
  const plain = (key: string): string => key.toLowerCase().replace(/[^a-z0-9]/g, "");
  const stem = plain(typed).slice(0, 4);
  const alike =
    plain(typed) === "bandwidth" ? ["rb"] : known.filter((key) => stem && plain(key).startsWith(stem));
  return alike.length > 0 ? `Did you mean ${listChoices(alike)}?` : `Use ${listChoices(known)}.`;
}
