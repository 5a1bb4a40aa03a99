/** Typing a stepsize, a kernel, a set and a method. */

import assert from "node:assert/strict";
import {
  addCurve,
  assertAccessible,
  assertNative,
  click,
  count,
  drag,
  find,
  frames,
  load,
  resultsOf,
  textOf,
  type,
  until,
  useSite,
  when,
} from "./harness.js";
import { handle, setsOf, words } from "./plane.js";

const site = useSite();

const RACE = {
  version: 1,
  problem: { kind: "linear", rows: 80, cols: 12, sparsity: 4 },
  methods: [{ kind: "sbbp", step: "decmsps", c: 0.5, block: 5 }],
};

const BOX = "bl-formula textarea";

const onPage = (name, scenario, steps) => site.test(name, steps, { scenario });

async function write(page, text) {
  await (await find(page, BOX)).evaluate((box) => [box.focus(), box.select()]);
  await page.keyboard.type(text);
  await frames(page);
}

/** Types a formula, and leaves the box once the scenario has it. */
async function enter(page, text) {
  await write(page, text);
  await when(page, (scenario, text) => JSON.stringify(scenario).includes(JSON.stringify(text)), text);
  await (await find(page, BOX)).evaluate((box) => box.blur());
  await frames(page);
  await until(page);
}

const first = async (page) => (await resultsOf(page)).methods[0];

onPage(
  "Custom opens the present stepsize, and a new name becomes a slider that travels in the link",
  RACE,
  async (page) => {
    const before = await first(page);
    await click(page, '[aria-label="Custom stepsize"]');
    assert.match(await (await find(page, BOX)).evaluate((box) => box.value), /min\(p, f \/ N\)/);
    await until(page);
    assert.equal((await first(page)).median_iterations, before.median_iterations);

    await enter(page, "2ω f / N");
    assert.match(await textOf(page, ".formula-typeset"), /ω/);
    await type(page, 'bl-typed [data-name="omega"] input[type="text"]', "0.8");
    await when(page, ({ methods }) => methods[0].constants.omega === 0.8);
    await until(page);
    const typed = await first(page);
    assert.equal(typed.status, "converged");
    assert.notEqual(typed.median_iterations, before.median_iterations);
    await assertNative(page);
    await assertAccessible(page);

    await page.waitForFunction(() => location.hash.length > 20);
    const again = await site.open(page.url());
    await until(again);
    assert.deepEqual((await first(again)).x, typed.x);
    await again.close();
  },
);

onPage("a mistake is marked and can be mended, while the last good curve stays", RACE, async (page) => {
  await click(page, '[aria-label="Custom stepsize"]');
  await enter(page, "f / N");
  const good = await first(page);
  await (await find(page, BOX)).evaluate((box) => [box.focus(), box.select()]);
  await page.keyboard.sendCharacter("sqtr(f) / N");
  assert.equal(await textOf(page, ".formula-underlay mark"), "sqtr");
  assert.match(await textOf(page, 'bl-formula [role="status"]'), /sqrt/);
  assert.deepEqual((await first(page)).x, good.x);
  await click(page, 'bl-formula [role="status"] button');
  await when(page, ({ methods }) => methods[0].step_formula === "sqrt(f) / N");

  await write(page, "G / L_m");
  await find(page, ".formula-choices");
  await page.keyboard.press("Tab");
  await when(page, ({ methods }) => methods[0].step_formula === "G / L_max");

  await enter(page, "3 − k");
  assert.match(await textOf(page, "bl-legend"), /k = 4/);
  assert.match((await first(page)).notes.join(" "), /negative/);
});

onPage("a typed kernel is plotted, converges, and is warned of where it is not convex", RACE, async (page) => {
  await load(page, { ...RACE, methods: [{ kind: "sbbp", step: "exact", block: 5 }] });
  await click(page, '[aria-label="Custom kernel"]');
  await enter(page, "|x| + cosh(x)");
  assert.equal((await first(page)).status, "converged");
  assert.equal((await count(page, "bl-typed svg path[d]")) >= 2, true);
  await assertNative(page);
  await enter(page, "x^4 - x^2");
  assert.match(await textOf(page, "bl-rule"), /is not convex/);
});

onPage(
  "a typed set is shaded, moves, and may be any shape",
  { version: 1, problem: { kind: "plane", sets: [] } },
  async (page) => {
    await click(page, '[aria-label="Add a typed set"]');
    await enter(page, "y >= exp(x)");
    const [{ x, y }] = await setsOf(page);
    await drag(page, handle("set-1"), [-30, -20]);
    await until(page);
    const [moved] = await setsOf(page);
    assert.ok(moved.x < x && moved.y > y);
    const [across, up] = (await first(page)).x;
    assert.ok(up - moved.y >= Math.exp(across - moved.x) - 1e-5);
    await assertNative(page);
    await enter(page, "x^2 + y^2 >= 400");
    assert.match(await words(page), /Set 1 is not convex/);
    assert.equal((await first(page)).status, "converged");
  },
);

onPage("a typed method races like any other", RACE, async (page) => {
  await addCurve(page, "Typed Kaczmarz");
  await enter(page, "i = random(m); x = x + 1.2 (P(i, x) - x)");
  assert.equal((await resultsOf(page)).methods[1].status, "converged");
  await assertNative(page);
  await enter(page, 'x = x # <img src="x" onerror="alert(1)">');
  assert.equal(await count(page, "bl-formula img, bl-rule img"), 0);
});
