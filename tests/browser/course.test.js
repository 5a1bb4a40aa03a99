/** Following the course, writing a lesson, and playing it in a course system. */

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import {
  assertAccessible,
  assertNative,
  boxOf,
  bregman,
  click,
  count,
  downloaded,
  find,
  finish,
  frames,
  load,
  press,
  scenarioOf,
  textOf,
  type,
  until,
  useSite,
  when,
} from "./harness.js";

const site = useSite();

/** Kaczmarz on two lines at 60°. Each step halves the distance to their crossing. */
const lines = (lesson) => ({
  version: 1,
  problem: {
    kind: "plane",
    sets: [
      { shape: "line", angle: 60 },
      { shape: "line", angle: 0 },
    ],
    start_x: 1,
    start_y: 0,
  },
  methods: [{ kind: "sbbp", kernel: "energy", step: "exact", block: 1, sampling: "cyclic" }],
  lesson: { title: "Two lines", markup: "markdown", ...lesson },
});

const TASKS = [
  {
    kind: "predict",
    text: "Go half the way.",
    set: { "methods.0.relaxation": 0.5 },
    options: [
      { text: "Fewer steps", if: "steps < old_steps" },
      { text: "=More", if: "steps >= old_steps" },
    ],
    why: "It stops short.",
  },
  { kind: "sketch", text: "Sketch it.", set: { seed: 2 }, plot: "distance", steps: 10, range: [2 ** -10, 1] },
  {
    kind: "goal",
    text: "Save steps.",
    change: ["methods.0.relaxation"],
    goal: "steps <= 17",
    solution: { "methods.0.relaxation": 1.1 },
    hints: ["Overshoot."],
  },
  {
    kind: "compute",
    text: "Start at @a.",
    draw: { a: [1, 9, 1] },
    set: { "problem.start_x": "@a", max_iterations: 2 },
    answer: "x1",
  },
];

const ANSWER = '[data-action="answer"]';
const task = (kind, part = "") => `.task[data-kind="${kind}"] ${part}`;

async function says(page, selector, pattern) {
  const holds = (selector, source) =>
    new RegExp(source, "s").test(document.querySelector("bregman-lab").shadowRoot.querySelector(selector)?.textContent);
  await page.waitForFunction(holds, { polling: 20 }, selector, pattern.source);
}

/** A page of a student who has done nothing yet. */
async function open(path = "/", options = {}) {
  const forget = () => sessionStorage.getItem("seen") || [localStorage.clear(), sessionStorage.setItem("seen", "1")];
  const page = await site.open(path, {
    width: 1400,
    height: 900,
    prepare: (page) => page.evaluateOnNewDocument(forget),
    ...options,
  });
  await until(page);
  return page;
}

