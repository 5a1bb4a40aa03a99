/** Exploring is safe, and every ending is explained: the steps that once misled, by real clicks. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { History } from "../../www/state/history.ts";
import {
  assertAccessible,
  bregman,
  choice,
  click,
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
const steps = async (page) => (await resultsOf(page)).methods.map((method) => method.median_iterations);
const all = (page, selector) =>
  page.$$eval(`bregman-lab >>> ${selector}`, (found) => found.map((own) => own.textContent.trim()));

async function use(page, ...selectors) {
  for (const selector of selectors) {
    await click(page, selector);
    await frames(page);
    await until(page);
  }
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.down(key);
  for (const key of keys.toReversed()) await page.keyboard.up(key);
  await frames(page);
  await until(page);
}

/** Mulberry32. */
function seeded(seed) {
  return (bound) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % bound;
  };
}

site.test("KL and back is where it began: by clicks, through a reload, and by the arrow keys", async (page) => {
  const [opening, counts] = [await scenarioOf(page), await steps(page)];
  await use(page, choice("kernel", "entropy"), choice("kernel", "simplex"));
  assert.ok((await resultsOf(page)).methods.every(({ status }) => status === "converged"));
  await page.reload();
  await until(page);
  assert.match(await textOf(page, ".notices"), /sum to 1.*only as long as the conflict/);
  await use(page, choice("kernel", "sparse"));
  assert.deepEqual([await scenarioOf(page), await steps(page), await all(page, ".notices p")], [opening, counts, []]);
  for (const key of ["ArrowRight", "ArrowRight"]) await press(page, key);
  const { problem, methods } = await scenarioOf(page);
  assert.deepEqual([methods[3].kernel, problem.signal], ["energy", "sparse"]);
  await use(page, '[data-action="reset"]');
  assert.deepEqual(await scenarioOf(page), opening);
});

site.test("an embed that offers only the kernel has a way back too", async (page) => {
  await load(page, { version: 1, view: { controls: ["methods.*.kernel"] } });
  const opening = await scenarioOf(page);
  await use(page, choice("kernel", "entropy"), choice("kernel", "sparse"));
  assert.deepEqual(await scenarioOf(page), opening);
  await use(page, '[aria-label="Undo"]');
  assert.equal((await scenarioOf(page)).problem.signal, "positive");
});

site.test("mSPS brings a c that suits, and an overshoot is mended by its button", async (page) => {
  await use(page, choice("step", "msps"), choice("kernel", "energy"));
  assert.equal((await resultsOf(page)).methods[3].status, "converged");
  await type(page, '[data-name="c"] [type="text"]', "0.1");
  await find(page, '.ending[data-cause="overshoot"]');
  assert.equal(await textOf(page, ".remedy"), "Use c = 0.3");
  await assertAccessible(page);
  await use(page, ".remedy");
  assert.equal((await resultsOf(page)).methods[3].cause, null);
});

site.test("twins are told apart, and a change for all curves can be undone from its notice", async (page) => {
  const opening = await scenarioOf(page);
  await use(page, choice("step", "exact"));
  assert.deepEqual((await all(page, ".legend .name")).slice(2), ["Exact, ℓ1+ℓ2", "Exact, ℓ1+ℓ2 (2)"]);
  assert.equal((await all(page, ".legend .rate"))[3], "the same curve as Exact, ℓ1+ℓ2");
  await use(page, '[aria-label="Undo"]', '[name="target"][value="true"]', choice("step", "exact"));
  assert.match(await textOf(page, ".notices"), /now the same/);
  await use(page, ".notices button");
  assert.deepEqual(await scenarioOf(page), opening);
});

