/** Course systems and other strict hosts: frames, sandboxes, policies, shortcuts and old browsers. */

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { afterEach, describe, it } from "node:test";
import {
  click,
  count,
  downloaded,
  find,
  frames,
  goTo,
  host,
  load,
  resultsOf,
  scenarioOf,
  serve,
  tag,
  until,
  useSite,
} from "./harness.js";

const SMALL = { version: 1, trials: 3, problem: { kind: "linear", rows: 200, cols: 20, sparsity: 3 } };
const CHAPTER = { version: 1, max_iterations: 5, problem: { kind: "deblur" } };

/** What Canvas does with the message, as its documentation describes it. */
const CANVAS = `<script>onmessage = ({ data, source }) => {
  const frame = document.querySelector("iframe");
  if (data.subject === "lti.frameResize" && source === frame.contentWindow) frame.style.height = data.height + "px";
}</script>`;

describe("a course page", () => {
  const site = useSite();
  afterEach(async () => Promise.all((await site.browser.pages()).slice(1).map((page) => page.close())));

  async function share(format, path = "/#lesson=three-stepsizes") {
    const page = await site.open(path);
    await until(page);
    await click(page, ".top-bar .primary");
    await click(page, `input[name="format"][value="${format}"]`);
    await frames(page);
    return page;
  }

  /** The Share dialog's iframe without its script, as a course system keeps it. */
  async function strippedFrame(page) {
    const snippet = await (await find(page, ".snippet")).evaluate((box) => box.value);
    return snippet.replace(/<script.*/s, "");
  }

  async function openFramed(body, options) {
    site.server.pages["/course"] = `<!doctype html><body style="margin: 0">${body}`;
    const page = await site.open("/course", options);
    const frame = await (await page.waitForSelector("iframe")).contentFrame();
    await until(frame);
    return { page, frame };
  }

  const has = async (page, selector) => (await count(page, selector)) > 0;

  it("resizes the frame by Canvas's message, taller and then shorter", async () => {
    const { page, frame } = await openFramed(CANVAS + (await strippedFrame(await share("iframe"))), {
      width: 390,
      height: 844,
    });
    const fits = (least, most) =>
      Math.abs(document.querySelector("bregman-lab").offsetHeight - innerHeight) <= 1 &&
      innerHeight > least &&
      innerHeight < most;
    await frame.waitForFunction(fits, {}, 1500, 9000);
    await load(frame, { ...SMALL, view: { panels: ["plots"], plots: ["error"], controls: [] } });
    await frame.waitForFunction(fits, {}, 100, 500);
    assert.deepEqual(page.problems, []);
  });

  it("keeps the plot beside a control in a frame that nothing resizes", async () => {
    const stripped = await strippedFrame(await share("iframe"));
    for (const size of [
      { width: 390, height: 844 },
      { width: 900, height: 800 },
    ]) {
      const { page, frame } = await openFramed(stripped, size);
      assert.ok((await page.$eval("iframe", (frame) => frame.offsetHeight)) <= size.height);
      await find(frame, ".root.page");
      await (await find(frame, '[data-name="block"] [type="range"]')).focus();
      await frame.waitForFunction(() => {
        const root = document.querySelector("bregman-lab").shadowRoot;
        const boxes = [root.activeElement, root.querySelector("bl-chart canvas")].map((part) =>
          part.getBoundingClientRect(),
        );
        return boxes.every(({ top, bottom, right }) => top >= 0 && bottom <= innerHeight && right <= innerWidth);
      });
      assert.deepEqual(page.problems, []);
    }
  });

  it("shows the top bar in a frame only if the author ticks it", async () => {
    const author = await share("iframe");
    const { frame } = await openFramed(await strippedFrame(author));
    assert.deepEqual([await has(frame, ".lesson"), await has(frame, "bl-header")], [true, false]);
    await author.bringToFront();
    await click(author, '[data-choice="panels"] [value="header"]');
    await frames(author);
    assert.equal(await has((await openFramed(await strippedFrame(author))).frame, "bl-header"), true);
  });

  it("gives an HTML file no tabs, or else tabs that work", async () => {
    const author = await share("file");
    const saved = async () => {
      await author.bringToFront();
      site.server.pages["/saved"] = (await downloaded(author, '[data-action="file"]')).bytes;
      const page = await site.open("/saved");
      await page.setOfflineMode(true);
      await until(page);
      return page;
    };
    assert.equal(await has(await saved(), "bl-header"), false);
    await author.bringToFront();
    await click(author, '[data-choice="panels"] [value="header"]');
    const whole = await saved();
    await load(whole, { version: 1, max_iterations: 1, problem: { kind: "cleaning" } });
    await load(whole, CHAPTER);
    await goTo(whole, "geometry");
    assert.deepEqual(whole.problems, []);
  });

  it("offers an export's text and picture where a sandbox forbids downloads", async () => {
    site.server.pages["/framed"] = host(tag(SMALL));
    const { frame } = await openFramed(
      '<iframe sandbox="allow-scripts" src="/framed" width="1200" height="700"></iframe>',
    );
    await frame.evaluate(() =>
      addEventListener("copy", (event) => Object.assign(window, { copied: event.clipboardData.getData("text/plain") })),
    );
    const { bytes } = await downloaded(frame, '[aria-label="Save Relative error as SVG"]');
    await click(frame, ".another-way .primary");
    assert.equal(await frame.evaluate(() => window.copied), bytes.toString());
    await click(frame, ".another-way .heading button");
    await click(frame, '[aria-label="Save Relative error as PNG"]');
    const picture = await find(frame, ".another-way img");
    assert.equal(await picture.evaluate((image) => image.decode().then(() => image.naturalWidth)), 2160);
  });

  it("loads lessons and chapters, in workers, under Trusted Types", async (test) => {
    const policy = "require-trusted-types-for 'script'; trusted-types lit-html bregman-lab";
    const server = await serve({
      pages: { "/": host('<bregman-lab lesson="three-stepsizes"></bregman-lab>') },
      headers: { "content-security-policy": policy },
    });
    test.after(server.close);
    const page = await site.open(`${server.origin}/`);
    await until(page);
    await load(page, CHAPTER);
    assert.ok(page.workers().length > 0);
    assert.deepEqual(page.problems, []);
  });

  it("leaves a finished element as it is when another needs the chapters", async () => {
    site.server.pages["/two"] = host(tag({ ...SMALL, trials: 9 }));
    const page = await site.open("/two", { height: 2400 });
    await until(page);
    const before = await resultsOf(page);
    await page.$eval(
      "bregman-lab",
      (lab, other) => {
        window.states = [];
        new MutationObserver(() => states.push(lab.dataset.state)).observe(lab, { attributeFilter: ["data-state"] });
        lab.insertAdjacentHTML("afterend", other);
      },
      tag(CHAPTER),
    );
    await page.waitForSelector('bregman-lab + [data-state="done"]');
    assert.deepEqual(await page.evaluate(() => window.states), []);
    // Its frames come from the new workers.
    await (await find(page, '[aria-label="Playhead"]')).press("Home");
    await click(page, '[aria-label="One step on"]');
    await page.waitForFunction(() => {
      const { lab } = document.querySelector("bregman-lab").shadowRoot.querySelector("bl-app");
      return lab.scenario.methods.every((_, method) => lab.frame(method)?.step === 1);
    });
    assert.deepEqual(await resultsOf(page), before);
  });

  it("gives a listener for changes the new scenario", async () => {
    site.server.pages["/one"] = host(tag(SMALL));
    const page = await site.open("/one");
    await until(page);
    await page.$eval("bregman-lab", (lab) =>
      lab.addEventListener("change", () => Object.assign(window, { heard: lab.scenario })),
    );
    await click(page, '[aria-label="New seed"]');
    const heard = await (await page.waitForFunction(() => window.heard)).jsonValue();
    await until(page);
    assert.deepEqual(heard, await scenarioOf(page));
  });

  it("keeps typed keys from the host's shortcuts, but not Escape", async () => {
    site.server.pages["/keys"] = host(
      `${tag(SMALL)}<script>heard = []; onkeydown = onkeyup = onkeypress = ({ key }) => void heard.push(key)</script>`,
    );
    const page = await site.open("/keys");
    await until(page);
    await (await find(page, '[data-name="block"] [type="text"]')).focus();
    await page.keyboard.type("s1");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("Escape");
    assert.deepEqual(await page.evaluate(() => [...new Set(window.heard)]), ["Escape"]);
  });

  it("says when the browser is too old, or runs no scripts", async () => {
    const old = await site.open("/", {
      prepare: (page) => page.evaluateOnNewDocument(() => delete window.DecompressionStream),
    });
    const [text, height] = await old.$eval("bregman-lab", (lab) => [lab.shadowRoot.textContent, lab.offsetHeight]);
    assert.match(text, /needs a newer browser: Safari 16.4/);
    assert.ok(height > 0);
    assert.deepEqual(old.problems, []);

    site.server.pages["/element"] = await (await find(await share("element"), ".snippet")).evaluate((box) => box.value);
    for (const path of ["/", "/element"]) {
      const page = await site.open(path, { prepare: (page) => page.setJavaScriptEnabled(false) });
      const [text, height] = await page.$eval("noscript", (note) => [note.textContent, note.offsetHeight]);
      assert.ok(/needs JavaScript/.test(text) && height > 0, path);
    }
  });

  it("has no Markdown for a site generator to pick up", () => {
    assert.deepEqual(
      readdirSync("dist/assets").filter((name) => !name.endsWith(".js")),
      ["credits.txt"],
    );
  });
});
