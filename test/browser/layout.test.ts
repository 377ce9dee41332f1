import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { choose, expectSurface, finished, reveal } from "./actions";
import { useApp } from "./app";

const app = useApp();

const SIZES = [
  { width: 1440, height: 900 },
  { width: 1024, height: 768 },
  { width: 768, height: 1024 },
  { width: 390, height: 844 },
];

/** Parts that are wider than their box, and controls that have no help. */
function faults(page: Page) {
  return page.evaluate(() => {
    const all = (selector: string) => [...document.querySelectorAll<HTMLElement>(selector)];
    const parts = all("html, header, footer, main, aside, .scrolls, #run, #toolbar, section, details");
    const controls = all("button, select, input").filter((control) => control.checkVisibility());
    return [
      ...parts.filter((part) => part.scrollWidth > part.clientWidth + 1),
      ...all("html").filter((root) => root.scrollHeight > root.clientHeight),
      ...controls.filter((control) => !control.title),
    ].map((element) => element.outerHTML.slice(0, 80));
  });
}

describe("the page", () => {
  it("fits a laptop, a tablet and a phone, with help on every control, in the dark theme too", async () => {
    const page = await app.open("#v=1&trials=500&stepM=50&probe=300,200&interference=reuse-6", {
      colorScheme: "dark",
      hasTouch: true,
    });
    await finished(page);
    await page.press("#stage", ".");
    await choose(page, "mutingLength", "2");
    for (const tab of ["map", "compare"]) {
      await page.click(`#tab-${tab}`);
      await finished(page);
      for (const size of SIZES) {
        await page.setViewportSize(size);
        await expect.poll(() => faults(page), { timeout: 10_000 }).toEqual([]);
      }
      await page.setViewportSize(SIZES[0]);
      await expectSurface(page);
    }
    expect(await page.getAttribute("html", "data-theme")).toBe("dark");
    await reveal(page, "[name=seed]");
    await page.focus("[name=seed]");
    expect(await page.innerText("#help")).toMatch(/same seed gives the same result/);
  });

  it("shows a phone the map, upright or on its side, and keeps Cancel on its screen", async () => {
    const page = await app.open("#v=1&method=per-point&stepM=5");
    const cancel = page.getByRole("button", { name: "Cancel", exact: true });
    for (const size of [SIZES[3], { width: 844, height: 390 }, SIZES[0]]) {
      await page.setViewportSize(size);
      await expect.poll(() => page.isVisible("#settings")).toBe(size === SIZES[0]);
      expect(await page.isVisible("#stage")).toBe(true);
      const { x, width } = await cancel.boundingBox();
      expect(x + width).toBeLessThanOrEqual(size.width);
    }
    await cancel.click();
  });
});
