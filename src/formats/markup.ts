export type Attributes = Record<string, string | number | undefined>;

// XML 1.0 has no way to write most control characters, or half of a surrogate pair.
const NOT_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export function escapeXml(text: string): string {
  return text.replace(NOT_XML, "\uFFFD").replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** An element as markup. Attributes are escaped; `markup` is not. */
export function element(name: string, attributes: Attributes, ...markup: string[]): string {
  const pairs = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return "";
    return ` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : escapeXml(value)}"`;
  });
  const start = `<${name}${pairs.join("")}`;
  return markup.length === 0 ? `${start}/>` : `${start}>${markup.join("")}</${name}>`;
}