site.test("each tab keeps its work, and a lesson closes back onto it", async (page) => {
  const tab = (number) => `nav > button:nth-of-type(${number})`;
  await use(page, choice("step", "adasps"));
  const race = await scenarioOf(page);
  await use(page, tab(1), tab(2), choice("kernel", "entropy"));
  const plane = await scenarioOf(page);
  await use(page, tab(1));
  assert.deepEqual(await scenarioOf(page), race);
  await use(page, tab(2), '[data-action="start"]');
  assert.ok((await scenarioOf(page)).lesson);
  await use(page, '[aria-label="Close the lesson"]');
  assert.deepEqual(await scenarioOf(page), plane);
  await use(page, tab(1), '[data-action="start"]', '[aria-label="Close the lesson"]');
  assert.deepEqual(await scenarioOf(page), race);
});

site.test("a slider that never rests still draws curves on its way", async (page) => {
  const drawn = await page.$eval("bregman-lab >>> bl-app", async (app) => {
    const [input, runs] = [app.querySelector('[data-name="block"] [type="range"]'), new Set()];
    for (let position = 400; runs.size < 4 && position < 1000; position += 4) {
      input.value = position;
      input.dispatchEvent(new Event("input"));
      await new Promise(requestAnimationFrame);
      if (app.lab.run.started) runs.add(app.lab.run);
    }
    return runs.size;
  });
  assert.equal(drawn, 4);
});

site.test("Share keeps its words and ticks, and the data dialog its text", async (page) => {
  await click(page, ".top-bar .primary");
  await click(page, '[data-choice="panels"] [value="rule"]');
  await click(page, ".share-form summary");
  await (await find(page, '[aria-label="Title"]')).type("Week 3");
  await page.keyboard.press("Escape");
  await frames(page);
  await click(page, ".top-bar .primary");
  assert.equal(await (await find(page, '[aria-label="Title"]')).evaluate(({ value }) => value), "Week 3");
  assert.equal(
    await (await find(page, '[data-choice="panels"] [value="rule"]')).evaluate(({ checked }) => checked),
    false,
  );
  await page.keyboard.press("Escape");
  await frames(page);

  await click(page, choice("kind", "data"));
  await (await find(page, '[data-slot="a"] textarea')).type("1 2 3\n4 5 6");
  await page.keyboard.press("Escape");
  await frames(page);
  await click(page, choice("kind", "data"));
  assert.equal(await (await find(page, '[data-slot="a"] textarea')).evaluate(({ value }) => value), "1 2 3\n4 5 6");
});

site.test("endings name their cause, as the command does", async (page) => {
  await use(page, choice("consistent", "false"));
  assert.deepEqual(await all(page, ".legend .ending"), Array(4).fill("no common point"));
  assert.match(await textOf(page, ".statement"), /No .* meets 1,000 linear inequalities/);
  assert.match(await textOf(page, ".rule"), /the residual cannot fall below/);
  const told = ({ methods }) => methods.map(({ cause, ending, explanation }) => [cause, ending, explanation]);
  assert.deepEqual(
    told(await resultsOf(page)),
    told(JSON.parse(bregman(["run", "-"], JSON.stringify(await scenarioOf(page))))),
  );
  await use(page, choice("consistent", "true"), choice("kind", "split"));
  assert.equal((await resultsOf(page)).methods[0].cause, "other_solution");
});

site.test("changing one curve reruns only that one, and the others can still be scrubbed", async (page) => {
  const before = await resultsOf(page);
  await type(page, '[data-name="block"] [type="text"]', "7");
  await page.waitForFunction(() => document.querySelector("bregman-lab").scenario.methods[3].block === 7);
  await until(page);
  const after = await resultsOf(page);
  // Even their times are the same.
  assert.deepEqual(after.methods.slice(0, 3), before.methods.slice(0, 3));
  const fresh = JSON.parse(bregman(["run", "-"], JSON.stringify(await scenarioOf(page))));
  assert.deepEqual(
    after.methods.map(({ x }) => x),
    fresh.methods.map(({ x }) => x),
  );
  await click(page, ".legend .entry");
  await click(page, '[aria-label="One step back"]');
  await page.waitForFunction(() => {
    const { lab } = document.querySelector("bregman-lab").shadowRoot.querySelector("bl-app");
    return lab.frame(0)?.step === lab.stepOf(0) && lab.stepOf(0) === lab.run.traces.end(0) - 1;
  });
});

