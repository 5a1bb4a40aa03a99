import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import {
  assertAccessible,
  assertNative,
  choice,
  click,
  find,
  finish,
  frames,
  load,
  resultsOf,
  scenarioOf,
  textOf,
  type,
  until,
  useSite,
} from "./harness.js";

const SLIDER = '[data-name="block"] [type="range"]';
const BOX = '[data-name="block"] [type="text"]';

/** The first plot's coloured pixels: how many, and a digest of where. */
async function ink(page) {
  await frames(page);
  return (await find(page, "bl-chart canvas")).evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const found = { count: 0, digest: 0 };
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] > 200 && Math.abs(data[at] - data[at + 2]) > 60) {
        found.count++;
        found.digest = (found.digest * 31 + at) | 0;
      }
    }
    return found;
  });
}

async function dragSlider(page, selector, to, { release = true } = {}) {
  const { x, y, width, height } = await (await find(page, selector)).boundingBox();
  await page.mouse.move(x + 0.43 * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + to * width, y + height / 2, { steps: 4 });
  if (release) await page.mouse.up();
}

for (const browser of ["chromium", "firefox"]) {
  describe(`the Race view in ${browser}`, () => {
    const site = useSite(browser);

    it("opens on the paper's comparison, and its plot grows as it plays", async () => {
      const page = await site.open("/", { motion: true });
      await click(page, '[aria-label="Play from the start"]');
      await click(page, '[aria-label="Pause"]');
      await until(page, "paused");
      const early = await ink(page);
      await click(page, '[aria-label="Play"]');
      await until(page);
      assert.ok((await ink(page)).count > early.count);
      assert.deepEqual(
        (await resultsOf(page)).methods.map(({ status }) => status),
        Array(4).fill("converged"),
      );
      assert.match(await textOf(page, ".legend"), /converged in \d+ steps/);
      assert.ok(await (await find(page, ".formulas")).$("math mfrac"));
      await finish(page);
    });

    it("redraws for each of the four main controls", async () => {
      const page = await site.open();
      await load(page, { version: 1, max_iterations: 1500 });
      const changes = [
        [
          () => click(page, choice("kernel", "energy")),
          ({ methods }) => methods[3].kernel === "energy" && methods[2].kernel === "sparse",
        ],
        [() => click(page, choice("step", "exact")), ({ methods }) => methods[3].step === "exact"],
        [() => dragSlider(page, SLIDER, 0.7), ({ methods }) => methods[3].block > 50],
        [() => click(page, choice("consistent", "false")), ({ problem }) => !problem.consistent],
      ];
      for (const [change, holds] of changes) {
        const before = await ink(page);
        await change();
        await until(page);
        assert.ok(holds(await scenarioOf(page)), String(change));
        assert.notEqual((await ink(page)).digest, before.digest, String(change));
      }
      assert.match(await textOf(page, ".rule"), /keep jumping/);
      await finish(page);
    });

    it("gives the native step counts and iterates, bit for bit", async () => {
      const page = await site.open();
      const methods = ["energy", "sparse", "entropy", "simplex"].flatMap((kernel) =>
        ["exact", "decmsps"].map((step) => ({ kind: "sbbp", kernel, step, c: 0.6, block: "optimal" })),
      );
      const scenarios = [
        { version: 1, trials: 3 },
        {
          version: 1,
          max_iterations: 300,
          problem: { kind: "split", rows: 203, cols: 31, signal: "simplex", consistent: false },
          methods,
        },
        JSON.parse(readFileSync("tests/fixtures/reference-cases.json", "utf8"))[2].scenario,
      ];

      for (const scenario of scenarios) {
        await load(page, scenario);
        await assertNative(page);
      }
      await page.close();
    });
  });
}

