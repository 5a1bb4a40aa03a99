/** The divergence, Dykstra, Douglas-Rachford, the simplex and optimal transport. */

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  addCurve,
  assertAccessible,
  assertNative,
  boxOf,
  click,
  count,
  downloaded,
  drag,
  find,
  finish,
  frames,
  goTo,
  load,
  resultsOf,
  scenarioOf,
  textOf,
  type,
  until,
  useSite,
  when,
} from "./harness.js";
import { handle, mark, setsOf, words } from "./plane.js";

const site = useSite();

/** Runs `body` in a view, and checks that what it leaves is accessible, is what the command gives, and comes back from its link. */
function inView(view, name, body) {
  site.test(name, async (page) => {
    await goTo(page, view);
    await body(page);
    await until(page);
    const scenario = await scenarioOf(page);
    await assertNative(page);
    await assertAccessible(page);
    await click(page, ".top-bar .primary");
    const again = await site.open(await (await find(page, ".snippet")).evaluate((box) => box.value));
    await until(again);
    assert.deepEqual((await scenarioOf(again)).problem, scenario.problem);
    await finish(again);
  });
}

const metricsOf = async (page) => (await resultsOf(page)).methods[0].metrics;
const shownTerm = async (page, term) => Number((await textOf(page, `[data-term="${term}"] output`)).replace("−", "-"));
const isNear = (a, b, share = 0.01) => Math.abs(a - b) <= share * Math.abs(b);

async function assertExports(page, panel) {
  const { bytes } = await downloaded(page, `${panel} .exports button`);
  assert.match(bytes.toString(), /^<svg[^>]+>.*<path/s);
  assert.doesNotMatch(bytes.toString(), /NaN|undefined/);
}

inView("divergence", "the gap follows its points, and swapping them swaps the two directions", async (page) => {
  await drag(page, handle("to"), [40, 0]);
  await until(page);
  const { from_x: x, to_x: y } = (await scenarioOf(page)).problem;
  assert.ok(y > 0.9);
  const gap = y * Math.log(y / x) - y + x;
  assert.ok(isNear(await shownTerm(page, 0), gap));
  await click(page, '[data-action="swap"]');
  await when(page, ({ problem }, y) => problem.from_x === y, y);
  await until(page);
  assert.ok(isNear(await shownTerm(page, 1), gap) && !isNear(await shownTerm(page, 0), gap));
  await assertExports(page, "bl-gap");
});

inView(
  "divergence",
  "the three terms add up while a point is dragged, and a mirror step has both spaces",
  async (page) => {
    await load(page, { version: 1, problem: { kind: "divergence", picture: "three_points" } });
    const meanwhile = async () => {
      const [whole, ...parts] = await Promise.all([0, 2, 3, 4].map((term) => shownTerm(page, term)));
      assert.ok(Math.abs(whole - parts.reduce((sum, part) => sum + part)) < 0.02);
    };
    await drag(page, handle("via"), [50, 60], { meanwhile });
    await until(page);
    assert.notEqual((await scenarioOf(page)).problem.via_x, 0.45);
    await load(page, { version: 1, problem: { kind: "divergence", picture: "projection" } });
    assert.ok((await metricsOf(page)).cross > 0);
    await load(page, { version: 1, problem: { kind: "divergence", picture: "mirror_step" } });
    assert.equal(await count(page, '[data-mark="dual-step"], [data-mark="way"]'), 2);
  },
);

inView("geometry", "Dykstra and Douglas-Rachford each have their own stages", async (page) => {
  const sets = [
    { shape: "disc", x: 0, y: 0, radius: 1 },
    { shape: "halfplane", x: 0, y: 0.5, angle: 0 },
  ];
  await load(page, {
    version: 1,
    problem: { kind: "plane", sets, start_x: 3, start_y: -1 },
    methods: [{ kind: "cg" }],
  });
  const stages = {
    Dykstra: ["Corrections", "Give back", "Project", "Remember"],
    "Douglas-Rachford": ["First reflection", "Second reflection", "Average", "Shadow"],
  };
  for (const [method, names] of Object.entries(stages)) {
    await addCurve(page, method);
    for (const name of names) {
      await click(page, ".geo-next");
      await until(page, "paused");
      assert.ok((await words(page)).startsWith(`${name}, k = 0.`), await words(page));
    }
    await click(page, '[aria-label="Show the whole run"]');
    await until(page);
  }
  const [x, y] = (await resultsOf(page)).methods[1].x;
  assert.ok(isNear(x, Math.sqrt(0.75), 1e-5) && isNear(y, 0.5, 1e-5));
});

inView("geometry", "a polygon, a circle and a finite set are added and moved", async (page) => {
  await load(page, { version: 1, problem: { kind: "plane", sets: [] } });
  for (const [index, name] of ["polygon", "circle", "finite set"].entries()) {
    await click(page, `[aria-label="Add a ${name}"]`);
    await when(page, ({ problem }, index) => problem.sets.length > index, index);
    await until(page);
    const { x } = (await setsOf(page))[index];
    await drag(page, handle(`set-${index + 1}`), [25, 0]);
    await until(page);
    assert.ok((await setsOf(page))[index].x > x, name);
  }
  assert.match(await words(page), /Set 2 is not convex/);
  assert.ok((await count(page, mark("path"))) > 0);
});

inView("simplex", "multiplicative weights pulls ahead in many dimensions", async (page) => {
  const lead = async () => {
    const [projected, weights] = (await resultsOf(page)).methods.map(({ metrics }) => metrics.regret);
    return projected / weights;
  };
  const few = await lead();
  await type(page, '[data-name="experts"] input[type="text"]', "3000");
  await when(page, ({ problem }) => problem.experts === 3000);
  await until(page);
  assert.ok((await lead()) > 2 * few);
  await assertExports(page, "bl-triangle");
});

inView("transport", "a stroke changes a distribution, the plan follows, and undo takes it back", async (page) => {
  const { x, y, width, height } = await boxOf(page, "bl-plan canvas");
  const pixels = async () => (await find(page, "bl-plan canvas")).evaluate((canvas) => canvas.toDataURL());
  const stroke = async () => {
    const before = await pixels();
    await page.mouse.move(x + 0.25 * width, y + 5);
    await page.mouse.down();
    await page.mouse.move(x + 0.4 * width, y + 0.05 * height, { steps: 4 });
    await frames(page);
    assert.notEqual(await pixels(), before);
    await page.mouse.up();
    await frames(page);
    await until(page);
  };
  await stroke();
  await click(page, '[aria-label="Undo"]');
  await when(page, ({ problem }) => problem.target === null);
  await until(page);
  await stroke();
  const { target } = (await scenarioOf(page)).problem;
  const { x: plan } = (await resultsOf(page)).methods[1];
  const total = target.reduce((sum, mass) => sum + mass);
  for (const [column, mass] of target.entries()) {
    const sum = plan.reduce((sum, entry, place) => (place % target.length === column ? sum + entry : sum), 0);
    assert.ok(Math.abs(sum - mass / total) < 1e-8);
  }
  await assertExports(page, "bl-plan");
});

test("masses that do not match get a message that names the cause", async () => {
  const page = await site.open();
  await load(page, { version: 1, problem: { kind: "transport", source: [1, 2], target: [1, 1] } }, "error");
  assert.match(await textOf(page, ".banner.error"), /3.*2|2.*3/);
  await page.close();
});