site.test("a plot can be zoomed, moved, made linear, pinned and read as numbers", async (page) => {
  const axes = async () => {
    await frames(page);
    return (await find(page, "bl-chart")).evaluate(({ layout }) => [layout.x.range, layout.y.range, layout.y.log]);
  };
  const whole = await axes();
  await click(page, '[aria-label^="Zoom in"]');
  const [near] = await axes();
  assert.deepEqual(near, [0, whole[0][1] / 2]);
  const { x, y } = await (await find(page, "bl-chart canvas")).boundingBox();
  await page.mouse.move(x + 300, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 200, y + 100, { steps: 3 });
  await page.mouse.up();
  assert.ok((await axes())[0][0] > 0);
  await click(page, '[aria-label="Show the whole run"]');
  assert.deepEqual(await axes(), whole);
  await use(page, '[aria-label="Log axis"]');
  assert.deepEqual([(await axes())[2], (await scenarioOf(page)).view.y_scales], [false, { error: "linear" }]);

  await use(page, '[aria-label^="Pin"]', choice("kind", "split"));
  const exported = await (await find(page, "bl-chart")).evaluate((chart) => chart.figure(true).svg());
  assert.match(exported, /pinned: SBP, Energy/);
  await use(page, choice("kind", "linear"), '[aria-label="Show the numbers"]');
  const rows = await page.$$eval("bregman-lab >>> .numbers tbody tr", (rows) =>
    rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
  );
  assert.deepEqual(rows[0], ["0", "1", "1", "1", "1"]);
  assert.match(rows.find(([step]) => step === "237")[3], /×10⁻¹¹$/);
  await assertAccessible(page);
});

