/** The element on hosts that a lecturer does not control. */

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { click, find, finish, frames, host, load, resultsOf, serve, tag, textOf, until, useSite } from "./harness.js";

const SMALL = {
  version: 1,
  max_iterations: 3000,
  problem: { kind: "linear", rows: 200, cols: 20, sparsity: 3 },
  methods: [{ kind: "sbbp", step: "exact" }],
};

/** It needs the second wasm module and a built-in file, which load on demand. */
const CHAPTER = { version: 1, max_iterations: 5, problem: { kind: "deblur" } };

/** What the docs tell a host to allow. */
const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:";

async function assertSolves(page) {
  await load(page, SMALL);
  assert.equal((await resultsOf(page)).methods[0].status, "converged");
  await load(page, CHAPTER);
  assert.equal((await resultsOf(page)).methods[0].total_iterations, 5);
}

for (const browser of ["chromium", "firefox"]) {
  describe(`hosting in ${browser}`, () => {
    const site = useSite(browser);

    /** Opens `path` on a server of its own. */
    const check = (name, options, path, test) =>
      it(name, async () => {
        const server = await serve(typeof options === "function" ? options() : options);
        try {
          const page = await site.open(server.origin + path);
          await test(page, server);
          await page.close();
        } finally {
          server.close();
        }
      });

    check(
      "runs from a sub-folder, with wrong MIME types and no isolation headers",
      { prefix: "/a/b/", types: { ".html": "text/html" } },
      "/a/b/",
      async (page, server) => {
        await assertSolves(page);
        assert.equal(await page.evaluate(() => crossOriginIsolated), false);
        assert.ok(server.requests.every((path) => !path.endsWith(".wasm")));
        assert.deepEqual(page.problems, []);
      },
    );

    check(
      "runs from another origin",
      () => ({ pages: { "/course": host(tag(SMALL), `${site.server.origin}/bregman-lab.js`) } }),
      "/course",
      async (page) => {
        await assertSolves(page);
        assert.deepEqual(page.problems, []);
      },
    );

    it("runs from file://", async () => {
      const page = await site.open(pathToFileURL(resolve("dist/index.html")).href);
      await assertSolves(page);
      await finish(page);
    });

    const listener = "<script>onmessage = ({ data }) => { (window.heard ??= {})[data.type] = data; };</script>";
    const reporter = `<script>addEventListener("done", ({ target }) => parent.postMessage({ type: "done", ...target.results() }, "*"));</script>`;
    const sandboxed = {
      "/course": `${listener}<iframe sandbox="allow-scripts" src="/framed" width="1000" height="600"></iframe>`,
      "/framed": host(reporter + tag(CHAPTER).replace("<bregman-lab", "<bregman-lab page")),
    };
    check(
      "runs in a sandboxed frame, and tells its parent its height",
      { pages: sandboxed },
      "/course",
      async (page) => {
        await page.waitForFunction(() => window.heard?.done && window.heard["bregman-lab:height"]?.height > 450);
        assert.equal(await page.evaluate(() => window.heard.done.methods[0].total_iterations), 5);
      },
    );

    const underPolicy = (policy) => ({
      pages: { "/course": host(tag(SMALL)) },
      headers: { "content-security-policy": policy },
    });
    check("needs no more than the documented policy", underPolicy(POLICY), "/course", async (page) => {
      await assertSolves(page);
      assert.equal(await (await find(page, ".legend")).evaluate((legend) => getComputedStyle(legend).display), "grid");
      assert.deepEqual(
        page.problems.filter((problem) => !problem.includes("favicon")),
        [],
      );
    });

    check(
      "solves on the main thread where workers are forbidden",
      underPolicy(POLICY.replace("blob:", "'none'")),
      "/course",
      async (page) => {
        await assertSolves(page);
        await load(page, { ...SMALL, max_iterations: 1e8, tolerance: 0 }, "running");
        await click(page, '[aria-label="Pause"]');
        await until(page, "paused");
      },
    );

    check(
      "says so where wasm is blocked",
      underPolicy(POLICY.replace(" 'wasm-unsafe-eval'", "")),
      "/course",
      async (page) => {
        assert.match(await textOf(page, ".banner.error"), /WebAssembly is blocked.*wasm-unsafe-eval/);
      },
    );
  });
}

