export type Child = Node | string | false | null | undefined;

type Properties<Tag extends keyof HTMLElementTagNameMap> = Partial<
  Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML" | "style">
>;

/** A new element. Strings become text nodes, so a user's words can never become markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<Tag> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function button(label: string, help: string, onClick: () => void): HTMLButtonElement {
  return el("button", { type: "button", title: help, onclick: onClick }, label);
}

/** A table of figures, whose first column names the row. */
export function dataTable(headings: string[], rows: Child[][]): HTMLTableElement {
  const head = el("tr", {}, ...headings.map((heading) => el("th", { scope: "col" }, heading)));
  const body = rows.map((cells) => el("tr", {}, ...cells.map((cell) => el("td", {}, cell))));
  return el("table", { className: "data" }, el("thead", {}, head), el("tbody", {}, ...body));
}

export function svgElement(svgText: string): Element {
  return new DOMParser().parseFromString(svgText, "image/svg+xml").documentElement;
}

const DOWNLOAD_GRACE_MS = 60_000;

export function download(name: string, content: Blob | string): void {
  const href = URL.createObjectURL(typeof content === "string" ? new Blob([content]) : content);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MS);
}
