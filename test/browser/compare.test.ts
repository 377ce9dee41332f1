import { strFromU8, unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { choose, expectNear, expectSurface, finished, numberFrom, PATIENTLY, press, saved } from "./actions";
import { useApp } from "./app";

const app = useApp();

async function readings(page: Page, across: number, down: number) {
  const { x, y, width, height } = await page.locator("#stage").boundingBox();
  await page.mouse.move(x + across * width, y + down * height);
  return (await page.locator("#readout strong").allInnerTexts()).map(numberFrom);
}

describe("a comparison", () => {
  it("shows six bandwidths after one click, their difference, and their plots", async () => {
    const page = await app.open();
    await page.click("#tab-compare");
    await finished(page);
    await expectSurface(page);
    expect(await page.evaluate(() => performance.getEntriesByName("comparison-complete").length)).toBe(1);

    await press(page, "Flat");
    const errorsM = await readings(page, 0.16, 0.37);
    expect(errorsM).toHaveLength(6);
    // Away from the corners, an EPA map is within 17 to 18.5 m at 6 RB, and 5.7 to 6.2 m at 100 RB.
    expectNear(errorsM[0], 17.7, 0.06);
    expectNear(errorsM[5], 5.95, 0.06);

    const plots = page.locator("#comparison-charts figure");
    await plots.locator("svg").nth(1).waitFor();
    const cdfs = await saved(page, () => plots.first().getByRole("button").click());
    expect(cdfs.bytes.toString()).toMatch(
      /^<svg.*Position error \(m\).*1\.4 MHz \(6 RB\).*20 MHz \(100 RB\)/s,
    );
    const archive = await saved(page, () => press(page, "Export", "JSON (.json)"));
    const maps = Object.values(unzipSync(archive.bytes)).map((bytes) => JSON.parse(strFromU8(bytes)));
    expect(maps.map(({ scenario }) => scenario.rb)).toEqual([6, 15, 25, 50, 75, 100]);

    await press(page, "Difference");
    expectNear((await readings(page, 0.48, 0.5))[0], 17.7 - 5.95, 0.08);
    await page.getByLabel("First map").selectOption({ label: "20 MHz (100 RB)" });
    expect(await readings(page, 0.48, 0.52)).toEqual([0]);
    expect(await page.innerText("#run-words")).toMatch(/trials in/);
  });

  it("takes pinned scenarios, and opens the one that is clicked", async () => {
    const page = await app.open("#v=1&metric=noise-bound&stepM=50&projection=flat");
    await press(page, "Pin");
    await choose(page, "interference", "cancellation");
    await page.click("#tab-compare");
    await page.getByLabel("Compare", { exact: true }).selectOption("pinned");
    await finished(page);
    const [coordinatedM, cancellationM] = await readings(page, 0.25, 0.5);
    expect(await page.innerText("#readout")).toMatch(/Pin 1: coordinated.*Current: cancellation/s);
    expect(cancellationM).toBeGreaterThan(30 * coordinatedM);
    const dots = page.locator("#comparison-charts figure").last().locator("circle");
    await expect.poll(() => dots.count(), PATIENTLY).toBe(2 * 6);

    await page.mouse.down();
    await page.mouse.up();
    await page.locator("#probe-error").waitFor();
    expect(await page.inputValue("[name=interference]")).toBe("coordinated");
  });
});
