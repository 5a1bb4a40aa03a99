/** The methods beside SBBP, and the separable kernels, in each view that offers them. */

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import {
  addCurve,
  assertAccessible,
  assertNative,
  click,
  downloaded,
  find,
  finish,
  frames,
  load,
  resultsOf,
  scenarioOf,
  textOf,
  until,
  useSite,
} from "./harness.js";

const site = useSite();
const CG = "Conjugate gradients";

const open = (fields) => site.show(fields && { version: 1, ...fields });

const offered = (page) =>
  page.$$eval('bregman-lab >>> .add [label="Methods"] option', (options) => options.map(({ text }) => text));

test("it is added from the list wherever it applies, and gives the command's bits", async () => {
  const page = await open();
  const problems = [
    { kind: "linear", rows: 90, cols: 21 },
    { kind: "split", rows: 90, cols: 21, consistent: false },
    { kind: "plane" },
    { kind: "tomography", size: 24 },
  ];
  for (const problem of problems) {
    await load(page, { version: 1, max_iterations: 40, problem });
    const onRows = ["linear", "tomography"].includes(problem.kind) ? ["Dual L-BFGS", "Extended Kaczmarz"] : [];
    const onSets = problem.kind === "split" ? [] : ["Dykstra", "Douglas-Rachford"];
    assert.deepEqual(await offered(page), ["SBBP", CG, ...onRows, ...onSets, "Custom"]);
    await addCurve(page, CG);
    assert.match(await textOf(page, ".rule"), /Polak-Ribière/);
    await assertNative(page);
  }
  await load(page, { version: 1, max_iterations: 5, problem: { kind: "noisy" } });
  assert.ok(!(await offered(page)).includes(CG));
  await finish(page);
});

test("the methods for rows converge from the list, with the command's bits", async () => {
  const page = await open({ problem: { kind: "linear", rows: 90, cols: 21 }, methods: [{ kind: "cg" }] });
  for (const caption of ["Dual L-BFGS", "Extended Kaczmarz", "Block Kaczmarz"]) await addCurve(page, caption);
  const scenario = await scenarioOf(page);
  assert.equal(scenario.methods[1].lambda, "auto");
  assert.ok((await resultsOf(page)).methods.every(({ status }) => status === "converged"));
  await assertNative(page);
  await page.close();
});

test("its curve is exported, and comes back from the address", async () => {
  const page = await open();
  await addCurve(page, CG);
  assert.match((await downloaded(page, '[aria-label*="SVG"]')).bytes.toString(), /Conjugate gradients/);
  await page.waitForFunction(() => location.hash.length > 0);
  const scenario = await scenarioOf(page);
  const again = await site.open(page.url());
  await until(again);
  assert.deepEqual(await scenarioOf(again), scenario);
  await Promise.all([page.close(), again.close()]);
});

test("in the plane it has stages of its own", async () => {
  const page = await open({ problem: { kind: "plane" }, methods: [{ kind: "cg" }] });
  for (const name of ["Gradients", "Descent", "Direction", "Line search", "New point"]) {
    await click(page, ".geo-next");
    await frames(page);
    assert.match(await textOf(page, ".geo-stages label:has(:checked)"), new RegExp(name));
  }
  await assertAccessible(page);
  await finish(page);
});

test("a separable kernel is chosen under More, and the signal follows", async () => {
  const page = await open();
  await (await find(page, '[data-name="kernel"] select.more')).select("fermi_dirac");
  await page.waitForFunction(() => document.querySelector("bregman-lab").scenario.problem.signal === "unit");
  await until(page);
  const { methods } = await resultsOf(page);
  assert.equal(methods[0].status, "converged");
  assert.ok(methods[0].x.every((entry) => entry > 0 && entry < 1));
  await assertAccessible(page);
  await page.close();
});

for (const name of ["well1033", "illc1033"]) {
  const path = `../shared/data/matrices/${name}.mtx`;
  test(`${name}, given to the page, races as in the command`, { skip: !existsSync(path) }, async () => {
    const page = await open();
    await click(page, '[data-name="kind"] [value="data"]');
    await (await find(page, '[data-slot="a"] [type="file"]')).uploadFile(path);
    await find(page, ".data-read");
    await click(page, ".data-end button:enabled");
    await page.waitForFunction(() => document.querySelector("bregman-lab").scenario.problem.kind === "data");
    await until(page);
    const { label, median_error } = (await resultsOf(page)).methods.at(-1);
    assert.ok(label === CG && median_error < 1e-6, `${label}: ${median_error}`);
    await assertNative(page, [path]);
    await page.close();
  });
}
