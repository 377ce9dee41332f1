import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { expectRefusal, otdoa, otdoaJson, useFolder } from "../support/cli";

const folder = useFolder();

it("writes a preset's checks, and a page that holds their figures", { timeout: 120_000 }, async () => {
  const out = folder.path("report");
  const { checks, crossChecks, files } = await otdoaJson([
    "validate",
    "--out",
    out,
    "--preset",
    "INH",
    "--quick",
  ]);
  // Two carriers of two curves at 19 percentiles, and two solvers at four.
  expect([checks.length, crossChecks.length]).toEqual([2 * 2 * 19 + 2 * 4, 2 * 2 * 4]);
  expect(checks[9]).toMatchObject({
    name: "inh at 6 GHz, coupling loss at 50%",
    published: 59.3,
    agrees: true,
  });
  expect(checks.at(-1)).toMatchObject({
    name: "inh without excess delay, robust at 90%",
    published: [0.229, 4.31],
    agrees: true,
  });

  const names = readdirSync(out);
  expect(files.toSorted()).toEqual(names.map((name) => join(out, name)).sort());
  const page = readFileSync(join(out, "index.html"), "utf8");
  const figures = names.filter((name) => name.endsWith(".svg"));
  expect(figures).toHaveLength(5);
  for (const name of figures) expect(page.includes(readFileSync(join(out, name), "utf8")), name).toBe(true);
  expect(page.match(/NaN|undefined|Infinity/g)).toBeNull();
});

it("refuses a preset that has no published results", async () => {
  const result = await otdoa(["validate", "--out", folder.path("report"), "--preset", "uma-lte"]);
  expectRefusal(result, "Use uma, umi, inh, inf-sh or inf-dh");
});