test("every kind of task is done by keyboard, is announced, and is remembered", async () => {
  const page = await open();
  await load(page, lines({ tasks: TASKS }));
  await page.$eval("bregman-lab", (lab) =>
    lab.addEventListener("answer", ({ detail }) =>
      Object.assign(window, { answers: [...(window.answers ?? []), detail] }),
    ),
  );
  const enter = async (selector, ...keys) => {
    await (await find(page, selector)).focus();
    await press(page, ...keys, "Enter");
  };

  await enter(task("predict", ANSWER));
  await says(page, task("predict", ".feedback"), /Choose an answer first/);
  await enter(task("predict", "input"), "ArrowDown");
  await says(page, task("predict", ".feedback"), /Right\..*It stops short/);
  await when(page, ({ methods }) => methods[0].relaxation === 0.5);
  await says(page, 'bl-legend [role="status"]', /converged/);

  await (await find(page, task("sketch", "circle"))).evaluate((point) => point.focus());
  await press(
    page,
    "End",
    "Tab",
    "PageUp",
    "Tab",
    "ArrowUp",
    "Tab",
    "ArrowDown",
    "Tab",
    "PageDown",
    "Tab",
    "Home",
    "Tab",
    "Enter",
  );
  await says(page, task("sketch", ".feedback"), /Close enough/);
  assert.equal(await count(page, task("sketch", "path.run")), 1);

  await enter(task("goal", ANSWER));
  await says(page, task("goal", ".feedback"), /Not yet.*20/);
  await enter(task("goal", '[data-action="hint"]'));
  await says(page, task("goal", ".feedback"), /Overshoot/);
  await type(page, '[data-group="method"] [data-name="block"] input[type="text"]', "2");
  await says(page, task("goal", ".feedback"), /keeps .* fixed/);
  await enter(task("goal", ANSWER));
  await says(page, task("goal", ".feedback"), /Not yet/);
  await type(page, task("goal", 'input[type="text"]'), "1.1");
  await says(page, task("goal", ".feedback"), /goal is reached/);

  const start = Number(/\d/.exec(await textOf(page, task("compute", ".prose"))));
  await type(page, task("compute", "input"), "99,5");
  await says(page, task("compute", ".feedback"), /Not that/);
  await type(page, task("compute", "input"), `${start}/4`);
  await says(page, task("compute", ".feedback"), /Right/);
  await until(page);
  await assertAccessible(page);

  const answers = await page.evaluate(() =>
    window.answers.map(({ task, right, attempts, hints }) => [task, right, attempts, hints].join()),
  );
  assert.deepEqual(answers, ["1,true,1,0", "2,true,1,0", "3,true,1,1", "4,false,1,0", "4,true,2,0"]);
  const csv = (await downloaded(page, '[data-action="answers"]')).bytes.toString();
  assert.match(csv, /"Two lines","1","predict","Go half the way\.","'=More","true"/);
  await page.reload();
  await says(page, task("compute", ".badge"), /right/);
  assert.equal(await count(page, '.task .badge[data-right="true"]'), 4);
  await finish(page);
});

test("a sketch is drawn with the pointer, and tasks work where storage is blocked", async () => {
  const block = () => Object.defineProperty(window, "localStorage", { get: () => JSON.parse("blocked") });
  const page = await open("/", { prepare: (page) => page.evaluateOnNewDocument(block) });
  await load(page, lines({ tasks: [TASKS[1]] }));
  const { x, y, width, height } = await boxOf(page, ".sketch");
  await page.mouse.move(x + 0.19 * width, y + 0.11 * height);
  await page.mouse.down();
  await page.mouse.move(x + 0.93 * width, y + 0.84 * height, { steps: 30 });
  await page.mouse.up();
  await click(page, task("sketch", ANSWER));
  await says(page, task("sketch", ".badge"), /right/);
  await finish(page);
});

test("Markdown stays text, its words light things up, and a plain lesson is shown as it always was", async () => {
  const page = await open();
  const text = [
    "**Bold** $x^*_1$ and $y^*_2$ <img src=x onerror=alert(1)> [a](javascript:alert(1)) [b](https://example.org/) ![c](https://example.org/c.png)",
    "- [the curve](curve:1)\n- [its block](control:methods.0.block)\n- a [kernel](term:kernel)",
  ];
  await load(page, lines({ text }));
  const counts = (...selectors) => Promise.all(selectors.map((selector) => count(page, `.lesson .prose ${selector}`)));
  assert.deepEqual(
    await counts("strong", "em", "math", "img", "li", "a", 'a[href="https://example.org/"]'),
    [1, 0, 2, 0, 3, 1, 1],
  );
  assert.match(await textOf(page, ".lesson .prose"), /<img src=x onerror=alert\(1\)> \[a\]\(javascript:alert\(1\)\)/);
  for (const [kind, lit] of [
    ["curve", ".curve[data-lit]"],
    ["control", '[data-name="block"][data-lit]'],
  ]) {
    await (await find(page, `.tied[data-kind="${kind}"]`)).hover();
    await find(page, lit);
  }
  await click(page, '.tied[data-kind="term"]');
  await says(page, ".definition", /strictly convex/);
  await load(page, lines({ text, markup: "plain" }));
  assert.deepEqual(await counts("strong", "li", "a", ".tied"), [0, 0, 0, 0]);
  await load(page, lines({ text: ["$\\ce{2H2 + O2 -> 2H2O}$"], markup: "plain" }));
  await find(page, ".lesson .prose math msub");
  await finish(page);
});

