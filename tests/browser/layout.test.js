/** Cause and effect share the screen, at every size. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { click, find, finish, frames, load, scenarioOf, until, useSite } from "./harness.js";

const site = useSite();

/** Whether the element's middle is on screen and uncovered, and how much of it is in the window. */
async function sight(page, selector) {
  return (await find(page, selector)).evaluate((element) => {
    const { left, right, top, bottom, width, height } = element.getBoundingClientRect();
    const hit = element.getRootNode().elementFromPoint((left + right) / 2, (top + bottom) / 2);
    const share = (Math.min(bottom, innerHeight) - Math.max(top, 0)) / height;
    return { isClear: element.contains(hit) && right <= innerWidth, share, width };
  });
}

async function assertInSight(page, selector, share = 0.99) {
  const seen = await sight(page, selector);
  assert.ok(seen.isClear && seen.share >= share, `${selector}: ${JSON.stringify(seen)}`);
}

const FIGURE = ".row.above .panel";
const SIZES = {
  "a phone": [390, 844],
  "200% zoom": [640, 360],
  "a tablet": [768, 1024],
  "a laptop": [1280, 720],
  "a projector": [1024, 768],
};
const PROBLEMS = [
  { kind: "linear" },
  { kind: "plane" },
  { kind: "noisy" },
  { kind: "deblur" },
  { kind: "quasi" },
  { kind: "cleaning" },
];

for (const [name, [width, height]] of Object.entries(SIZES)) {
  test(`on ${name}, the main figure shows while a method's control or a prompt is used`, async () => {
    const page = await site.open("/#lesson=three-stepsizes", { width, height });
    await until(page);
    const presenter = name === "a projector";
    if (presenter) await click(page, '[aria-label="Presenter mode"]');
    const assertTogether = async (selector) => {
      await frames(page);
      await (await find(page, selector)).evaluate((element) => element.scrollIntoView({ block: "nearest" }));
      await frames(page);
      await assertInSight(page, selector, 0.95);
      await assertInSight(page, FIGURE, 0.8);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    };
    await assertTogether(".try");
    await assertTogether('[data-name="block"] [type="range"]');
    for (const problem of PROBLEMS) {
      await page.evaluate(() => scrollTo(0, 0));
      await load(page, { version: 1, max_iterations: 1, problem, view: { presenter } });
      await assertTogether('[data-group="method"] bl-field input');
    }
    await page.close();
  });
}

test("in a lesson the main controls, the stepsize's slider and the plot are in view at once", async () => {
  for (const [width, height] of [
    [1400, 900],
    [1280, 720],
  ]) {
    const page = await site.open("/#lesson=three-stepsizes", { width, height });
    await until(page);
    for (const name of ["consistent", "kernel", "step", "c", "block"])
      await assertInSight(page, `[data-name="${name}"]`);
    await assertInSight(page, FIGURE);
    await page.close();
  }
});

test("a projector shows every tab, a wide plot and the playback, and a lesson stays in presenter mode", async () => {
  const page = await site.open("/", { width: 1024, height: 768 });
  await until(page);
  await click(page, '[aria-label="Presenter mode"]');
  await find(page, ".presenter");
  await assertInSight(page, "nav > button:last-of-type");
  assert.ok((await sight(page, FIGURE)).width > 500);
  for (const selector of ["nav > button:nth-of-type(2)", '[data-action="start"]']) {
    await click(page, selector);
    await find(page, "bl-plane");
    await until(page);
    await assertInSight(page, ".transport .buttons");
    assert.ok((await scenarioOf(page)).view.presenter);
  }
  await page.close();
});

test("a primary button stays dark under the pointer, and Share opens without an error", async () => {
  const page = await site.show();
  await page.evaluate(() => addEventListener("error", ({ message }) => console.error(message)));
  const button = await find(page, ".top-bar .primary");
  await button.hover();
  const [red] = await button.evaluate((element) => {
    const context = new OffscreenCanvas(1, 1).getContext("2d");
    context.fillStyle = getComputedStyle(element).backgroundColor;
    context.fillRect(0, 0, 1, 1);
    return [...context.getImageData(0, 0, 1, 1).data];
  });
  assert.ok(red < 60);
  await button.click();
  await find(page, 'bl-preview bregman-lab[data-state="done"]');
  await finish(page);
});
