import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  bregman,
  click,
  find,
  load,
  resultsOf,
  scenarioOf,
  textOf,
  type,
  until,
  useSite,
} from "./harness.js";

const site = useSite();

test("the noise picks the ball, the radius is a control, and the page agrees with the command", async () => {
  const page = await site.open("/#lesson=feasible-is-not-optimal");
  await until(page);
  assert.match(await textOf(page, ".rule"), /feasible, but its ψ is 3\.\d+% above the least/);

  await click(page, '[data-name="noise_model"] input[value="impulsive"]');
  await until(page);
  assert.ok((await resultsOf(page)).methods.every(({ median_error }) => median_error < 1e-8));
  await type(page, '[data-name="radius"] input[type="text"]', "2");
  await until(page);
  const [scenario, { methods }] = [await scenarioOf(page), await resultsOf(page)];
  assert.deepEqual([scenario.problem.ball, scenario.problem.radius], ["l1", 2]);

  const native = JSON.parse(bregman(["run", "-"], JSON.stringify(scenario))).methods;
  assert.deepEqual(
    methods.map(({ x, metrics }) => [x, metrics]),
    native.map(({ x, metrics }) => [x, metrics]),
  );
  await assertAccessible(page);
  assert.deepEqual(page.problems, []);
});

test("recoverable signals and backtracking are controls, and give the command's results", async () => {
  const page = await site.open("/");
  const problem = { kind: "noisy", rows: 20, cols: 50, sparsity: 7 };
  await load(page, { version: 1, seed: 2, problem, methods: [{ kind: "fdpg" }] });
  for (const name of ["recoverable", "backtracking"]) {
    await (await find(page, `[data-name="${name}"] input`)).evaluate((input) => input.click());
    await until(page);
  }
  const [scenario, { methods }] = [await scenarioOf(page), await resultsOf(page)];
  assert.deepEqual([scenario.problem.recoverable, scenario.methods[0].backtracking], [true, true]);
  assert.deepEqual(methods[0].x, JSON.parse(bregman(["run", "-"], JSON.stringify(scenario))).methods[0].x);
  assert.deepEqual(page.problems, []);
});
