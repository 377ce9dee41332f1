import { expect, it } from "vitest";
import { readShareUrl } from "../../src/formats/share-url";
import { choose, expectMessage, finished, PATIENTLY, press, readoutAt, saved, type } from "./actions";
import { useApp } from "./app";

const app = useApp({ webgpu: false });

it("Improve shows the share rising and the difference, and changes the scenario only on Apply", async () => {
  const settings = "metric=noise-bound&interference=reuse-6&rings=1&targetM=20&stepM=50";
  const page = await app.open(`#v=1&${settings}&engine=reference&projection=flat`);
  await finished(page);
  const targetShare = () =>
    page.locator("#rules tr", { hasText: "Own target" }).locator("td").last().textContent();
  const plan = async () => {
    await press(page, "Start");
    await page.waitForFunction(() => {
      const [start, best] = ["search-start", "search-share"].map((id) =>
        Number.parseFloat(document.getElementById(id)?.textContent ?? ""),
      );
      const stop = [...document.querySelectorAll("button")].find(({ textContent }) =>
        textContent.startsWith("Stop and"),
      );
      if (!stop.checkVisibility() || stop.disabled || !(best > start)) return false;
      stop.click();
      return true;
    });
    return page.innerText("#plan-after");
  };
  const before = await targetShare();
  await press(page, "Improve", "New sites");
  expect(await page.locator("#improve label:visible").allInnerTexts()).toEqual([
    "Sites to add",
    expect.stringMatching(/^Goal/),
    "Own target (m)",
    "Candidates",
  ]);
  await press(page, "PRS");

  await plan();
  expect(await page.innerText("#plan-before")).toBe(before);
  await expect.poll(() => readoutAt(page, 200, 100), PATIENTLY).toMatch(/ m before, .* m after/);
  expect((await saved(page, () => press(page, "CSV"))).bytes.toString()).toMatch(/^site,cell,.*\nBS \d,/);
  await press(page, "Discard");
  await expect.poll(() => readoutAt(page, 100, 100), PATIENTLY).not.toMatch(/before/);
  expect(await targetShare()).toBe(before);

  const after = await plan();
  expect(after).not.toBe(before);
  await press(page, "Apply");
  await expect.poll(targetShare, PATIENTLY).toBe(after);
});

it("places radios in a hall from an empty page, in five actions", async () => {
  const page = await app.open();
  await page.click("#job-radios");
  // No part of the job: the bound needs no timing tables, which keeps the test quick.
  await choose(page, "metric", "noise-bound");
  await type(page, "[name=stepM]", "3");
  await page.locator("#improve").getByLabel("Hall (m)").fill("60 x 30");
  await page.getByLabel("Radios", { exact: true }).fill("4");
  await press(page, "Start");
  await page.locator("#plan-after").waitFor();
  const rows = await page.locator("#improve tbody tr").allInnerTexts();
  expect(rows).toHaveLength(4);
  for (const [, xM, yM] of rows.map((row) => row.split("\t").map(Number)))
    expect(Math.max(Math.abs(xM) / 60, Math.abs(yM) / 30)).toBeLessThanOrEqual(0.5);
  await press(page, "Apply");
  await expectMessage(page, /The plan is applied/);
  await expect.poll(() => readShareUrl(new URL(page.url()).hash).scenario.sites?.length, PATIENTLY).toBe(4);
  // The coordinates stay at hand.
  expect(await page.locator("#improve tbody tr").allInnerTexts()).toEqual(rows);
  expect((await saved(page, () => press(page, "CSV"))).bytes.toString()).toMatch(/^order,site,x_m,y_m/);

  await press(page, "Plan again");
  await type(page, '#improve [aria-label="Own target (m)"]', "2");
  await expect.poll(() => page.innerText("#verdict"), PATIENTLY).toMatch(/the hall.*your target: 2 m/);
  const town = "x_m,y_m\n0,0\n900,0\n0,900\n900,900";
  await page.setInputFiles("header input[type=file]", {
    name: "town.csv",
    mimeType: "",
    buffer: Buffer.from(town),
  });
  await expectMessage(page, /The hall's target was put aside/);
  expect(await page.isVisible("#improve")).toBe(false);
});