describe("embeds", () => {
  const rude =
    "<style>* { color: red !important; font-size: 40px !important; letter-spacing: 3px; } html { direction: rtl; } button, canvas { display: none; }</style>";
  const counter = `<script>window.compiled = 0; const compile = WebAssembly.compile; WebAssembly.compile = (bytes) => (compiled++, compile(bytes));</script>`;
  const pages = {
    "/many":
      counter +
      host(
        `<div style="width: 900px">${tag(SMALL).repeat(19)}<bregman-lab lesson="three-stepsizes"></bregman-lab></div>`,
      ),
    "/rude": rude + host(`<h2>Course</h2><div style="width: 500px">${tag(SMALL)}</div>`),
    "/early": `<bregman-lab></bregman-lab><script>document.querySelector("bregman-lab").scenario = ${JSON.stringify(SMALL)};</script>${host("") + host("")}`,
  };
  const site = useSite("chromium", { pages });
  const states = (page) => page.$$eval("bregman-lab", (labs) => labs.map((lab) => lab.dataset.state));

  it("start when scrolled to, share a module and a few workers, and free them when removed", async () => {
    const page = await site.open("/many");
    await until(page);
    assert.equal((await states(page)).at(-1), "loading");
    const compiled = [];
    for (const lab of await page.$$("bregman-lab")) {
      await lab.scrollIntoView();
      await page.waitForFunction((lab) => lab.dataset.state === "done", { polling: 20 }, lab);
      compiled.push(await page.evaluate(() => window.compiled));
    }
    assert.equal(await page.$eval("[lesson]", (lab) => lab.scenario.lesson.title), "Three stepsizes");
    // The lesson's tasks need the second module, and it may be in view a little early.
    assert.deepEqual([...compiled.slice(0, 17), compiled.at(-1)], [...Array(17).fill(1), 2]);
    const workers = page.workers();
    assert.ok(workers.length > 0 && workers.length <= 4);
    const gone = new Promise((resolve) => page.on("workerdestroyed", () => page.workers().length === 0 && resolve()));
    await page.$$eval("bregman-lab", (labs) => labs.forEach((lab) => void lab.remove()));
    await gone;
    assert.deepEqual(page.problems, []);
  });

  it("fit their container, and neither take nor change the host's style or address", async () => {
    const page = await site.open("/rude#section-2");
    await until(page);
    const style = await (await find(page, ".legend .name")).evaluate((name) => {
      const { color, fontSize, letterSpacing, direction } = getComputedStyle(name);
      return { color, fontSize, letterSpacing, direction };
    });
    assert.deepEqual(style, {
      color: "rgb(29, 35, 41)",
      fontSize: "13.5px",
      letterSpacing: "normal",
      direction: "ltr",
    });
    assert.deepEqual(await page.$eval("bregman-lab", (lab) => [lab.offsetWidth, lab.scrollWidth]), [500, 500]);
    await click(page, '[data-name="kernel"] input[value="energy"]');
    await until(page);
    assert.deepEqual(
      await page.evaluate(() => [location.hash, document.styleSheets.length, document.adoptedStyleSheets.length]),
      ["#section-2", 1, 0],
    );
  });

  it("keep an early property, a script included twice, and their state when moved", async () => {
    const page = await site.open("/early");
    await until(page);
    await click(page, '[data-name="kernel"] input[value="energy"]');
    await until(page);
    await page.$eval("bregman-lab", (lab) => document.body.append(lab));
    await until(page);
    assert.deepEqual(
      await page.$eval("bregman-lab", ({ scenario }) => [scenario.problem.rows, scenario.methods[0].kernel]),
      [200, "energy"],
    );
    assert.deepEqual(page.problems, []);
  });

  it("ask no other host for anything, and go on offline", async () => {
    const asked = [];
    const page = await site.open("/", {
      prepare: (page) => page.on("request", (request) => asked.push(request.url())),
    });
    await until(page);
    await frames(page);
    const fetched = () => asked.filter((url) => !/^(blob|data):/.test(url));
    assert.deepEqual(fetched(), [`${site.server.origin}/`, `${site.server.origin}/bregman-lab.js`]);
    await assertSolves(page);
    await page.setOfflineMode(true);
    await assertSolves(page);
    assert.ok(fetched().every((url) => url.startsWith(site.server.origin)));
  });
});
