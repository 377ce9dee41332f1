import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseRun } from "../../src/study/benchmark/run-file";
import { press } from "./actions";
import { useApp } from "./app";

const app = useApp();

it("measures the browser's engines, saves the run and overlays another machine's", async () => {
  const page = await app.open("#v=1&tab=performance");
  const view = page.locator(".performance");
  await press(page, "Measure", "Cancel");
  await view.getByText("Cancelled.").waitFor();

  await view.getByLabel("Name").fill("<this> one");
  await press(page, "Quick run");
  await view.getByRole("heading", { name: "<this> one", exact: true }).waitFor();
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save")]);
  const run = parseRun(JSON.parse(readFileSync(await download.path(), "utf8")));
  expect(run.engines.map(({ name }) => name)).toEqual(["webgpu", "gpujs", "reference"]);
  expect(run.webgpu.adapter).toMatchObject({ architecture: "swiftshader", timestampQueries: true });

  const picker = view.locator("input[type=file]");
  await picker.setInputFiles("examples/sweep.json");
  await view.getByText("sweep.json: This is not a saved benchmark run").waitFor();
  await picker.setInputFiles("test/fixtures/version-1/bench.json");
  await view.locator(".plot svg").getByText("webgpu · two cores").first().waitFor();
  expect(await view.locator(".card.run").count()).toBe(2);
});
