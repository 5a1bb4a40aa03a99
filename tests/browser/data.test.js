/** Bringing one's own data to the page. */

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { test } from "node:test";
import {
  assertAccessible,
  bregman,
  click,
  downloaded,
  drop,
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
const fixture = (name) => resolve("tests/fixtures/data", name);

const SMALL = {
  version: 1,
  max_iterations: 2000,
  problem: { kind: "linear", rows: 20, cols: 5 },
  methods: [{ kind: "sbbp", kernel: "energy", step: "exact", block: 1 }],
};

const open = () => site.show(SMALL, { path: "/#lesson=your-own-data" });

async function closed(page) {
  await page.waitForFunction(() => !document.querySelector("bregman-lab").shadowRoot.querySelector("dialog"));
  await until(page);
}

/** Waits until the dialog has read what it was last given. */
async function read(page) {
  await frames(page);
  return find(page, ".data-end button:enabled");
}

async function run(page) {
  await (await read(page)).click();
  await closed(page);
  return (await resultsOf(page)).methods[0];
}

const rounded = (x) => x.map((entry) => Number(entry.toFixed(6)) + 0);

test("a chosen file is previewed, solved as the command solves it, and travels in the link", async () => {
  const page = await open();
  const requests = site.server.requests.length;
  await click(page, '[data-name="kind"] [value="data"]');
  await (await find(page, '[data-slot="a"] [type="file"]')).uploadFile(fixture("pandas-german.csv"));
  assert.match(await textOf(page, ".data-read"), /4 × 3 · semicolon-separated, with decimal commas/);
  assert.match(await textOf(page, ".data-table tbody tr"), /−850\.28\s*−88\.44.*85\.93/);
  assert.match(await textOf(page, ".data-misfit"), /No x satisfies every row/);
  await assertAccessible(page);
  const { x } = await run(page);

  const scenario = await scenarioOf(page);
  assert.deepEqual([scenario.view.plots.slice(0, 2), scenario.problem.consistent], [["error", "residual"], false]);
  scenario.problem.a = { file: fixture("pandas-german.csv") };
  assert.deepEqual(JSON.parse(bregman(["run", "-"], JSON.stringify(scenario))).methods[0].x, x);
  const { name, bytes } = await downloaded(page, '[data-action="solution"]');
  assert.deepEqual([name, bytes.toString().trim().split("\n").map(Number)], ["solution.csv", x]);
  assert.ok(site.server.requests.slice(requests).every((path) => path.startsWith("/assets/")));
  await assertAccessible(page);

  const linked = await site.open(page.url());
  await until(linked);
  assert.deepEqual((await resultsOf(linked)).methods[0].x, x);
  assert.deepEqual([...page.problems, ...linked.problems], []);
});

test("pasted rows get relations one by one and in ranges, and the data outlasts a change of kind", async () => {
  const page = await open();
  await click(page, '[data-name="kind"] [value="data"]');
  await (await find(page, '[data-slot="a"] textarea')).type("[1 0 0 4; 0 1 0 5; 0 0 1 -6]");
  await read(page);
  await type(page, '[name="span"]', "2-3");
  await click(page, '[data-relation=">="]');
  await read(page);
  await (await find(page, '[aria-label="Relation of row 1"]')).select("<=");
  assert.deepEqual(rounded((await run(page)).x), [0, 5, 0]);

  await click(page, '[data-name="kind"] [value="linear"]');
  await find(page, '[data-name="rows"]');
  await click(page, '[data-name="kind"] [value="data"]');
  await click(page, '.data-relation [value="="]');
  await until(page);
  assert.deepEqual(rounded((await resultsOf(page)).methods[0].x), [4, 5, -6]);
  assert.deepEqual(page.problems, []);
});

test("dropped files are sorted by name, and a lone matrix gets a planted signal", async () => {
  const page = await open();
  await drop(page, { "xTrue.txt": "1 2", "system_rhs.txt": "5.000000\n1.000000", "system.txt": "1 2\n3 -1" });
  assert.ok((await run(page)).median_error < 1e-9);

  await click(page, '[data-action="change"]');
  await (await find(page, '[data-slot="a"] [type="file"]')).uploadFile(fixture("fortran.npy"));
  await find(page, '[name="data-b"][value="planted"]:checked');
  assert.ok((await run(page)).median_residual < 1e-9);
  const { problem, view } = await scenarioOf(page);
  assert.deepEqual([problem.b, problem.truth, problem.name, view.plots[0]], ["planted", null, "fortran.npy", "error"]);
  assert.deepEqual(page.problems, []);
});

test("a refused file leaves the experiment as it was, and an option settles an ambiguous one", async () => {
  const page = await open();
  const before = await scenarioOf(page);
  await drop(page, { "ragged.csv": "1,2,3\n4,<b>\n7,8,9" });
  assert.match(await textOf(page, ".data-slot .refusal"), /ragged\.csv: line 2, column 2: "<b>" is not a number/);
  await assertAccessible(page);
  await page.keyboard.press("Escape");
  await closed(page);
  assert.deepEqual(await scenarioOf(page), before);
  await find(page, '[data-name="kind"] [value="linear"]:checked');

  await drop(page, { "unsure.csv": "1,000;2,500" });
  await (await find(page, 'details[open] [name="decimal"]')).select(",");
  assert.deepEqual(rounded((await run(page)).x), [2.5]);
  assert.deepEqual(page.problems, []);
});

test("a large file is read in a worker and stays a file, which the single HTML file carries", async () => {
  const page = await open();
  const row = (i) => Array.from({ length: 20 }, (_, j) => Math.sin((i + 1) * (j + 1) ** 2));
  const table = Array.from({ length: 2000 }, (_, i) => [...row(i), row(i)[0] - row(i)[1]].join());
  const workers = [];
  page.on("workercreated", (worker) => workers.push(worker));
  await drop(page, { "large.csv": table.join("\n") });
  await read(page);
  assert.equal(workers.length, 1);
  assert.match(await textOf(page, ".data-end p"), /too big for a link/);
  assert.deepEqual(rounded((await run(page)).x).slice(0, 3), [1, -1, 0]);
  assert.deepEqual((await scenarioOf(page)).problem.a, { file: "large.csv" });
  assert.match(await textOf(page, ".data-summary"), /large\.csv 2,000 × 20/);
  await click(page, ".data-too-big button");
  await find(page, 'dialog.share [value="file"]:checked');
  assert.deepEqual(page.problems, []);
});

test("the dialog loads on demand, and leaves a finished run alone", async () => {
  const page = await site.open();
  await load(page, SMALL);
  assert.ok(await page.evaluate(() => customElements.get("bl-data-dialog") === undefined));
  await page.$eval("bregman-lab", (lab) => {
    window.endings = 0;
    lab.addEventListener("done", () => window.endings++);
  });
  const [before, workers] = [await resultsOf(page), page.workers()];
  await click(page, '[data-name="kind"] [value="data"]');
  await (await find(page, '[data-slot="a"] textarea')).type("x = 1");
  await read(page);
  await page.keyboard.press("Escape");
  await closed(page);
  assert.deepEqual([await resultsOf(page), await page.evaluate(() => window.endings)], [before, 0]);
  assert.ok(workers.every((worker) => page.workers().includes(worker)));
  assert.deepEqual(page.problems, []);
});

test("archives bring their own b, and an option says which matrix or layout is meant", async () => {
  const page = await open();
  await click(page, '[data-name="kind"] [value="data"]');
  const choose = async (name) => {
    await (await find(page, '[data-slot="a"] [type="file"]')).uploadFile(fixture(`archives/${name}`));
    while (!(await textOf(page, '[data-slot="a"] .data-file')).includes(name)) await frames(page);
  };
  for (const name of ["sheets.xlsx", "v7.mat", "system.npz"]) {
    await choose(name);
    await read(page);
    assert.match(await textOf(page, ".data-table tbody tr"), /1\.234\s*0\s*−2\s*0\s.*−2\.5/s, name);
  }
  await choose("two.npz");
  await type(page, 'details[open] [name="part"]', "M");
  await run(page);
  assert.deepEqual((await scenarioOf(page)).problem.a[0], [2.468, 0, -4, 0, -2.5]);

  await drop(page, { "entries.txt": "1 1 4.5\n1 3 -1\n2 2 2\n3 1 6" });
  await (await find(page, 'details[open] [name="layout"]')).select("triplets");
  await read(page);
  assert.match(await textOf(page, ".data-read"), /3 × 3, 4 entries stored · triplets/);
  assert.deepEqual(page.problems, []);
});

test("a system is typed in the grid by keyboard alone, and edited again", async () => {
  const page = await open();
  const keys = async (...presses) => {
    for (const key of presses) {
      await (/^[A-Z]/.test(key) ? page.keyboard.press(key) : page.keyboard.type(key));
      await frames(page);
    }
  };
  await click(page, '[data-name="kind"] [value="data"]');
  await click(page, '[data-action="grid"]');
  await find(page, '[data-cell="0,0"]:focus');
  await keys("1/2", "ArrowRight", "ArrowRight", "2", "ArrowDown", "six", "ArrowUp", "ArrowDown");
  assert.match(await textOf(page, ".data-grid-fault"), /Row 2, b: "six" is not a number/);
  await find(page, ".data-end button:disabled");
  await assertAccessible(page);
  await keys("6", "ArrowUp", "ArrowDown", "ArrowLeft", "-3", "Enter", "1", "ArrowRight", "ArrowRight", "9");
  await (await find(page, '[aria-label="Relation of row 3"]')).select("<=");
  assert.deepEqual(rounded((await run(page)).x), [4, -2]);

  await click(page, '[data-action="change"]');
  await read(page);
  await click(page, '[data-action="grid"]');
  await click(page, '[data-action="add-unknown"]');
  await find(page, '[data-cell="0,2"]:focus');
  await keys("5");
  await click(page, '[aria-label="Remove x1"]');
  await click(page, '[aria-label="Remove row 2"]');
  await find(page, '[data-cell="1,0"]:focus');
  await run(page);
  const { a, b, relation } = (await scenarioOf(page)).problem;
  assert.equal(JSON.stringify([a, b, relation]), '[[[0,5],[0,0]],[2,9],[["=",1],["<=",1]]]');
  assert.deepEqual(page.problems, []);
});

test("a scenario that is not UTF-8 opens, with a note that names the encoding", async () => {
  const page = await open();
  const text = JSON.stringify({ ...SMALL, methods: [{ kind: "sbbp", label: "Größe" }] });
  await drop(page, { "legacy.json": Buffer.from(text, "latin1") });
  await page.waitForFunction(() => /Windows-1252/.test(document.querySelector("bregman-lab").shadowRoot.textContent));
  assert.equal((await scenarioOf(page)).methods[0].label, "Größe");
});