test("the first lesson shows only what it teaches, until the student asks for everything", async () => {
  const page = await open("/#lesson=kaczmarz-in-the-plane");
  const shown = () =>
    Promise.all(
      ["bl-rule", ".geo-stages", '[data-name="kernel"]', '[data-name="relaxation"]'].map((own) => count(page, own)),
    );
  assert.deepEqual(await shown(), [0, 0, 0, 1]);
  await click(page, '[data-action="everything"]');
  await find(page, ".knobs :focus");
  await click(page, ".try");
  await when(page, ({ problem }) => problem.sets[1].angle === -10);
  await until(page);
  assert.deepEqual([...(await shown()), await count(page, '[data-action="everything"]')], [1, 1, 1, 1, 0]);
  await finish(page);
});

test("a task about another kind of problem runs within the lesson's own controls", async () => {
  const page = await open("/#lesson=sparse-signals");
  const { controls } = (await scenarioOf(page)).view;
  await type(page, task("compute", "input"), "-1");
  await click(page, task("compute", '[data-action="give-up"]'));
  await when(page, ({ problem }) => problem.kind === "data");
  await click(page, ".try");
  await when(page, ({ problem }) => problem.kind === "linear");
  assert.deepEqual((await scenarioOf(page)).view.controls, controls);
  await finish(page);
});

test("the course has units, a search, a glossary, a way on, progress and a handout", async () => {
  const page = await open();
  await click(page, ".top-bar .actions button");
  await find(page, ".cards img");
  assert.deepEqual(
    [await count(page, ".unit"), await count(page, ".cards img")],
    [9, await count(page, "[data-lesson]")],
  );
  await assertAccessible(page);
  await type(page, '[aria-label="Search"]', "peaceman reflect");
  await frames(page);
  assert.ok((await count(page, "[data-lesson]")) < 4);
  await type(page, '[aria-label="Search"]', "shadow");
  await click(page, '[data-lesson="douglas-rachford"]');
  await says(page, ".place", /^1\.3 · Projections/);
  await says(page, ".needs", /1\.1 Kaczmarz/);
  await click(page, ".lesson .next");
  await says(page, ".place", /^1\.4/);
  await until(page);
  await assertAccessible(page);

  await page.emulateMediaType("print");
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  const heights = await Promise.all(
    [".derivation .prose", "bl-plane", ".knobs", ".task .moves"].map((own) => boxOf(page, own)),
  );
  assert.deepEqual(
    heights.map(({ height }) => height > 0),
    [true, true, false, false],
  );
  await page.emulateMediaType("screen");

  await click(page, ".top-bar .actions button");
  await says(page, '[data-lesson="douglas-rachford"] .badge', /begun/);
  await click(page, 'input[value="glossary"]');
  await type(page, '[aria-label="Search"]', "stretches principal");
  await says(page, ".term-row", /singular values/);
  await finish(page);
});

test("a paper's figure is found by search, opens as the command runs it, and is no part of the course", async () => {
  const page = await open();
  await click(page, ".top-bar .actions button");
  await find(page, ".cards img");
  assert.equal(await count(page, '[data-lesson="sbbp-fig-1"]'), 0);
  await click(page, 'input[value="papers"]');
  await find(page, '[data-lesson="sbbp-fig-1"]');
  const presets = bregman(["presets"]).trim().split("\n");
  assert.deepEqual([await count(page, ".unit"), await count(page, "[data-lesson]")], [5, presets.length]);
  await assertAccessible(page);
  await type(page, '[aria-label="Search"]', "lemma varying");
  await click(page, '[data-lesson="quasi-lemma-4-1"]');
  await when(page, ({ problem }) => problem.kind === "quasi");
  await until(page);
  await assertNative(page, ["quasi-lemma-4-1"]);
  assert.equal(await count(page, ".lesson .next"), 0);
  await finish(page);
});

