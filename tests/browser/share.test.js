import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import {
  assertAccessible,
  bregman,
  click,
  count,
  downloaded,
  find,
  finish,
  frames,
  load,
  resultsOf,
  scenarioOf,
  textOf,
  until,
  useFolder,
  useSite,
} from "./harness.js";

const NASTY = `=1+1</script><img src=x onerror="window.hacked=1">'&amp; é`;
const SCENARIO = {
  version: 1,
  seed: 7,
  trials: 3,
  problem: { kind: "linear", rows: 200, cols: 20, sparsity: 3 },
  methods: [{ kind: "sbbp", step: "exact", label: NASTY }, { kind: "sbbp" }],
  lesson: { title: NASTY, text: [`${NASTY} $\\href{javascript:alert(1)}{x}$ $\\frac{1}{2}$ $\\oops$ <!--<script>`] },
};

describe("sharing", () => {
  const site = useSite();
  const folder = useFolder();
  const iterates = async (page) => (await resultsOf(page)).methods.map(({ x }) => x);

  async function openDialog(scenario = SCENARIO) {
    const page = await site.open();
    await load(page, scenario);
    await click(page, ".top-bar .primary");
    await find(page, "dialog[open] bl-preview");
    return page;
  }

  async function snippet(page, format) {
    await click(page, `input[name="format"][value="${format}"]`);
    await frames(page);
    return (await find(page, ".snippet")).evaluate((box) => box.value);
  }

  /** Saves the single file, and opens it with no network. */
  async function throughFile(page) {
    await click(page, 'input[name="format"][value="file"]');
    const { name, bytes } = await downloaded(page, '[data-action="file"]');
    writeFileSync(join(folder, name), bytes);
    const copy = await site.open(pathToFileURL(join(folder, name)).href, {
      prepare: (page) => page.setOfflineMode(true),
    });
    await until(copy);
    assert.deepEqual(copy.problems, []);
    return copy;
  }

  it("gives a link with the author's choices, which the preview shows", async () => {
    const page = await openDialog();
    await assertAccessible(page);
    await click(page, '[data-choice="panels"] [value="signal"]');
    await click(page, '[data-choice="controls"] [value="some"]');
    await click(page, '[data-choice="controls"] [value="methods.*.step"]');
    const controls = (lab) =>
      [...lab.shadowRoot.querySelectorAll("bl-field, bl-signal")].map((part) => part.dataset.name ?? "signal").join();
    const preview = await find(page, "bl-preview bregman-lab");
    await page.waitForFunction(
      `(${controls})(document.querySelector("bregman-lab").shadowRoot.querySelector("bregman-lab")) === "consistent,matrix,kernel,c,block"`,
    );
    const student = await site.open(await snippet(page, "link"));
    await until(student);
    assert.equal(await student.$eval("bregman-lab", controls), await preview.evaluate(controls));
    assert.deepEqual(await iterates(student), await iterates(page));
    assert.equal((await scenarioOf(page)).view.controls, "all");
  });

  it("gives snippets that work when pasted", async () => {
    const page = await openDialog();
    site.server.pages["/element"] = await snippet(page, "element");
    site.server.pages["/iframe"] = (await snippet(page, "iframe")).replace(/height="\d+"/, 'height="200"');
    const embedded = await site.open("/element");
    await until(embedded);
    assert.deepEqual(await scenarioOf(embedded), await scenarioOf(page));
    const framing = await site.open("/iframe");
    await framing.waitForFunction(() => {
      const frame = document.querySelector("iframe");
      const lab = frame.contentDocument.querySelector("bregman-lab");
      return lab?.dataset.state === "done" && Math.abs(frame.height - lab.offsetHeight) <= 1;
    });
  });

  it("gives one HTML file that works offline, and can be shared again", async () => {
    const page = await openDialog();
    await click(page, 'input[name="format"][value="file"]');
    await frames(page);
    await click(page, '[data-choice="panels"] [value="header"]');
    const copy = await throughFile(page);
    assert.deepEqual(await scenarioOf(copy), await scenarioOf(page));
    await click(copy, ".top-bar .primary");
    assert.deepEqual(await iterates(await throughFile(copy)), await iterates(page));
  });

  it("puts a chapter's code and data, and the user's files, into that file", async () => {
    const chapter = await openDialog({ version: 1, max_iterations: 5, problem: { kind: "deblur" } });
    assert.deepEqual(await iterates(await throughFile(chapter)), await iterates(chapter));

    const page = await site.open();
    await page.$eval("bregman-lab", (lab) => lab.setFile("a.csv", new TextEncoder().encode("1,0\n0,2\n1,1\n")));
    await load(page, { version: 1, problem: { kind: "data", a: { file: "a.csv" }, b: [1, 2, 2] } });
    await click(page, ".top-bar .primary");
    assert.match(await textOf(page, "bl-share .caveat"), /too big for a link/);
    assert.deepEqual(await iterates(await throughFile(page)), await iterates(page));
  });

  it("exports the SVG and the CSV that the command writes, a PNG, and JSON that loads back", async () => {
    const page = await openDialog();
    // The buttons stand below the preview, which moves them as it grows.
    await find(page, 'bl-preview [data-state="done"]');
    await frames(page);
    await frames(page);
    const [json, csv] = [await downloaded(page, '[data-action="json"]'), await downloaded(page, '[data-action="csv"]')];
    await page.keyboard.press("Escape");
    const svg = await downloaded(page, '[aria-label="Save Relative error as SVG"]');
    const png = await downloaded(page, '[aria-label="Save Relative error as PNG"]');
    const [saved, nativeSvg, nativeCsv] = ["saved.json", "a.svg", "a.csv"].map((name) => join(folder, name));
    writeFileSync(saved, json.bytes);
    bregman(["run", saved, "--svg", nativeSvg, "--csv", nativeCsv]);
    assert.equal(svg.bytes.toString(), readFileSync(nativeSvg, "utf8"));
    assert.equal(csv.bytes.toString(), readFileSync(nativeCsv, "utf8"));
    assert.deepEqual([png.bytes.toString("latin1", 1, 4), png.bytes.readUInt32BE(16)], ["PNG", 2160]);
    const texts = (svg) =>
      [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text")].map((text) =>
        text.textContent.trim(),
      );
    assert.ok((await page.evaluate(texts, svg.bytes.toString())).includes(NASTY));

    const other = await site.open();
    await click(other, ".top-bar .primary");
    await (await find(other, 'bl-share input[type="file"]')).uploadFile(saved);
    await find(other, "bl-lesson");
    assert.deepEqual(await scenarioOf(other), await scenarioOf(page));
  });

  it("keeps a link's labels and lesson as text", async () => {
    const page = await site.open(`/${bregman(["link", "-"], JSON.stringify(SCENARIO)).trim()}`);
    await until(page);
    assert.equal(await textOf(page, ".lesson h2"), NASTY);
    assert.equal(await textOf(page, ".legend .name"), NASTY);

    assert.deepEqual(
      [
        await count(page, "img, script, [href]"),
        await count(page, ".lesson mfrac"),
        await page.evaluate(() => "hacked" in window),
      ],
      [0, 1, false],
    );
    assert.deepEqual(page.problems, []);
  });

  it("waits for a click before a heavy link", async () => {
    const page = await site.open(`/${bregman(["link", "-"], '{ "version": 1, "max_iterations": 1e7 }').trim()}`);
    await until(page, "paused");
    assert.deepEqual([page.workers().length, (await resultsOf(page)).methods[0].total_iterations], [0, 0]);
    await click(page, ".messages .primary");
    await until(page);
    assert.equal((await resultsOf(page)).methods[0].status, "converged");
  });

  it("opens every saved link as the command does", async () => {
    const page = await site.open();
    for (const { name, link } of JSON.parse(readFileSync("tests/fixtures/saved-links.json", "utf8"))) {
      const expected = JSON.parse(bregman(["show", link]));
      await page.evaluate((hash) => void Object.assign(location, { hash }), link);
      const same = (text) => JSON.stringify(document.querySelector("bregman-lab").scenario) === text;
      await assert.doesNotReject(page.waitForFunction(same, { polling: 20 }, JSON.stringify(expected)), name);
    }
    await finish(page);
  });
});
