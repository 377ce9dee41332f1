import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import { useApp } from "./app";

const app = useApp();

it("computes the paper, can be cancelled, follows the theme and saves its files", {
  timeout: 600_000,
}, async () => {
  const page = await app.open("#v=1&tab=paper", { colorScheme: "light" });
  const view = page.locator(".paper-report");
  const press = (name) => view.getByRole("button", { name }).click();
  const saved = async (click) => {
    const [download] = await Promise.all([page.waitForEvent("download"), click]);
    return readFileSync(await download.path());
  };

  await press("Cancel");
  await view.getByText("Cancelled.").waitFor();
  expect(await view.getByRole("button", { name: "Download all" }).isDisabled()).toBe(true);

  await view.getByLabel("Seed").fill("many");
  await press("Compute");
  await view.getByText('seed: "many" is not valid').waitFor();

  await view.getByLabel("Seed").fill("3");
  await press("Compute");
  await view.locator("progress:not([value='0'])").waitFor();
  await view.locator("#fig7f svg").first().waitFor({ timeout: 500_000 });
  expect(await view.locator("figure > svg").count()).toBe(27);
  expect(await view.getByRole("row", { name: "Lowest position error, EPA, 6 RB, 67%" }).innerText()).toMatch(
    /12 m\s+1[67]\.\d m\s+differs/,
  );

  await page.emulateMedia({ colorScheme: "dark" });
  await view.locator("#fig4 > svg > rect[fill='#14171c']").waitFor();

  const csv = String(await saved(view.getByRole("link", { name: "fig7a.csv" }).click()));
  expect(csv).toMatch(/^x_m,y_m,error_m\n-1000,-800,1\d\.\d+\n/);
  const archive = unzipSync(await saved(press("Download all")));
  expect(Object.keys(archive)).toHaveLength(2 * 27 + 2);
  expect(strFromU8(archive["fig7a.csv"]) === csv).toBe(true);
  expect(strFromU8(archive["index.html"]).includes("with seed 3.")).toBe(true);

  // The other report has the same view, and keeps its own result.
  await page.locator("#tab-validation").click();
  await view.getByRole("heading", { name: "The forecast, held to 3GPP's results" }).waitFor();
  await view.locator("progress:not([value='0'])").waitFor();
  await press("Cancel");
  await view.getByText("Cancelled.").waitFor();
  expect(await view.locator("figure").count()).toBe(0);

  await page.locator("#tab-paper").click();
  await view.locator("#fig1").waitFor();
  expect(await view.getByRole("button", { name: "Cancel" }).isVisible()).toBe(false);
});
