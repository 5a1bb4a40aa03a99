import assert from "node:assert/strict";
import {
  assertAccessible,
  boxOf,
  click,
  count,
  downloaded,
  drag,
  find,
  frames,
  load,
  middleOf,
  press,
  resultsOf,
  scenarioOf,
  textOf,
  type,
  until,
  useSite,
} from "./harness.js";
import { handle, mark, setsOf, verdict, words } from "./plane.js";

const site = useSite();

const disc = (x, y, radius) => ({ shape: "disc", x, y, radius });
const line = (x, y, angle) => ({ shape: "line", x, y, angle });
const method = (fields) => ({ kind: "sbbp", kernel: "energy", step: "exact", block: 1, ...fields });
const plane = (sets, methods = [method()], more = {}) => ({
  version: 1,
  problem: { kind: "plane", sets, start_x: -3, start_y: 2 },
  methods,
  ...more,
});

const OVERLAPPING = plane([disc(-0.5, 0, 1), disc(0.5, 0, 1)], [method(), method({ step: "decmsps" })]);
const BOXED = plane([{ shape: "box", x: 0, y: 0, width: 2, height: 1, angle: 0 }, line(1, 2, 60)]);

const onPage = (name, scenario, options, steps) => site.test(name, steps, { scenario, ...options });

async function assertInconsistent(page) {
  assert.equal(await verdict(page), "inconsistent");
  assert.match(await words(page), /The problem is now inconsistent/);
  assert.equal(await count(page, mark("feasible")), 0);
  assert.ok((await count(page, mark("contour"))) >= 3);
  const [first, second, minimiser] = await Promise.all(
    [handle("set-1"), handle("set-2"), mark("selected")].map((selector) => middleOf(page, selector)),
  );
  for (const axis of [0, 1]) assert.ok(Math.abs(minimiser[axis] - (first[axis] + second[axis]) / 2) < 1);
}

/** Walks through the first step of `STAGED` by calling `next`, and on into the second. */
async function stepThrough(page, next) {
  const added = ["lit-set", "gradient", "mean", "cut", "ball", "new-point"];
  for (const [stage, name] of ["Block", "Gradients", "Mean", "Cut", "Ball", "New point"].entries()) {
    await next();
    await until(page, "paused");
    assert.ok((await words(page)).startsWith(`${name}, k = 0.`));
    const counts = await Promise.all(added.map((own) => count(page, mark(own))));
    assert.deepEqual(counts, [2, 2, 1, 1, 1, 1].fill(0, stage + 1));
  }
  assert.match(await words(page), /lands where the ball touches/);
  assert.deepEqual(
    (await middleOf(page, mark("new-point"))).map(Math.round),
    (await middleOf(page, mark("touch"))).map(Math.round),
  );
  assert.equal(await count(page, 'bl-dual [data-mark="dual-step"]'), 1);
  await next();
  await frames(page);
  assert.ok((await words(page)).startsWith("Block, k = 1."));
  assert.equal(await textOf(page, ".counter"), "k = 1");
}

const STAGED = plane(
  [line(2, 1, 100), line(2, 1, 20), disc(2, 1, 1)],
  [method({ kernel: "sparse", block: 2, sampling: "cyclic" })],
);

onPage("the mouse pulls the sets apart, and the paths follow before it lets go", OVERLAPPING, {}, async (page) => {
  assert.equal(await verdict(page), "consistent");
  assert.equal(await count(page, mark("feasible")), 1);
  const pathOf = async () => (await find(page, mark("path"))).evaluate((path) => path.getAttribute("d"));
  const [before, address] = [await pathOf(), page.url()];
  const meanwhile = async () => {
    assert.notEqual(await pathOf(), before);
    await assertInconsistent(page);
  };
  await drag(page, handle("set-1"), [-240, -60], { meanwhile });
  await until(page);
  const [exact, decmsps] = (await resultsOf(page)).methods;
  assert.ok(exact.status === "max_iterations" && exact.median_error > 2 * decmsps.median_error);
  await page.waitForFunction((address) => location.href !== address, {}, address);
  await assertAccessible(page);
  await drag(page, handle("set-1"), [240, 60]);
  assert.equal(await verdict(page), "consistent");
});