describe("the Race view's details", () => {
  const site = useSite();

  site.test("shows the four main controls and the plot at 1280×720", async (page) => {
    for (const selector of [
      '[data-name="consistent"]',
      '[data-name="kernel"]',
      choice("step", "exact"),
      SLIDER,
      "bl-chart",
    ]) {
      const { y, height } = await (await find(page, selector)).boundingBox();
      assert.ok(y + height <= 720, selector);
    }
    // An emulated screen reports a new density only together with a new size.
    await page.setViewport({ width: 1280, height: 721, deviceScaleFactor: 2 });
    await page.waitForFunction(
      (canvas) => canvas.width >= 2 * canvas.clientWidth,
      {},
      await find(page, "bl-chart canvas"),
    );
  });

  for (const [width, dark] of [
    [1280, false],
    [1280, true],
    [390, false],
    [390, true],
  ]) {
    const test = async (page) => {
      await page.$eval("bregman-lab", (lab) =>
        lab.shadowRoot.querySelectorAll("details").forEach((fold) => void fold.setAttribute("open", "")),
      );
      await assertAccessible(page);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    };
    site.test(`is accessible and fits at ${width} px, ${dark ? "dark" : "light"}`, test, { width, dark });
  }

  site.test("keeps its state in the address, through reload and Back", async (page) => {
    await type(page, BOX, "33");
    await until(page);
    await click(page, choice("step", "exact"));
    await until(page);
    const edited = await scenarioOf(page);
    await page.reload();
    await until(page);
    assert.deepEqual(await scenarioOf(page), edited);
    for (const [step, block] of [
      ["decmsps", 33],
      ["decmsps", 20],
    ]) {
      await page.evaluate(() => history.back());
      await page.waitForFunction(
        (step, block) => {
          const method = document.querySelector("bregman-lab").scenario?.methods[3];
          return method?.step === step && method.block === block;
        },
        {},
        step,
        block,
      );
    }
  });

  site.test("makes one history entry of a whole drag", async (page) => {
    const before = await page.evaluate(() => history.length);
    await dragSlider(page, SLIDER, 0.8);
    await until(page);
    assert.equal(await page.evaluate(() => history.length), before + 1);
  });

  site.test("changes all curves at once, and says what else had to change", async (page) => {
    await click(page, 'input[name="target"][value="true"]');
    await frames(page);
    await click(page, choice("kernel", "entropy"));
    await until(page);
    const { methods, problem } = await scenarioOf(page);
    assert.deepEqual(
      [new Set(methods.map(({ kernel }) => kernel)), problem.signal],
      [new Set(["entropy"]), "positive"],
    );
    assert.match(await textOf(page, ".notices"), /signal is now positive/);
    assert.equal(await textOf(page, ".rule .badge"), "extension");
  });

  site.test("adds, copies, hides and removes curves, up to eight", async (page) => {
    await (await find(page, "select.add")).select("Kaczmarz");
    await until(page);
    assert.match(await textOf(page, ".classical"), /Kaczmarz/);
    for (let copies = 0; copies < 3; copies++) {
      await click(page, '[aria-label="Copy this curve"]');
      await until(page);
    }
    await find(page, "select.add:disabled");
    await click(page, '[aria-label="Hide this curve"]');
    await find(page, ".hidden-curve");
    await click(page, '[aria-label="Remove this curve"]');
    await until(page);
    assert.deepEqual(
      (await scenarioOf(page)).methods.map(({ hidden }) => hidden),
      Array(7).fill(false),
    );
  });

  site.test("scrubs, steps, reseeds and changes its axis", async (page) => {
    await (await find(page, '[aria-label="Playhead"]')).focus();
    await page.keyboard.press("Home");
    await until(page, "paused");
    await find(page, 'bl-signal [aria-label*="after 0 steps has 0 nonzero"]');
    for (const label of ["on", "on", "on", "back"]) await click(page, `[aria-label="One step ${label}"]`);
    await find(page, 'bl-signal [aria-label*="after 2 steps"]');
    assert.equal(await textOf(page, ".counter"), "k = 2");
    await click(page, '[aria-label="New seed"]');
    await until(page);
    assert.notEqual((await scenarioOf(page)).seed, 1);
    await click(page, 'input[name="axis"][value="passes"]');
    await find(page, 'canvas[aria-label^="Relative error against passes"]');
  });

  site.test("works by keyboard, and reads values at the pointer", async (page) => {
    await (await find(page, SLIDER)).focus();
    await page.keyboard.press("ArrowRight");
    await until(page);
    assert.ok((await scenarioOf(page)).methods[3].block > 20);
    await (await find(page, choice("kernel", "sparse"))).focus();
    await page.keyboard.press("ArrowRight");
    await until(page);
    assert.equal((await scenarioOf(page)).methods[3].kernel, "entropy");
    await (await find(page, "bl-chart canvas")).hover();
    assert.match(await textOf(page, ".readout"), /DecmSPS.*×10⁻/);
  });

  site.test("refuses a bad value, scenario or link by name, and keeps the last good state", async (page) => {
    const good = await resultsOf(page);
    await type(page, BOX, "lots");
    assert.match(await textOf(page, ".refusal"), /block: must be a whole number/);
    await load(page, { version: 1, problem: { kind: "linear", rows: 1e6, cols: 1e6 } }, "error");
    assert.match(await textOf(page, ".banner.error"), /problem\.rows.*limit is 25000000/);
    await page.evaluate(() => void Object.assign(location, { hash: "#v1.eJyrVipLLSrOzM9T" }));
    await page.waitForFunction(() => document.querySelector("bregman-lab").shadowRoot.textContent.includes("cut off"));
    assert.deepEqual(await resultsOf(page), good);
    await page.reload();
    await find(page, ".legend .converged");
    assert.match(await textOf(page, ".banner.error"), /cut off/);
  });

  site.test("tells of divergence, a solved start and an exact zero in words, over a drawn plot", async (page) => {
    const endings = [
      [{ kind: "linear", relation: "=" }, { step: "constant", t: 1e6 }, /diverged after/],
      [{ kind: "linear", sparsity: 0 }, {}, /converged in 0 steps/],
      [{ kind: "data", a: [[1]], b: [2], truth: [2] }, { step: "exact" }, /converged in 1 step/],
    ];
    for (const [problem, method, ending] of endings) {
      await load(page, { version: 1, problem, methods: [{ kind: "sbbp", ...method }] });
      assert.match(await textOf(page, ".legend"), ending);
      assert.ok((await ink(page)).count > 20);
      assert.doesNotMatch(await textOf(page, ".stage"), /NaN|undefined/);
    }
  });

  site.test("pauses a run of many steps, and drops it for the next", async (page) => {
    await load(page, { version: 1, max_iterations: 1e8, tolerance: 0 }, "running");
    await page.waitForFunction(() => document.querySelector("bregman-lab").results().methods[0].total_iterations > 0);
    await click(page, '[aria-label="Pause"]');
    await until(page, "paused");
    await load(page, { version: 1 });
    assert.equal((await resultsOf(page)).methods[0].status, "converged");
  });

  site.test("reports a crashed worker, replaces it and finishes", async (page) => {
    const expected = (await resultsOf(page)).methods.map(({ x }) => x);
    const [worker] = page.workers();
    await worker.evaluate(() => void setTimeout(() => reportError(new Error("out of luck"))));
    assert.match(await textOf(page, ".notices p"), /crashed.*out of luck.*replaced/);
    await load(page, { version: 1, trials: 5 });
    assert.deepEqual(
      (await resultsOf(page)).methods.map(({ x }) => x),
      expected,
    );
    page.problems = page.problems.filter((problem) => !problem.includes("out of luck"));
  });

  site.test("enlarges type in presenter mode", async (page) => {
    const size = async () =>
      (await find(page, ".legend")).evaluate((legend) => Number.parseFloat(getComputedStyle(legend).fontSize));
    const before = await size();
    await click(page, '[aria-label="Presenter mode"]');
    await until(page);
    assert.ok((await size()) > 1.25 * before);
  });
});