/** What an author does on this page, by clicks and typing. */
function authoring(page) {
  /** Scrolls first, since the editor's last buttons stay on top of the rest. */
  const use = async (selector) => {
    await (await find(page, selector)).evaluate((element) => element.scrollIntoView({ block: "center" }));
    await click(page, selector);
  };
  return {
    use,
    async write(label, text, within = "") {
      await use(`.editor ${within} :is(textarea[aria-label="${label}"], [data-box="${label}"])`);
      await page.keyboard.type(text);
    },
    async slide(name, value) {
      await type(page, `.knobs [data-name="${name}"] input[type="text"]`, value);
      await frames(page);
      await until(page);
    },
    async openEditor() {
      await click(page, ".top-bar .actions button");
      await click(page, '[data-action="write"]');
      await find(page, ".editor");
    },
    async removeCurve(number) {
      const { length } = (await scenarioOf(page)).methods;
      await click(page, `.legend .curve:nth-child(${number}) .entry`);
      await frames(page);
      await click(page, '[aria-label="Remove this curve"]');
      await when(page, ({ methods }, length) => methods.length < length, length);
      await until(page);
    },
    async saved() {
      return JSON.parse((await downloaded(page, '[data-export="json"]')).bytes).course.lessons.map(
        ({ lesson }) => lesson,
      );
    },
  };
}

const part = (name, within = "") => `.part[aria-label^="${name}"] ${within}`;

test("what was recorded follows its curve when an earlier one is removed, and is refused when its own is", async () => {
  const page = await open();
  const { use, write, slide, openEditor, removeCurve, saved } = authoring(page);
  const [kaczmarz] = lines().methods;
  // The first two are the same, so that only the selection tells which has gone.
  await load(page, { ...lines(), methods: [kaczmarz, kaczmarz, { ...kaczmarz, relaxation: 0.3 }], lesson: undefined });
  await openEditor();
  await write("Title", "Three curves");
  await write("Text", "[one](curve:1), [two](curve:2), [its ω](control:methods.1.relaxation)");
  await click(page, ".legend .curve:nth-child(2) .entry");
  await frames(page);
  await slide("relaxation", "1.1");
  for (const [place, kind] of ["goal", "predict", "sketch"].entries()) {
    await use(`[data-add="${kind}"]`);
    await write("Question", "Well?", part(`Task ${place + 1}`));
  }
  await use('[data-add="prompt"]');
  await use('[data-action="to-start"]');
  await when(page, ({ methods }) => methods[1].relaxation === 1);

  await removeCurve(1);
  await slide("relaxation", "0.5");
  await use('[data-add="predict"]');
  await write("Question", "And now?", part("Task 4"));
  assert.equal((await saved())[0].tasks[3].options[0].if, "steps_1 < old_steps_2");
  await slide("relaxation", "1");
  await use('[data-action="start-here"]');
  await says(page, part("Task 1", '.finding[data-sound="true"]'), /At the start.*20.*With the solution/);
  await says(page, part("Task 2", '.finding[data-sound="true"]'), /Option 1 is right/);
  await says(page, part("Task 4", '.finding[data-sound="true"]'), /Option 2 is right/);
  const [{ text, tries, tasks }] = await saved();
  const change = { "methods.0.relaxation": 1.1 };
  assert.deepEqual(text, ["one, [two](curve:1), [its ω](control:methods.0.relaxation)"]);
  assert.deepEqual([tries[0].set, tasks[0].solution, tasks[1].set], [change, change, change]);
  assert.deepEqual([tasks[0].change, tasks[0].goal.split(" ")[0], tasks[2].curve], [Object.keys(change), "steps_1", 1]);
  assert.deepEqual([tasks[1].options[0].if, tasks[3].options[0].if], Array(2).fill("steps_1 < old_steps_1"));

  await removeCurve(1);
  await use('[data-action="start-here"]');
  await says(page, part("Prompt 1", ".recorded"), /of a removed curve/);
  for (const number of [1, 2, 3, 4])
    await says(page, part(`Task ${number}`, '.finding[data-sound="false"]'), /no longer has|has been removed/);
  await use('[data-action="try"]');
  await says(page, ".hand-out .refusal", /task 1, is not ready/);
  await finish(page);
});