onPage(
  "a finger does the same on a phone, and steps through",
  OVERLAPPING,
  { width: 390, height: 844, touch: true },
  async (page) => {
    await drag(page, handle("set-2"), [30, -140], { touch: true });
    await assertInconsistent(page);
    assert.deepEqual(await page.evaluate(() => [scrollY, document.documentElement.scrollWidth]), [0, 390]);
    await page.touchscreen.tap(...(await middleOf(page, handle("remove"))));
    await until(page);
    assert.equal((await setsOf(page)).length, 1);
    await load(page, STAGED);
    await stepThrough(page, async () => (await find(page, ".geo-next")).tap());
  },
);

onPage(
  "the keyboard moves, resizes, turns, adds and deletes, and steps through",
  OVERLAPPING,
  { dark: true },
  async (page) => {
    await (await find(page, ".geo-frame .drawing-figure")).focus();
    await press(page, "Tab", "Tab", ...Array(12).fill("ArrowRight"));
    assert.deepEqual((await setsOf(page))[1], disc(1.7, 0, 1));
    await assertInconsistent(page);
    await press(page, "+", "+", "+");
    assert.equal(await verdict(page), "consistent");
    await press(page, "Tab", "ArrowDown");
    assert.equal((await scenarioOf(page)).problem.start_y, 1.9);

    await (await find(page, '[aria-label="Add a half-plane"]')).focus();
    await press(page, "Enter");
    const { angle } = (await setsOf(page))[2];
    await press(page, "[", "[", "]");
    assert.equal((await setsOf(page))[2].angle, angle + 5);
    await press(page, "Delete");
    assert.equal((await setsOf(page)).length, 2);

    await load(page, STAGED);
    await (await find(page, ".geo-next")).focus();
    await stepThrough(page, () => page.keyboard.press("Enter"));
    await assertAccessible(page);
  },
);

onPage("the mouse steps through, and the step follows a drag", STAGED, {}, async (page) => {
  await stepThrough(page, () => click(page, ".geo-next"));
  await click(page, '[aria-label="Previous stage"]');
  await frames(page);
  const before = await boxOf(page, mark("ball"));
  await drag(page, handle("start"), [60, 0]);
  await until(page, "paused");
  assert.ok((await words(page)).startsWith("New point, k = 0."));
  assert.notDeepEqual(await boxOf(page, mark("ball")), before);
  await click(page, '[aria-label="Show the whole run"]');
  await until(page);
  assert.equal(await count(page, mark("cut")), 0);

  for (const [fields, text] of [
    [{ step: "decmsps" }, /stops short, so this is not a projection/],
    [{ momentum: 0.5 }, /changed by the momentum, so this is not a projection/],
    [{ step: "saga" }, /changed by SAGA’s stored gradients/],
  ]) {
    await load(page, { ...STAGED, methods: [method({ sampling: "cyclic", ...fields })] });
    await click(page, '.geo-stages [value="5"]');
    await until(page, "paused");
    await click(page, '[aria-label="One step on"]');
    await frames(page);
    assert.match(await words(page), text);
  }
});

onPage("handles turn, resize and remove, and numbers can be typed", BOXED, {}, async (page) => {
  await click(page, handle("set-1"));
  assert.deepEqual(await setsOf(page), BOXED.problem.sets);
  const { width: pixels } = await boxOf(page, mark("set"));
  await drag(page, handle("resize"), [-pixels / 4, 0]);
  const [{ width, height }] = await setsOf(page);
  assert.ok(Math.abs(width - 1) < 0.1 && height === 1, `${width} × ${height}`);
  const lever = (await middleOf(page, handle("set-1")))[1] - (await middleOf(page, handle("turn")))[1];
  await drag(page, handle("turn"), [-lever, 0]);
  assert.ok(Math.abs((await setsOf(page))[0].angle - 45) <= 2);

  await type(page, 'bl-sets [name="width"]', "-1");
  assert.match(await textOf(page, "bl-sets .refusal"), /width: must be a number from 0/);
  await type(page, 'bl-sets [name="width"]', "2,5");
  await until(page);
  assert.equal((await setsOf(page))[0].width, 2.5);
  await click(page, handle("remove"));
  await until(page);
  assert.deepEqual(await setsOf(page), [line(1, 2, 60)]);
  await click(page, ".geo-undo");
  await until(page);
  assert.equal((await setsOf(page))[0].width, 2.5);
  for (const name of ["half-plane", "line", "disc", "box"]) {
    await click(page, `[aria-label="Add a ${name}"]`);
    await until(page);
  }
  assert.deepEqual(
    (await setsOf(page)).map(({ shape }) => shape),
    ["box", "line", "halfplane", "line", "disc", "box"],
  );
});

