import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  click,
  downloaded,
  find,
  frames,
  load,
  resultsOf,
  scenarioOf,
  textOf,
  type,
  until,
  useSite,
} from "./harness.js";

const site = useSite();

const SMALL = {
  version: 1,
  trials: 3,
  max_iterations: 3000,
  tolerance: 1e-6,
  problem: { kind: "linear", rows: 120, cols: 20, sparsity: 4 },
  methods: [{ kind: "sbbp" }],
};
const C = { setting: "methods.*.c", values: [0.5, 1, 2] };
const MAP = { x: C, y: { setting: "methods.*.block", values: [5, 10, 20] } };
const FIGURE = "bl-sweep-figure:last-of-type";

async function swept(page) {
  await until(page);
  await find(page, 'bl-sweep[data-state="done"]');
  await frames(page);
}

const described = async (page) => (await find(page, `${FIGURE} canvas`)).evaluate((canvas) => canvas.ariaLabel);

/** Counts the jobs that the page starts and cancels in its workers. */
const countJobs = (page) =>
  page.evaluateOnNewDocument(() => {
    window.jobs = { started: new Set(), alive: new Set() };
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.type === "start") for (const set of Object.values(window.jobs)) set.add(message.job);
      if (message.type === "cancel") window.jobs.alive.delete(message.job);
      post.call(this, message, ...rest);
    };
  });
const jobs = (page) => page.evaluate(() => ({ started: window.jobs.started.size, alive: window.jobs.alive.size }));

test("a sweep is started, changed, carried by the link and removed", async () => {
  const page = await site.show(SMALL);
  await click(page, '[data-name="sweep"]');
  await swept(page);
  assert.equal((await scenarioOf(page)).view.sweep.x.setting, "methods.*.block");
  const { bytes } = await downloaded(page, `${FIGURE} .exports button`);
  assert.match(bytes.toString(), /τ\* = \d+/);

  await type(page, '[data-side="x"] [data-name="from"]', "0.5");
  assert.match(await textOf(page, "bl-sweep .refusal"), /^from: must be a whole number/);
  await type(page, '[data-side="x"] [data-name="count"]', "3");
  await swept(page);
  assert.deepEqual((await described(page)).match(/τ = [^,]+/g), ["τ = τ*", "τ = 2", "τ = 20", "τ = 200"]);
  await assertAccessible(page);

  const again = await site.open(page.url());
  await swept(again);
  assert.equal(await described(again), await described(page));
  await click(again, '[aria-label="Remove the sweep"]');
  await find(again, '[data-name="sweep"]');
  assert.deepEqual([...page.problems, ...again.problems], []);
});

test("a click or Enter on a cell opens that run, and the map is not run again", async () => {
  const page = await site.show({ ...SMALL, view: { sweep: MAP } }, { prepare: countJobs });
  await swept(page);
  const before = await jobs(page);
  const canvas = await find(page, `${FIGURE} canvas`);
  await canvas.click();
  await swept(page);
  const chosen = async () => (await scenarioOf(page)).methods.map(({ c, block }) => [c, block])[0];
  assert.deepEqual(await chosen(), [1, 10]);

  for (const key of ["ArrowRight", "ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await swept(page);
  assert.deepEqual(await chosen(), [2, 5]);
  const steps = (await resultsOf(page)).methods[0].median_iterations.toLocaleString("en-US");
  assert.match(await textOf(page, `${FIGURE} .readout`), new RegExp(`^c = 2, τ = 5 ?${steps} steps$`));
  assert.deepEqual(await jobs(page), { started: before.started + 2, alive: 1 });
  await assertAccessible(page);
  assert.deepEqual(page.problems, []);
});

test("a long sweep fills in a few cells at a time, waits behind a link, and stops when it is removed", async () => {
  const sweep = { x: { setting: "max_iterations", values: [10, 20, 1e8] }, y: C, measure: "error" };
  const page = await site.show({ ...SMALL, tolerance: 0 }, { prepare: countJobs });
  await load(page, { ...SMALL, tolerance: 0, view: { sweep } });
  await click(page, `${FIGURE} canvas`);
  await page.waitForFunction(() => window.location.hash.length > 1);
  while (!(await textOf(page, ".sweep-progress")).startsWith("4 of 9")) await frames(page);
  assert.equal((await jobs(page)).alive, 3);
  const link = page.url();
  await click(page, '[aria-label="Remove the sweep"]');
  await find(page, '[data-name="sweep"]');
  assert.equal((await jobs(page)).alive, 1);

  const linked = await site.open(link, { prepare: countJobs });
  await until(linked, "paused");
  await find(linked, "bl-sweep canvas");
  assert.equal((await jobs(linked)).started, 0);
  assert.deepEqual([...page.problems, ...linked.problems], []);
});

test("a lesson's table shows its own figures beside the published ones, as text", async () => {
  const table = { caption: "<b>$x$</b>", columns: [{ label: "<i>As is</i>", published: [1234] }] };
  const page = await site.show({ ...SMALL, lesson: { title: "Mine", table } });
  await find(page, 'bl-study-table[data-state="done"]');
  const steps = (await resultsOf(page)).methods[0].median_iterations.toLocaleString("en-US");
  const cells = await (await find(page, "bl-study-table tbody tr")).$$eval("td", (all) =>
    all.map((td) => td.textContent),
  );
  assert.deepEqual(cells, [steps, "1,234"]);
  assert.equal(await textOf(page, 'bl-study-table [scope="colgroup"]'), "<i>As is</i>");
  await assertAccessible(page);
  assert.deepEqual(page.problems, []);
});

test("a timed table has a row of milliseconds under each method", async () => {
  const table = { timed: true, columns: [{ published_seconds: [0.267] }] };
  const page = await site.show({ ...SMALL, lesson: { title: "Mine", table } });
  await find(page, 'bl-study-table[data-state="done"]');
  const [ours, theirs] = await (await find(page, "bl-study-table .times")).$$eval("td", (all) =>
    all.map((td) => td.textContent),
  );
  assert.ok(Number(ours) > 0, ours);
  assert.equal(theirs, "267");
  await assertAccessible(page);
  assert.deepEqual(page.problems, []);
});

test("the bound is explained, and so is its absence", async () => {
  const page = await site.open("/#lesson=rate-and-bound");
  await until(page);
  assert.match(await textOf(page, "bl-bound-note"), /^Thin dashes/);
  assert.match(await textOf(page, ".legend .rate"), /^linear, \d+ steps\/digit$/);
  await click(page, ".try:nth-of-type(3)");
  await until(page);
  assert.match(await textOf(page, "bl-bound-note"), /^No curve has a bound\. With inequalities/);
  assert.deepEqual(page.problems, []);
});

test("in a lesson the sweep is in view on a small screen", async () => {
  const page = await site.open("/#lesson=polyak-parameters");
  await swept(page);
  const { y, height } = await (await find(page, FIGURE)).boundingBox();
  assert.ok(y > 0 && y + height < 720);
  assert.deepEqual(page.problems, []);
});
