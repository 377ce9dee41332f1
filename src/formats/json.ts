/** JSON in plain ASCII with no XML markup, which passes unchanged through SVG, TIFF tags and MATLAB text. */
export function portableJson(value: unknown): string {
  const escaped = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[&<>\u007F-\uFFFF]/g, escaped);
}

/** The start of a JSON object with these members, a line each, left open for more. */
export function openJsonObject(members: object): string {
  const lines = Object.entries(members)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  return `{\n${lines.join(",\n")}`;
}
