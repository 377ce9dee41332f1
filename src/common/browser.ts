/** By the product in a user-agent string that tells them apart; Edge also says Chrome. */
const BROWSERS = { Edg: "Edge", Firefox: "Firefox", Chrome: "Chrome", Version: "Safari" } as const;

export type BrowserName = (typeof BROWSERS)[keyof typeof BROWSERS];

export function browserOf(userAgent: string): { name: BrowserName; version: string } | undefined {
  for (const [product, name] of Object.entries(BROWSERS)) {
    const version = new RegExp(`${product}/(\\d+)`).exec(userAgent)?.[1];
    if (version) return { name, version };
  }
  return undefined;
}