site.test("a choice explains itself on hover and on focus, and a symbol by the arrow keys", async (page) => {
  const said = () => textOf(page, ".hint:not([hidden])");
  await (await find(page, choice("step", "saga"))).hover();
  assert.match(await said(), /Remembers each set's last gradient/);
  await page.mouse.move(900, 20);
  await (await find(page, '[data-name="kernel"] .custom')).focus();
  await page.keyboard.press("Tab");
  assert.match(await said(), /favours sparse points/);
  await (await find(page, ".formulas")).focus();
  await page.keyboard.press("ArrowRight");
  assert.match(await said(), /^α: /);
});

site.test("a hint reached by keyboard outlasts the page moving under a resting mouse", async (page) => {
  await page.mouse.move(900, 300);
  await (await find(page, ".formulas")).focus();
  await page.keyboard.press("ArrowRight");
  await page.$eval("bregman-lab >>> .formulas", (formulas) => formulas.scrollIntoView({ block: "center" }));
  // The browser looks again at what is under the mouse a moment after a scroll.
  await new Promise((resolve) => setTimeout(resolve, 400));
  assert.match((await all(page, ".hint:not([hidden])")).join(), /^α: /);
});

site.test(
  "a symbol explains itself on a tap",
  async (page) => {
    await (await find(page, ".formulas [data-hint]")).tap();
    assert.match(await textOf(page, ".hint:not([hidden])"), /^α: /);
  },
  { width: 390, height: 844, touch: true },
);

site.test("every choice has a hint, and so has every symbol of every rule", async (page) => {
  await load(page, { version: 1, problem: { kind: "plane" } });
  const kinds = await page.$eval("bregman-lab >>> bl-app", ({ lab }) => lab.engine.tables.kinds);
  const small = {
    linear: { rows: 9 },
    split: { rows: 9 },
    noisy: { rows: 9 },
    deblur: { size: 8 },
    tomography: { size: 8 },
    cleaning: { training: 10, validation: 10 },
  };
  const bare = new Set();
  for (const kind of kinds.filter(({ name }) => !["data", "split", "plane"].includes(name))) {
    const tables = [kind.params, ...kind.methods.map(({ params }) => params)];
    for (const { name, domain, hints } of tables.flat().filter(({ domain }) => domain.choices?.length > 1))
      for (const [index, own] of domain.choices.entries()) if (!hints[index]) bare.add(`${name}: ${own.name}`);
    const methods = kind.methods.flatMap(({ name, params }) => [
      { kind: name },
      ...params
        .slice(1)
        .flatMap((param) => (param.domain.choices ?? []).map((own) => ({ kind: name, [param.name]: own.name }))),
      ...(name === "sbbp"
        ? [{ kind: name, step: "exact", memory: 2, momentum: 0.1, relaxation: 0.5, lower: 0, sketch: true }]
        : []),
      ...(name === "quasi_subgradient" ? [{ kind: name, batch: 3 }] : []),
    ]);
    for (const place of methods.keys()) {
      // A scenario holds 64 curves at most.
      const index = place % 64;
      const problem = { kind: kind.name, ...small[kind.name] };
      const some = methods.slice(place, place + 64);
      if (index === 0)
        await load(page, { version: 1, max_iterations: 0, problem, methods: some, view: { panels: ["rule"] } });
      const unexplained = await page.$eval(
        "bregman-lab >>> bl-rule",
        async (rule, index) => {
          rule.lab.select(index);
          rule.requestUpdate();
          await rule.updateComplete;
          return [...rule.querySelectorAll("mi:not([data-hint])")].map(({ textContent }) => textContent);
        },
        index,
      );
      for (const symbol of unexplained.filter((text) => /\p{L}/u.test(text))) bare.add(`${kind.name}: ${symbol}`);
    }
  }
  assert.deepEqual([...bare], []);
});

test("a history of thousands of random moves agrees with a plain list", () => {
  const random = seeded(1);
  for (let sequence = 0; sequence < 3000; sequence++) {
    const history = new History((a, b) => a === b);
    let [states, at] = [[0], 0];
    history.record(0);
    for (let move = 0; move < 20; move++) {
      const [direction, state] = [["undo", "redo"][random(4)], random(5)];
      if (direction) {
        const to = at + (direction === "undo" ? -1 : 1);
        assert.equal(history.move(direction), states[to]);
        if (to in states) at = to;
      } else {
        history.record(state);
        if (state !== states[at]) [states, at] = [[...states.slice(0, at + 1), state], at + 1];
      }
    }
  }
});

site.test("in every view, undo and redo retrace random clicks exactly", async (page) => {
  const random = seeded(2);
  const problems = [
    { kind: "linear", rows: 40, cols: 8 },
    { kind: "plane" },
    { kind: "noisy", rows: 10, cols: 20, sparsity: 2 },
    { kind: "tomography", size: 8 },
    { kind: "quasi" },
    { kind: "cleaning", training: 10, validation: 10 },
  ];
  const state = async () => {
    await page.$eval("bregman-lab >>> bl-app", ({ lab }) => lab.whenSettled());
    await frames(page);
    return JSON.stringify(await scenarioOf(page));
  };
  for (const problem of problems) {
    await load(page, { version: 1, max_iterations: 2, problem });
    const states = [await state()];
    for (let move = 0; move < 12; move++) {
      const selector =
        'bl-field:not(details *, [data-group="problem"] > [data-name="kind"]) :is([type="radio"], [type="range"]), .entry';
      const controls = await page.$$(`bregman-lab >>> :is(${selector})`);
      await controls[random(controls.length)].click();
      const now = await state();
      if (now !== states.at(-1)) states.push(now);
    }
    assert.ok(states.length > 3);
    for (const earlier of states.toReversed().slice(1)) {
      await press(page, "Control", "z");
      assert.equal(await state(), earlier);
    }
    for (const later of states.slice(1)) {
      await click(page, '[aria-label="Redo"]');
      assert.equal(await state(), later);
    }
  }
});
