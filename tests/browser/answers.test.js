/** The answer to one's own system on the page, and the harder random matrices. */

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  click,
  downloaded,
  find,
  finish,
  load,
  resultsOf,
  scenarioOf,
  textOf,
  type,
  until,
  useSite,
  when,
} from "./harness.js";

const site = useSite();

const data = (problem) => ({
  version: 1,
  problem: { kind: "data", reference: "shortest", ...problem },
  methods: [{ kind: "cg", scaling: "given" }],
});

test("the account says what was found, and errors are measured to the answer", async () => {
  const page = await site.open();
  await load(
    page,
    data({
      a: [
        [1, 0],
        [1, 1],
        [1, 2],
      ],
      b: [1, 2, 4],
    }),
  );
  assert.match(
    await textOf(page, '[data-account="least_squares"]'),
    /3 × 2, rank 2.*inconsistent.*x = \(0\.833333, 1\.5\)/,
  );
  assert.ok((await resultsOf(page)).methods[0].median_error < 1e-9);
  const saved = (await downloaded(page, ".account button")).bytes.toString().trim().split("\n").map(Number);
  assert.ok(Math.hypot(saved[0] - 5 / 6, saved[1] - 1.5) < 1e-12);

  await load(page, data({ a: [[1, 2]], b: [4], reference: "sparsest" }));
  assert.match(await textOf(page, '[data-account="solved"]'), /x = \(0, 2\), the one with the least/);
  await load(
    page,
    data({
      a: [
        [1, 1],
        [1, 1.000001],
      ],
      b: [2, 2.000001],
    }),
  );
  assert.match(await textOf(page, ".account .caveat"), /poorly determined/);
  await finish(page);
});

test("a long solve shows its progress, and Stop goes on without a reference", async () => {
  const page = await site.show();
  // A second difference this long has a condition number of 10⁹, and is too large to factorise.
  const size = 50_000;
  const entries = Array.from({ length: size }, (_, at) => `${at + 1} ${at + 1} 2${at ? `\n${at + 1} ${at} -1` : ""}`);
  const matrix = `%%MatrixMarket matrix coordinate real symmetric\n${size} ${size} ${2 * size - 1}\n${entries.join("\n")}\n`;
  await page.$eval(
    "bregman-lab",
    (lab, files, scenario) => {
      for (const [name, text] of Object.entries(files)) lab.setFile(name, new TextEncoder().encode(text));
      lab.scenario = scenario;
    },
    { "a.mtx": matrix, "b.txt": "1\n".repeat(size) },
    { ...data({ a: { file: "a.mtx" }, b: { file: "b.txt" } }), max_iterations: 5 },
  );
  const banner = await find(page, '[data-account="working"]');
  await page.waitForFunction((banner) => /\d steps/.test(banner.textContent), {}, banner);
  await click(page, '[data-account="working"] button');
  await when(page, ({ problem }) => problem.reference === "given");
  await until(page);
  assert.equal((await resultsOf(page)).methods[0].total_iterations, 5);
  await finish(page);
});

test("a harder matrix brings its slider and its singular values", async () => {
  const page = await site.open();
  await load(page, { version: 1, problem: { kind: "linear", rows: 80, cols: 20 }, methods: [{ kind: "cg" }] });
  const steps = async () => (await resultsOf(page)).methods[0].median_iterations;
  const gaussian = await steps();
  await (await find(page, '[data-name="matrix"] select')).select("conditioned");
  await type(page, '[data-name="condition"] input[type="text"]', "1000");
  await when(page, ({ problem }) => problem.condition === 1000);
  await until(page);
  assert.equal((await scenarioOf(page)).problem.matrix, "conditioned");
  assert.ok((await steps()) > 2 * gaussian);
  assert.match((await downloaded(page, "bl-spectrum .exports button")).bytes.toString(), /<svg/);
  await finish(page);
});
