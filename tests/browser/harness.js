/** Browsers and loopback servers for the tests. They use the site in `dist/`. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { after, before, it } from "node:test";
import { launch } from "../../benches/browser.ts";

export { launch };

const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript" };

/**
 * Serves `folder` under `prefix`, and `pages` (path → HTML), with extra `headers`.
 * `requests` lists the paths that were asked for.
 */
export async function serve({ pages = {}, headers = {}, prefix = "/", types = TYPES, folder = "dist" } = {}) {
  const requests = [];
  const server = createServer((request, response) => {
    const path = new URL(request.url, "http://localhost").pathname;
    requests.push(path);
    const file = join(folder, path.slice(prefix.length) || "index.html");
    const found = path.startsWith(prefix) && existsSync(file) && statSync(file).isFile();
    const body = pages[path] ?? (found ? readFileSync(file) : undefined);
    const type = path in pages ? TYPES[".html"] : (types[extname(file)] ?? "text/plain");
    response.writeHead(body === undefined ? (path === "/favicon.ico" ? 204 : 404) : 200, {
      "content-type": type,
      ...headers,
    });
    response.end(body);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const close = () => server.close().closeAllConnections();
  return { origin: `http://127.0.0.1:${server.address().port}`, requests, pages, close };
}

/**
 * Starts a browser and a server for the tests of a file or a `describe`. `site.open(path)` gives a
 * page, whose `problems` are its console errors. Motion is reduced unless `motion` is set, which
 * skips the playback.
 */
export function useSite(browserName = "chromium", serverOptions = {}) {
  const site = {
    async open(path = "/", { width = 1280, height = 720, dark = false, motion = false, touch = false, prepare } = {}) {
      const page = await site.browser.newPage();
      page.setDefaultTimeout(Number(process.env.TEST_TIMEOUT ?? 120_000));
      page.problems = [];
      page.on("console", (message) => message.type() === "error" && page.problems.push(message.text()));
      page.on("pageerror", (error) => page.problems.push(error.message));
      await page.setViewport({ width, height, ...(touch && { hasTouch: true }) });
      if (browserName === "chromium") {
        await page.emulateMediaFeatures([
          { name: "prefers-color-scheme", value: dark ? "dark" : "light" },
          { name: "prefers-reduced-motion", value: motion ? "no-preference" : "reduce" },
        ]);
      }
      await prepare?.(page);
      await page.goto(new URL(path, site.server.origin).href);
      return page;
    },
    /** A page whose run has ended: that of `scenario` if one is given, and else that at `path`. */
    async show(scenario, { path, ...options } = {}) {
      const page = await site.open(path, options);
      await until(page);
      if (scenario) await load(page, scenario);
      return page;
    },
    /** A test that runs `steps` on such a page, which must log no error. */
    test(name, steps, { scenario, ...options } = {}) {
      it(name, async () => {
        const page = await site.show(scenario, options);
        await steps(page);
        await finish(page);
      });
    },
  };
  before(async () => {
    [site.browser, site.server] = await Promise.all([launch(browserName), serve(serverOptions)]);
  });
  after(async () => {
    site.server?.close();
    await site.browser?.close();
  });
  return site;
}

/** Asserts that the pages have logged no error, and closes them. */
export async function finish(...pages) {
  assert.deepEqual(
    pages.flatMap((page) => page.problems),
    [],
  );
  await Promise.all(pages.map((page) => page.close()));
}

/** An empty folder, which is removed after the tests of the file or the `describe`. */
export function useFolder() {
  const folder = mkdtempSync(join(tmpdir(), "bregman-"));
  after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** The element with this scenario, and a course page that holds `body`. */
export const tag = (scenario) => `<bregman-lab scenario='${JSON.stringify(scenario)}'></bregman-lab>`;
export const host = (body, script = "/bregman-lab.js") =>
  `<!doctype html><title>Course</title><script src="${script}"></script>${body}`;

/** Waits until the first element is in `state`, and has drawn it. */
export async function until(page, state = "done") {
  const states = [state, "error"].map((name) => `bregman-lab[data-state="${name}"]`).join();
  await page.waitForFunction((selector) => document.querySelector(selector), { polling: 20 }, states);
  await frames(page);
  if (state !== "error")
    assert.equal(
      await page.$eval("bregman-lab", (lab) => lab.shadowRoot.querySelector(".banner.error")?.textContent ?? null),
      null,
    );
}

export function frames(page) {
  return page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
}

/** Waits for `selector` inside the first element. */
export async function find(page, selector) {
  const query = (selector) => document.querySelector("bregman-lab")?.shadowRoot?.querySelector(selector);
  return (await page.waitForFunction(query, { polling: 20 }, selector)).asElement();
}

export async function click(page, selector) {
  await (await find(page, selector)).click();
}

export async function textOf(page, selector) {
  return (await find(page, selector)).evaluate((element) => element.textContent.replace(/\s+/g, " ").trim());
}

/** Types over a text input's value, and presses Enter. */
export async function type(page, selector, text) {
  const input = await find(page, selector);
  await input.focus();
  await input.evaluate((element) => element.select());
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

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

/** The radio button of a setting's value. */
export const choice = (name, value) => `[data-name="${name}"] [value="${value}"]`;

/** Drops `files`, from names to text or to bytes, on the page. */
export async function drop(page, files) {
  const dispatch = (root, files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of files)
      dataTransfer.items.add(new File([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))], name));
    root.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  };
  const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
  await (await find(page, ".root")).evaluate(dispatch, encoded);
}

/** Sets the first element's scenario, and waits for `state`. */
export async function load(page, scenario, state = "done") {
  await page.$eval("bregman-lab", (lab, scenario) => void Object.assign(lab, { scenario }), scenario);
  await until(page, state);
}

export const scenarioOf = (page) => page.$eval("bregman-lab", (lab) => lab.scenario);
export const resultsOf = (page) => page.$eval("bregman-lab", (lab) => lab.results());

/** Waits until `holds(scenario, value)`, which runs in the page. */
export async function when(page, holds, value) {
  const scenario = 'document.querySelector("bregman-lab").scenario';
  await page.waitForFunction(`(${holds})(${scenario}, ${JSON.stringify(value)})`, { polling: 20 });
}

export async function addCurve(page, caption) {
  const before = (await scenarioOf(page)).methods.length;
  await (await find(page, "select.add")).select(caption);
  await when(page, ({ methods }, count) => methods.length > count, before);
  await until(page);
}

/** Goes to a view by the top bar: its group, and then its own tab if the group has several. */
export async function goTo(page, view) {
  const group = `nav [data-group~="${view}"]`;
  await click(page, group);
  await find(page, `${group}[aria-current]`);
  await (await page.$(`bregman-lab >>> nav [data-view="${view}"]`))?.click();
  await find(page, `.body[data-view="${view}"]`);
  await until(page);
}

/** The file that clicking `selector` hands to the user, as `{ name, bytes }`. */
export async function downloaded(page, selector) {
  await page.evaluate(() => {
    const blobs = new Map();
    const create = URL.createObjectURL;
    URL.createObjectURL = (blob) => {
      const url = create(blob);
      blobs.set(url, blob);
      return url;
    };
    window.nextDownload = new Promise((resolve) => {
      HTMLAnchorElement.prototype.click = function () {
        const reader = new FileReader();
        reader.onload = () => resolve({ name: this.download, base64: reader.result.split("base64,").at(-1) });
        reader.readAsDataURL(blobs.get(this.href));
      };
    });
  });
  await click(page, selector);
  const { name, base64 } = await page.evaluate(() => window.nextDownload);
  return { name, bytes: Buffer.from(base64, "base64") };
}

/** Asserts that axe-core finds nothing serious. */
export async function assertAccessible(page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
    [],
  );
}

/** Runs the native command, which `cargo test` or `cargo build` has built. */
export function bregman(args, input) {
  const program = join(process.env.CARGO_TARGET_DIR ?? "target", "debug", "bregman");
  return execFileSync(program, args, { input, encoding: "utf8", maxBuffer: 1 << 28 });
}

/** Asserts that the page shows, to the bit, what `bregman run` gives for these `args`, or else for its scenario. */
export async function assertNative(page, args) {
  const input = args ? undefined : JSON.stringify(await scenarioOf(page));
  const timeless = ({ methods }) => methods.map(({ solve_seconds, ...rest }) => rest);
  const shown = JSON.parse(await page.$eval("bregman-lab", (lab) => JSON.stringify(lab.results())));
  assert.deepEqual(timeless(shown), timeless(JSON.parse(bregman(["run", ...(args ?? ["-"])], input))));
}