onPage("degenerate drawings are explained on screen", plane([]), {}, async (page) => {
  assert.match(await words(page), /There are no sets/);
  for (const [scenario, text] of [
    [plane([line(0, 0, 30), line(0, 1, 30)]), /Sets 1 and 2 are parallel lines/],
    [plane([line(0, 0, 30), line(0, 1, 30.1)]), /is outside the picture/],
    [plane([disc(1, 1, 0)]), /radius zero, so it is a single point/],
    [plane([disc(2, 2, 1)], [method({ kernel: "entropy" })]), /start is outside the KL kernel's domain.*\(0\.1, 2\)/],
    [plane([disc(-2, -2, 1)], [method({ kernel: "entropy" })]), /No solution lies within the KL/],
    [plane([disc(2, 2, 0)], [method({ step: "constant", t: 50 })]), /radius zero/],
  ]) {
    await load(page, scenario);
    assert.match(await words(page), text);
    assert.equal(await count(page, 'path[d*="NaN"], path[d*="Infinity"]'), 0);
    assert.ok((await count(page, mark("path"))) > 0);
  }
});

onPage(
  "the panes are saved with their labels as text",
  plane(STAGED.problem.sets, [method({ kernel: "sparse", label: "<b>&" })]),
  {},
  async (page) => {
    assert.equal(await count(page, 'bl-dual [data-mark="dead-zone"]'), 2);
    const svg = String((await downloaded(page, '[aria-label="Save Plane as SVG"]')).bytes);
    assert.ok(
      svg.includes("&lt;b&gt;&amp;") && svg.includes(">start<") && !svg.includes("var(") && !svg.includes('=""'),
    );
    const { name, bytes } = await downloaded(page, '[aria-label="Save Dual point as PNG"]');
    assert.deepEqual([name, String(bytes.subarray(1, 4))], ["dual-point.png", "PNG"]);
  },
);

onPage(
  "an author can lock the drawing and hide panes",
  { ...STAGED, view: { controls: [], panels: ["plane"] } },
  {},
  async (page) => {
    assert.equal(await count(page, "[data-handle], .geo-add, .geo-stages, bl-dual"), 0);
    assert.equal(await count(page, mark("set")), 3);
  },
);

onPage(
  "the plot is linked to the plane",
  plane([line(2, 1, 0), line(2, 1, 20)], [method({ sampling: "cyclic" })]),
  {},
  async (page) => {
    const { x, y, width, height } = await boxOf(page, "bl-linked-chart canvas");
    await page.mouse.move(x + 0.22 * width, y + height / 2);
    const ringed = await middleOf(page, mark("pointed"));
    assert.notDeepEqual(ringed, await middleOf(page, mark("head")));
    await page.mouse.down().then(() => page.mouse.up());
    await until(page, "paused");
    assert.deepEqual(ringed.map(Math.round), (await middleOf(page, mark("head"))).map(Math.round));
    await page.mouse.move(0, 0);
    await frames(page);
    await frames(page);
    assert.equal(await count(page, mark("pointed")), 0);
  },
);

onPage(
  "with motion allowed, the ball grows until it touches, and playing ends the stepping",
  STAGED,
  { motion: true },
  async (page) => {
    const widths = await page.$eval("bregman-lab", async ({ shadowRoot }) => {
      shadowRoot.querySelector('.geo-stages [value="4"]').click();
      const widths = [];
      do {
        await new Promise(requestAnimationFrame);
        widths.push(shadowRoot.querySelector('[data-mark="ball"]')?.getBBox().width ?? 0);
      } while (!shadowRoot.querySelector('[data-mark="touch"]'));
      return widths.filter((width) => width > 0);
    });
    assert.ok(widths[0] < widths.at(-1));
    await click(page, '[aria-label="Play"]');
    await frames(page);
    assert.equal(await count(page, mark("ball")), 0);
  },
);
