/** The methods beyond the paper, as a user meets them on the page. */

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  bregman,
  click,
  find,
  resultsOf,
  scenarioOf,
  textOf,
  type,
  until,
  useSite,
} from "./harness.js";

const site = useSite();

const problem = { kind: "linear", rows: 120, cols: 20, sparsity: 4, relation: "=" };
const race = (methods) => ({
  version: 1,
  max_iterations: 60,
  tolerance: 0,
  problem,
  methods: methods.map((fields) => ({ kind: "sbbp", ...fields })),
});

const EXTENSIONS = [
  { step: "saga", sampling: "shuffled" },
  { step: "saga", kernel: "entropy", sampling: "row_norm" },
  { step: "adasps", sampling: "greedy", sample: 40 },
  { step: "exact", memory: 1, sampling: "quantile" },
  { step: "exact", memory: 8, block: 2, cut: "tight", relaxation: 1.2 },
  { step: "lipschitz", momentum: 0.5, lower: -1, upper: 1 },
  { step: "lipschitz", kernel: "energy", sampling: "all", scaling: "given", stop: "discrepancy", delta: 0.5 },
];

/** Waits until the selected curve's name matches `pattern`, and its run has ended. */
async function untilNamed(page, pattern) {
  await page.waitForFunction(
    (source) =>
      new RegExp(source).test(document.querySelector("bregman-lab").shadowRoot.querySelector(".rule h3").textContent),
    { polling: 20 },
    pattern.source,
  );
  await until(page);
}

const BLOCKS = [
  { step: "exact", weights: "violation", schedule: "growing", doubling: 20 },
  { weights: "row_norm", schedule: "random", gamma_b: 0.1, raise_cap: true },
  { step: "adaptive", sketch: true, sketch_size: 5 },
  { step: "exact", sketch: true, sketch_matrix: "gaussian", sketch_size: 5 },
];

for (const [what, curves, badges] of [
  ["extension is badged and", EXTENSIONS, ["extension"]],
  ["way to take a block is", BLOCKS, []],
])
  test(`each ${what} typeset, and gives the command's iterates`, async () => {
    const page = await site.show(race(curves));
    const { methods } = await resultsOf(page);
    const native = JSON.parse(bregman(["run", "-", "--threads", "1"], JSON.stringify(race(curves)))).methods;
    // Written out as the command's are, so that −0 and 0 compare alike.
    const iterates = (outcomes) => outcomes.map(({ x }) => JSON.stringify([...x]));
    assert.deepEqual(iterates(methods), iterates(native));

    for (const [index, { label }] of methods.entries()) {
      await click(page, `.legend .curve:nth-of-type(${index + 1}) .entry`);
      await find(page, `.legend .curve:nth-of-type(${index + 1}) .entry[aria-pressed="true"]`);
      assert.equal(await textOf(page, ".rule h3"), label);
      const shown = await page.$$eval("bregman-lab >>> .rule .badge", (all) =>
        all.map((own) => own.textContent.trim()),
      );
      assert.deepEqual(shown, badges);
      const formulas = await find(page, ".rule .formulas");
      const untypeset = await formulas.evaluate(
        (box) => box.querySelector("merror, .temml-error") !== null || box.textContent.includes("\\"),
      );
      assert.equal(untypeset, false, label);
    }
    await assertAccessible(page);
    assert.deepEqual(page.problems, []);
  });

test("a preset adds Landweber, and a typed bound confines it", async () => {
  const page = await site.show(race([{ step: "exact" }]));
  await (await find(page, "select.add")).select("Landweber");
  await untilNamed(page, /^Landweber$/);
  assert.equal(await textOf(page, ".rule .classical"), "known as Landweber's method");

  await click(page, '[data-group="method"] summary');
  await type(page, '[data-name="upper"] input[type="text"]', "0.01");
  await untilNamed(page, /x ≤ 0\.01/);
  assert.equal((await scenarioOf(page)).methods[1].upper, 0.01);
  assert.equal(Math.max(...(await resultsOf(page)).methods[1].x), 0.01);
  assert.deepEqual(page.problems, []);
});

test("the lesson on variance reduction shows SAGA alone converging", async () => {
  const page = await site.open("/#lesson=variance-reduction");
  await until(page);
  const endings = (await resultsOf(page)).methods.map(({ status }) => status);
  assert.deepEqual(endings, ["max_iterations", "max_iterations", "converged"]);
  await assertAccessible(page);
  assert.deepEqual(page.problems, []);
});