test("tasks, prompts and lessons are reordered by a click or by keyboard", async () => {
  const page = await open();
  const { use, write, openEditor, saved } = authoring(page);
  await load(page, { ...lines(), lesson: undefined });
  await openEditor();
  await write("Title", "First");
  for (const [place, letter] of [..."abc"].entries()) {
    await use('[data-add="compute"]');
    await find(page, part(`Task ${place + 1}`, "textarea:focus"));
    await page.keyboard.type(letter);
    await use('[data-add="prompt"]');
    await write("Prompt", letter, part(`Prompt ${place + 1}`));
  }
  const letters = (label) =>
    page.$$eval(`bregman-lab >>> textarea[aria-label="${label}"]`, (all) => all.map(({ value }) => value).join(""));

  await use('[aria-label="Move prompt 2 earlier"]');
  await says(page, "[data-moved]", /prompt 1 of 3/);
  assert.equal(await letters("Prompt"), "bac");
  // The focus goes along, and at the end of the list it takes the way back.
  await (await find(page, '[aria-label="Move task 1 later"]')).focus();
  for (const order of ["bac", "bca", "bac"]) {
    await press(page, "Enter");
    assert.equal(await letters("Question"), order);
  }
  await assertAccessible(page);

  await use('[data-action="add-lesson"]');
  await write("Title", "Second");
  await (await find(page, '[aria-label="Move lesson 2 earlier"]')).focus();
  await press(page, "Space");
  await find(page, '[aria-label="Move lesson 1 later"]:focus');
  const [second, { title, tries, tasks }] = await saved();
  const order = (list) => list.map(({ text }) => text).join("");
  assert.deepEqual([second.title, title, order(tries), order(tasks)], ["Second", "First", "bac", "bac"]);
  await finish(page);
});

/** Writes a lesson with a goal and a prompt, and a second one with a prediction, by clicks and typing alone. */
async function author(page) {
  const { write, slide, openEditor } = authoring(page);
  await load(page, { ...lines(), lesson: undefined });
  await openEditor();
  await write("Title", "Over & <under>");
  await write("Text", "Go further: ");
  await click(page, '.editor [data-tool="Bold"]');
  await page.keyboard.type("overshoot");
  await says(page, ".editor .preview strong", /^overshoot$/);

  await slide("relaxation", "1.1");
  await click(page, '[data-add="goal"]');
  await write("Question", "Save steps.");
  await says(page, '.finding[data-sound="true"]', /At the start.*20.*With the solution/);
  await click(page, '[data-add="prompt"]');
  await write("Prompt", "Overshoot a little.");
  await click(page, ".editor .frame summary");
  await click(page, '[data-action="point"]');
  await click(page, '.knobs [data-name="relaxation"][data-chosen="false"]');
  await find(page, '.knobs [data-name="relaxation"][data-chosen="true"]');
  await click(page, '[data-action="point"]');

  await click(page, ".editor .close button");
  await page.reload();
  await until(page);
  await openEditor();
  await says(page, ".editor .preview strong", /^overshoot$/);
  await click(page, '[data-action="to-start"]');
  await when(page, ({ methods }) => methods[0].relaxation === 1);
  await click(page, '[data-action="add-lesson"]');
  await click(page, '[data-export="scorm"]');
  await says(page, ".hand-out .refusal", /Lesson 2.*title/);
  await write("Title", "Half steps");
  await write("The course’s title", "Relax & <go>");
  await slide("relaxation", "0.5");
  await click(page, '[data-add="predict"]');
  await click(page, '[data-export="html"]');
  await says(page, ".hand-out .refusal", /Lesson 2, task 1, is not ready: it needs a question/);
  await write("Question", "What happens?");
  await says(page, '.finding[data-sound="true"]', /Option 2 is right/);
  await assertAccessible(page);
}

