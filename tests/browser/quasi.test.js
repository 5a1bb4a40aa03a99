import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  bregman,
  click,
  count,
  downloaded,
  find,
  load,
  resultsOf,
  scenarioOf,
  type,
  until,
  useSite,
} from "./harness.js";

const site = useSite();

/** Opens the first lesson, and waits for its last frame. */
async function openPlane() {
  const page = await site.open("/#lesson=infinitely-many-constraints");
  await until(page);
  await drawn(page, 150);
  return page;
}

const drawn = (page, number) => find(page, `bl-quasi-plane svg[aria-label*="Constraints: ${number} drawn"]`);

/** Whether the areas that the drawn constraints rule out cover x̂, and whether they cover the start. */
function ruledOut(page) {
  return page.$eval("bregman-lab", ({ shadowRoot }) =>
    ["planted", "start"].map((name) => {
      const { x, y, width, height } = shadowRoot.querySelector(`[data-mark="${name}"]`).getBBox();
      const middle = new DOMPoint(x + width / 2, y + height / 2);
      return [...shadowRoot.querySelectorAll('[data-mark="ruled-out"]')].some((area) => area.isPointInFill(middle));
    }),
  );
}

test("constraints pile up around the feasible set in every family, and the picture exports", async () => {
  const page = await openPlane();
  await assertAccessible(page);
  assert.deepEqual(await ruledOut(page), [false, true]);
  for (const [family, steps] of [
    ["sensors", 30],
    ["efficiency", 40],
  ]) {
    await load(page, { version: 1, max_iterations: steps, problem: { kind: "quasi", family } });
    await drawn(page, steps);
    assert.deepEqual(await ruledOut(page), [false, true], family);
  }
  await click(page, '[aria-label="One step back"]');
  await drawn(page, 39);
  assert.equal(await count(page, '[data-mark="ruled-out"]'), 39);

  const { name, bytes } = await downloaded(page, '[aria-label="Save Plane as SVG"]');
  assert.equal(name, "plane.svg");
  assert.match(bytes.toString(), /^<svg.*>Boltzmann-Shannon<\/text>/s);
  assert.deepEqual(page.problems, []);
});

test("a finite family with a varying stepsize is drawn, and agrees with the command", async () => {
  const page = await openPlane();
  const scenario = {
    version: 1,
    max_iterations: 60,
    tolerance: 0,
    problem: { kind: "quasi", family: "powers", count: 6 },
    methods: [{ kind: "quasi_subgradient", schedule: "random" }],
  };
  await load(page, scenario);
  await drawn(page, 60);
  assert.deepEqual(await ruledOut(page), [false, true]);
  const native = JSON.parse(bregman(["run", "-"], JSON.stringify(scenario)));
  assert.deepEqual((await resultsOf(page)).methods[0].x, native.methods[0].x);
  assert.deepEqual(page.problems, []);
});

test("the pointer and the keys move the start, unless the author withholds it", async () => {
  const page = await openPlane();
  const start = async () => {
    await until(page);
    const { problem } = await scenarioOf(page);
    return [problem.start_x, problem.start_y];
  };
  const clickBox = async () => {
    const { x, y, width, height } = await (await find(page, '[data-mark="box"]')).boundingBox();
    await page.mouse.click(x + width / 4, y + height / 4);
  };
  await clickBox();
  const [x, y] = await start();
  assert.ok(Math.hypot(x - 0.255, y - 0.745) < 0.01, `${x}, ${y}`);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await start(), [Number((x + 0.02).toFixed(3)), y]);

  await load(page, { version: 1, max_iterations: 5, problem: { kind: "quasi" }, view: { controls: [] } });
  await clickBox();
  assert.deepEqual(await start(), [0.92, 0.12]);
  assert.deepEqual(page.problems, []);
});

test("in more dimensions the signal replaces the plane, and the page agrees with the command", async () => {
  const page = await openPlane();
  await type(page, '[data-name="dimension"] input[type="text"]', "12");
  await until(page);
  assert.deepEqual([await count(page, "bl-quasi-plane"), await count(page, "bl-signal")], [0, 1]);
  assert.equal((await scenarioOf(page)).max_iterations, 5000);
  const native = JSON.parse(bregman(["run", "-"], JSON.stringify(await scenarioOf(page))));
  assert.deepEqual((await resultsOf(page)).methods[0].x, native.methods[0].x);

  await type(page, '[data-name="dimension"] input[type="text"]', "2");
  await until(page);
  assert.equal((await scenarioOf(page)).max_iterations, 150, "the way back restores the lesson's steps");
  await drawn(page, 150);
  assert.deepEqual(page.problems, []);
});
