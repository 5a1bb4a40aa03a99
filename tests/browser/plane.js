/** Finding and handling the Geometry view's parts, for its browser tests. */

import { find, frames, scenarioOf, textOf } from "../browser/harness.js";

export const handle = (name) => `[data-handle="${name}"]`;
export const mark = (name) => `bl-plane [data-mark="${name}"]:not([d=""])`;
export const setsOf = async (page) => (await scenarioOf(page)).problem.sets;
export const words = (page) => textOf(page, ".geo-words");
export const verdict = (page) => textOf(page, ".geo-verdict");

export function count(page, selector) {
  return page.$eval("bregman-lab", (lab, selector) => lab.shadowRoot.querySelectorAll(selector).length, selector);
}

export async function boxOf(page, selector) {
  return (await find(page, selector)).evaluate((element) => element.getBoundingClientRect().toJSON());
}

export async function middleOf(page, selector) {
  const { x, y, width, height } = await boxOf(page, selector);
  return [x + width / 2, y + height / 2];
}

/** Drags by the mouse or a finger. `meanwhile` runs before letting go. */
export async function drag(page, selector, [right, down], { touch = false, meanwhile } = {}) {
  const [x, y] = await middleOf(page, selector);
  const { mouse, touchscreen } = page;
  await (touch ? touchscreen.touchStart(x, y) : mouse.move(x, y).then(() => mouse.down()));
  for (const share of [0.5, 1]) {
    const to = [x + share * right, y + share * down];
    await (touch ? touchscreen.touchMove(...to) : mouse.move(...to));
    await frames(page);
  }
  await meanwhile?.();
  await (touch ? touchscreen.touchEnd() : mouse.up());
  await frames(page);
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await frames(page);
}