test("a course is written by clicks, saved, and played in a course system with a score and a resume", async () => {
  const page = await open();
  await author(page);
  const files = unzipSync((await downloaded(page, '[data-export="scorm"]')).bytes);
  const folder = mkdtempSync(join(tmpdir(), "bregman-"));
  writeFileSync(join(folder, "course.json"), (await downloaded(page, '[data-export="json"]')).bytes);
  await click(page, '[data-action="try"]');
  await says(page, ".lesson h2", /Half steps/);
  await click(page, '[data-action="edit"]');
  await find(page, ".editor");

  const manifest = await page.evaluate((text) => {
    const root = new DOMParser().parseFromString(text, "application/xml").documentElement;
    const [one, adl] = [(name) => root.querySelector(name), "http://www.adlnet.org/xsd/adlcp_rootv1p2"];
    return {
      root: [root.namespaceURI, root.localName, root.hasAttribute("identifier")],
      schema: [one("schema").textContent, one("schemaversion").textContent],
      titles: [one("organization > title").textContent, one("item > title").textContent],
      isTied: [
        one("organizations").getAttribute("default") === one("organization").getAttribute("identifier"),
        one("item").getAttribute("identifierref") === one("resource").getAttribute("identifier"),
      ],
      resource: [
        one("resource").getAttribute("type"),
        one("resource").getAttributeNS(adl, "scormtype"),
        one("resource").getAttribute("href"),
        one("file").getAttribute("href"),
      ],
    };
  }, strFromU8(files["imsmanifest.xml"]));
  assert.deepEqual(manifest, {
    root: ["http://www.imsproject.org/xsd/imscp_rootv1p1p2", "manifest", true],
    schema: ["ADL SCORM", "1.2"],
    titles: ["Relax & <go>", "Relax & <go>"],
    isTied: [true, true],
    resource: ["webcontent", "sco", "index.html", "index.html"],
  });
  await finish(page);

  const student = await open();
  await click(student, ".top-bar .actions button");
  await (await find(student, 'bl-contents [type="file"]')).uploadFile(join(folder, "course.json"));
  await says(student, ".lesson h2", /Over & <under>/);
  assert.deepEqual((await scenarioOf(student)).view.controls, ["methods.*.relaxation"]);
  await finish(student);
  rmSync(folder, { recursive: true });

  Object.assign(site.server.pages, {
    "/package/index.html": strFromU8(files["index.html"]),
    "/system.html": `<!doctype html><meta charset="utf-8"><script>${readFileSync("node_modules/scorm-again/dist/scorm12.min.js", "utf8")}</script>
      <iframe style="width:1200px;height:880px"></iframe>`,
  });
  const system = await site.open("/system.html", { width: 1280, height: 900 });
  const launch = async (core = {}, suspend_data = "") => {
    await system.evaluate(
      (cmi) =>
        new Promise((onload) => {
          window.API = new window.Scorm12API({ autocommit: false, lmsCommitUrl: false });
          window.API.loadFromJSON({ cmi });
          Object.assign(document.querySelector("iframe"), { src: "/package/index.html", onload });
        }),
      { core, suspend_data },
    );
    return (await system.$("iframe")).contentFrame();
  };
  const leave = () =>
    system.evaluate(async () => {
      await new Promise((onload) => Object.assign(document.querySelector("iframe"), { src: "about:blank", onload }));
      return { ...JSON.parse(JSON.stringify(window.API.cmi)), isFinished: window.API.isTerminated() };
    });

  let frame = await launch();
  await click(frame, task("goal", ANSWER));
  await says(frame, task("goal", ".feedback"), /Not yet/);
  await (await find(frame, task("goal", 'input[type="text"]'))).click({ count: 3 });
  await system.keyboard.type("1.1\n");
  await says(frame, "[data-score]", /1 of 2/);
  assert.equal(await count(frame, "bl-header"), 0);
  await click(frame, ".lesson .next");
  await find(frame, task("predict"));
  const first = await leave();
  assert.deepEqual(
    [first.isFinished, first.core.lesson_status, first.core.score.raw, first.core.exit],
    [true, "incomplete", "50", "suspend"],
  );

  frame = await launch({ lesson_location: first.core.lesson_location, entry: "resume" }, first.suspend_data);
  await says(frame, ".lesson h2", /Half steps/);
  await says(frame, "[data-score]", /1 of 2/);
  await click(frame, task("predict", ".option:last-child"));
  await click(frame, task("predict", ANSWER));
  await says(frame, "[data-score]", /2 of 2/);
  const second = await leave();
  assert.deepEqual([second.core.lesson_status, second.core.score.raw], ["completed", "100"]);
  await finish(system);
});
