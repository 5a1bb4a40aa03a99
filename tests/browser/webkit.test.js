/** Every view in Safari's engine. */

import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { bregman, frames, serve, until } from "./harness.js";
import { launchWebKit } from "./webkit.js";

/** A small problem for each view. */
const VIEWS = {
  race: { kind: "linear", rows: 200, cols: 20, sparsity: 3 },
  geometry: { kind: "plane" },
  divergence: { kind: "divergence" },
  simplex: { kind: "simplex" },
  cut_project: { kind: "noisy" },
  quasi: { kind: "quasi" },
  imaging: { kind: "deblur" },
  transport: { kind: "transport" },
  learning: { kind: "cleaning" },
};

/** Playback takes four seconds a view, and the driver cannot ask for reduced motion. */
const PAGE = `<!doctype html><body style="margin: 0"><script>
  const media = matchMedia;
  matchMedia = (query) => media(query.includes("reduced-motion") ? "all" : query);
  window.problems = [];
  onerror = (message) => problems.push(message);
  onunhandledrejection = ({ reason }) => problems.push(String(reason));
</script><bregman-lab page></bregman-lab><script src="bregman-lab.js"></script>`;

describe("WebKit", () => {
  let page;
  let server;
  before(async () => {
    server = await serve({ pages: { "/calm": PAGE } });
    page = await launchWebKit();
  });
  after(async () => {
    server?.close();
    await page?.close();
  });

  async function show(scenario) {
    await page.$eval("bregman-lab", (lab, scenario) => void Object.assign(lab, { scenario }), scenario);
    await until(page);
  }

  const boxOf = (selector) =>
    page.$eval(
      "bregman-lab",
      (lab, selector) => lab.shadowRoot.querySelector(selector).getBoundingClientRect().toJSON(),
      selector,
    );

  it("plays the opening race, to the same bits as the command", async () => {
    await page.goto(`${server.origin}/`);
    await until(page);
    const [scenario, results] = await page.$eval("bregman-lab", (lab) =>
      [lab.scenario, lab.results()].map((part) => JSON.stringify(part)),
    );
    const ends = (text) => JSON.parse(text).methods.map(({ x, total_iterations }) => ({ x, total_iterations }));
    assert.deepEqual(ends(results), ends(bregman(["run", "-"], scenario)));
    await page.goto(`${server.origin}/calm`);
    await until(page);
  });

  it("has a problem here for every view", async () => {
    const views = await page.$eval("bregman-lab", (lab) =>
      [...lab.shadowRoot.querySelectorAll("nav [data-group]")].flatMap(({ dataset }) => dataset.group.split(" ")),
    );
    assert.deepEqual(views, Object.keys(VIEWS));
  });

  for (const [view, problem] of Object.entries(VIEWS)) {
    it(`runs and draws the ${view} view`, async () => {
      const scenario = { version: 1, max_iterations: view === "learning" ? 2 : 20, problem };
      await show(scenario);
      await page.waitForFunction(
        (view) => {
          const body = document.querySelector("bregman-lab").shadowRoot.querySelector(`.body[data-view="${view}"]`);
          const figures = [...(body?.querySelectorAll(".canvas > canvas, .drawing-picture") ?? [])];
          const isDrawn = (figure) =>
            figure.childElementCount > 2 ||
            new Set(
              new Uint32Array(figure.getContext?.("2d").getImageData(0, 0, figure.width, figure.height).data.buffer),
            ).size > 1;
          return (
            figures.length > 0 &&
            figures.every((figure) => figure.getBoundingClientRect().height > 50 && isDrawn(figure))
          );
        },
        {},
        view,
      );
      const seen = await page.$eval("bregman-lab", (lab) => ({
        steps: lab.results().methods.map((method) => method.total_iterations),
        overflow: lab.scrollWidth - lab.clientWidth,
        rawFormulas: lab.shadowRoot.querySelectorAll(".math:not(:has(math))").length,
        problems: window.problems,
      }));
      const steps = JSON.parse(bregman(["run", "-"], JSON.stringify(scenario))).methods.map(
        (method) => method.total_iterations,
      );
      assert.deepEqual(seen, { steps, overflow: 0, rawFormulas: 0, problems: [] });
    });
  }

  it("pans the plane without selecting text", async () => {
    await show({ version: 1, problem: { kind: "plane" } });
    const picture = () =>
      page.$eval("bregman-lab", (lab) => lab.shadowRoot.querySelector("bl-plane .drawing-picture").innerHTML);
    const [before, { left, top, bottom }] = [await picture(), await boxOf("bl-plane .drawing-figure")];
    await page.drag([
      [left + 30, top + 20],
      [left + 90, top + 90],
      [left - 150, bottom + 150],
    ]);
    await frames(page);
    assert.notEqual(await picture(), before);
    assert.equal(await page.evaluate(() => String(getSelection())), "");
  });

  it("shows a bare list as its own words, and no wider", async () => {
    await show({ version: 1, problem: VIEWS.race });
    const lists = await page.$eval("bregman-lab", (lab) =>
      [...lab.shadowRoot.querySelectorAll("select.bare")]
        .filter((list) => list.offsetWidth > 0)
        .map((list) => {
          const { font, appearance } = getComputedStyle(list);
          const pen = Object.assign(document.createElement("canvas").getContext("2d"), { font });
          const { text } = list.selectedOptions[0];
          return { text, appearance, isSnug: list.offsetWidth < pen.measureText(text).width + 40 };
        }),
    );
    assert.ok(lists.length > 2);
    assert.deepEqual(
      lists,
      lists.map(({ text }) => ({ text, appearance: "none", isSnug: true })),
    );
  });
});
